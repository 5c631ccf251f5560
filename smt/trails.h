// Where in a parameter the argument of a recursive call was taken from. The patterns and selectors on the way
// to the call say so, at any depth, which spares the solver a search through every constructor.
#pragma once

#include "smt/measures.h"

namespace rslc::smt {

struct Trail {
  const core::Local* root;
  std::vector<Turn> turns;
  /// That each partial selector on the way has a result.
  std::vector<Term> needs;
};

class Trails {
public:
  /// The first `head` steps of the path come before the body of the function.
  Trails(Knowledge& knowledge, const eval::Path& path, size_t head);

  /// Empty if the term does more than to select.
  std::optional<Trail> of(Term term);

private:
  std::optional<Trail> ofOperation(Term term);
  std::optional<Trail> ofField(Term call);
  void bind(const core::Pattern& pattern, Term value);
  void bind(const core::Pattern& pattern, Trail trail);
  void bindMember(Term condition, const std::unordered_set<const core::Local*>& quantified);
  /// Empty unless it is a constructor or a destructor of a free variant.
  std::optional<Turn> turnInto(const core::Expr& function, core::Value::Role role);

  Knowledge& knowledge_;
  std::unordered_map<const core::Local*, Trail> trails_;
};

}  // namespace rslc::smt
