// Which declarations use which, each at a place.
#pragma once

#include <functional>
#include <unordered_map>
#include <vector>

#include "core/program.h"

namespace rslc::core {

/// A value is represented by its Definition or its Sort, and a subtype by its Restriction.
class Dependencies {
public:
  enum class Through : uint8_t {
    Calls,       // what running a definition runs: its body and its precondition
    Everything,  // also its type, its postcondition and its restriction
  };

  /// Declarations that all use each other, or one that is in no cycle.
  struct Group {
    /// In the order of their text.
    std::vector<Ref> members;
    /// An implicit constant's own name in its restriction is no use.
    bool cyclic;
    /// More than that of any other group that it uses.
    size_t height;
  };

  /// What `reaches` has found out about one question.
  using Memo = std::unordered_map<const Group*, bool>;

  Dependencies(Program& program, Through through) : program_(program), through_(through) {}

  const Group& groupOf(Ref declaration) { return *visit(declaration).group; }
  bool isCyclic(Ref declaration) { return groupOf(declaration).cyclic; }
  bool areOneRecursion(Ref a, Ref b) { return isCyclic(a) && &groupOf(a) == &groupOf(b); }

  const std::vector<Ref>& usedBy(Ref user);
  /// Adds what an expression uses directly. It was written at the place of which `at` is an instance.
  void collect(const Place* at, const Expr* expr, std::vector<Ref>& used);
  /// The same for a type that has been viewed.
  void collect(const Type* type, std::vector<Ref>& used) const;

  /// Whether `holds` is true of the declaration, or of one that it uses however indirectly.
  bool reaches(Ref declaration, Memo& memo, const std::function<bool(Ref)>& holds);
  /// All those of which it is true, in an order that depends only on the program.
  std::vector<Ref> findFrom(List<Ref> declarations, Memo& memo, const std::function<bool(Ref)>& holds);

private:
  struct Node {
    size_t order;
    size_t lowest;
    const Group* group;  // null while the search is still in it
  };

  const Node& visit(Ref ref);

  Program& program_;
  Through through_;
  std::unordered_map<Ref, std::vector<Ref>> uses_;
  std::unordered_map<Ref, Node> nodes_;
  std::unordered_map<Ref, Group> groups_;
  std::vector<Ref> open_;
};

/// An order of entities that does not depend on when their places were made.
bool isWrittenBefore(Ref a, Ref b);

}  // namespace rslc::core
