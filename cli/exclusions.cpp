#include "cli/exclusions.h"

#include <fnmatch.h>

#include <algorithm>

namespace rslc::cli {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> split(const fs::path& path) {
  std::vector<std::string> names;
  for (const fs::path& name : path.relative_path()) {
    if (!name.empty() && name != ".") names.push_back(name);
  }
  return names;
}

/// Whether the pattern matches the path or a folder on the way to it. `**` stands for any number of names.
bool matches(const std::vector<std::string>& pattern, const std::vector<std::string>& names) {
  // How many of the names the pattern so far can have taken.
  std::vector<bool> taken(names.size() + 1);
  taken[0] = true;
  for (const std::string& part : pattern) {
    std::vector<bool> next(taken.size());
    for (size_t i = 0; i < taken.size(); ++i) {
      next[i] = part == "**" ? taken[i] || (i > 0 && next[i - 1])
                             : i > 0 && taken[i - 1] && fnmatch(part.c_str(), names[i - 1].c_str(), 0) == 0;
    }
    taken = std::move(next);
  }
  return std::find(taken.begin() + 1, taken.end(), true) != taken.end();
}

}  // namespace

// A link is known by its own name.
Exclusions::Names Exclusions::namesOf(const std::string& path) const {
  const fs::path given(path);
  const fs::path whole = fs::path(files_->absolute(given.parent_path())) / given.filename();
  return split(whole.lexically_normal().lexically_relative(base_));
}

Exclusions::Exclusions(const Files& files, fs::path base, const std::vector<std::string>& named)
    : files_(&files), base_(std::move(base)) {
  for (const std::string& path : named) named_.push_back(namesOf(path));
}

void Exclusions::add(std::string pattern) {
  if (pattern.find('/') >= pattern.size() - 1) pattern.insert(0, "**/");
  patterns_.push_back(split(pattern));
}

bool Exclusions::operator()(const std::string& path) const {
  const Names names = namesOf(path);
  return std::ranges::any_of(patterns_, [&](const Names& pattern) {
    const auto waives = [&](const Names& named) {
      return std::ranges::mismatch(named, names).in1 == named.end() && matches(pattern, named);
    };
    return matches(pattern, names) && std::ranges::none_of(named_, waives);
  });
}

}  // namespace rslc::cli
