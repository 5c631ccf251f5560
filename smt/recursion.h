// Which value definitions use themselves, however indirectly.
#pragma once

#include <unordered_map>
#include <vector>

#include "core/program.h"

namespace rslc::smt {

class Recursion {
public:
  explicit Recursion(core::Program& program) : program_(program) {}

  bool isRecursive(core::Ref definition);

private:
  struct Node {
    size_t order;
    size_t lowest;
    bool open;
    bool recursive;
  };

  const Node& visit(core::Ref definition);

  core::Program& program_;
  std::unordered_map<core::Ref, Node> nodes_;
  std::vector<Node*> open_;
};

}  // namespace rslc::smt
