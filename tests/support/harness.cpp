#include "support/harness.h"

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "cli/command_line.h"
#include "cli/disk.h"
#include "lexer/lexer.h"

namespace rslc::test {

namespace fs = std::filesystem;

namespace {

class Typist : public std::streambuf {
public:
  Typist(const std::vector<std::string>& lines, std::ostream& echo,
         const std::function<void(const std::string&)>& onRead)
      : lines_(lines), echo_(echo), onRead_(onRead) {}

private:
  int_type underflow() override {
    if (next_ == lines_.size()) return traits_type::eof();
    if (onRead_) onRead_(lines_[next_]);
    line_ = lines_[next_++] + '\n';
    echo_ << line_;
    setg(line_.data(), line_.data() + std::min(promptLength, line_.size() - 1), line_.data() + line_.size());
    return traits_type::to_int_type(*gptr());
  }

  const std::vector<std::string>& lines_;
  std::ostream& echo_;
  const std::function<void(const std::string&)>& onRead_;
  size_t next_ = 0;
  std::string line_;
};

Run runIn(const Files& files, const std::vector<std::string>& arguments, std::istream& in,
          std::ostringstream& output, bool colour) {
  Texts written;
  const auto write = [&](const std::string& path, const std::string& bytes) -> std::string {
    if (path.find('/') != std::string::npos && !path.starts_with("out/")) return "No such file or directory";
    written[path] = bytes;
    return "";
  };
  const auto replace = [&](const std::string& path, const std::string& bytes) -> std::string {
    if (dynamic_cast<const DiskFiles*>(&files) != nullptr) return cli::replaceFile(path, bytes);
    written[path] = bytes;
    return "";
  };
  const cli::Exit status = cli::run(arguments, {.files = files,
                                                .write = write,
                                                .in = in,
                                                .out = output,
                                                .err = output,
                                                .colour = colour,
                                                .isTerminal = colour,
                                                .replace = replace});
  return {static_cast<int>(status), output.str(), written};
}

}  // namespace

Run runWithInput(const Files& files, const std::vector<std::string>& arguments,
                 const std::vector<std::string>& typed,
                 const std::function<void(const std::string& line)>& onRead) {
  std::ostringstream output;
  Typist typist(typed, output, onRead);
  std::istream in(&typist);
  return runIn(files, arguments, in, output, false);
}

Run runOn(const Files& files, const std::vector<std::string>& arguments, bool colour) {
  std::istringstream in;
  std::ostringstream output;
  return runIn(files, arguments, in, output, colour);
}

Run run(const Texts& texts, const std::vector<std::string>& arguments, bool colour) {
  return runOn(TextFiles(texts).files(), arguments, colour);
}

Texts schemeWith(std::string_view declarations) {
  return {{"S.rsl", fmt::format("scheme S = class\n{}\nend\n", declarations)}};
}

std::string valueOf(std::string_view expression, std::string_view declarations) {
  const Run result =
      run(schemeWith(fmt::format("{}\ntest_case ({})", declarations, expression)), {"test", "S"});
  return result.output.substr(0, result.output.find('\n'));
}

TextFiles::TextFiles(const Texts& texts) {
  for (const auto& [path, bytes] : texts) files_.add(path, bytes);
}

std::string fileNameFor(const std::string& text) {
  const Source source("", text, 1);
  Diagnostics unheard;
  const std::vector<Token> tokens = lex(source, {}, unheard).tokens;
  const auto keyword = std::ranges::adjacent_find(tokens, [](const Token& first, const Token& second) {
    return isOneOf(first.kind, Tok::Scheme, Tok::Object, Tok::Theory, Tok::DevtRelation) &&
           second.kind == Tok::Id;
  });
  return keyword == tokens.end() ? "" : fmt::format("{}.rsl", source.text(std::next(keyword)->span));
}

std::vector<std::string> linesOf(std::string_view text) {
  std::vector<std::string> lines;
  std::istringstream stream{std::string(text)};
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

std::string repeated(std::string_view text, size_t times) {
  std::string result;
  for (size_t i = 0; i < times; ++i) result += text;
  return result;
}

fs::path repository() { return RSLC_ROOT; }

std::vector<fs::path> filesIn(const fs::path& folder, std::string_view extension) {
  std::vector<fs::path> paths;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(repository() / folder, absent)) {
    if (entry.path().extension() == extension) paths.push_back(entry.path());
  }
  std::ranges::sort(paths);
  return paths;
}

std::string readFile(const fs::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

void writeFile(const fs::path& path, std::string_view bytes) {
  fs::create_directories(path.parent_path());
  std::ofstream file(path, std::ios::binary);
  if (!(file << bytes).flush()) throw std::runtime_error("cannot write " + path.string());
}

TemporaryFolder::TemporaryFolder() {
  std::string name = (fs::temp_directory_path() / "rslc-test-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string TemporaryFolder::add(const std::string& name, std::string_view bytes) const {
  writeFile(path_ / name, bytes);
  return path(name);
}

}  // namespace rslc::test
