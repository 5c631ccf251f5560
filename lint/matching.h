// What the patterns of a `case` cover, by the method of Maranget's "Warnings for pattern matching". Both
// answers err on the side of silence.
#pragma once

#include <deque>
#include <optional>
#include <string>

#include "core/program.h"

namespace rslc::lint {

class Matching {
public:
  Matching(core::Program& program, const core::Match& expr);

  bool isUnreachable(size_t branch);
  /// As a pattern, some values that no branch matches.
  std::optional<std::string> missing();

private:
  /// The outermost constructor of a value. A list is empty, or has a head and a tail.
  struct Head {
    enum class Kind : uint8_t { Product, Constructor, Empty, Cons, Literal, Unknown };
    Kind kind;
    /// Of a constructor or an unknown value.
    const void* identity;
    std::string_view text;
    friend bool operator==(const Head&, const Head&) = default;
  };
  /// A pattern in terms of those. What matches anything is null.
  struct Shape {
    Head head;
    std::vector<const Shape*> parts;
  };
  /// The columns are in reverse, so that the first is at the back.
  using Row = std::vector<const Shape*>;
  using Types = std::vector<const core::Type*>;
  using Witness = std::optional<std::vector<std::string>>;

  const Shape* shapeOf(const core::Pattern& pattern);
  const Shape* shapeOfValue(const core::Expr& value, std::vector<const Shape*> parts);
  const Shape* keep(Head head, std::vector<const Shape*> parts = {});

  /// Empty if there is no end of them.
  static std::vector<Head> headsOf(const core::Type* type);
  Types partsOf(Head head, const core::Type* type);

  /// Values that the query matches, and none of the rows.
  Witness unmatched(const std::vector<Row>& rows, const Row& query, const Types& types);
  Witness unmatchedWith(Head head, const std::vector<Row>& rows, const Row& query, Types types);
  Witness unmatchedByDefault(const std::vector<Row>& rows, Row query, Types types);

  core::Program& program_;
  const core::Type* type_;
  std::deque<Shape> shapes_;
  std::vector<Row> branches_;
  /// A pattern or a subtype has a meaning that is not looked into.
  bool isUncertain_ = false;
  /// The problem is NP-hard. When this runs out, everything counts as unmatched.
  int64_t work_ = 2'000'000;
};

}  // namespace rslc::lint
