// An underspecified function with accesses, as pure functions of its argument and of the variables that it
// may use. An axiom about it is then a formula about those. What `any` covers beyond the declared variables
// is one more variable, of a sort of its own.
#pragma once

#include <optional>
#include <unordered_map>

#include "core/program.h"

namespace rslc::eval {

struct Effect {
  /// Each function takes the product of the argument and of these.
  std::vector<core::Ref> variables;
  core::Ref result;
  /// A variable, and the function that gives its new value.
  std::vector<std::pair<core::Ref, core::Ref>> writes;
};

class Effects {
public:
  using Ref = core::Ref;

  Effects(core::Program& program, Symbols& symbols) : program_(program), symbols_(symbols) {}

  /// Null unless the definition is only a signature, whose accesses are to variables outside object arrays.
  const Effect* of(Ref definition);
  /// The constant that a variable without an initial value starts with.
  Ref firstValueOf(Ref variable);
  /// Those that its `any` covers. If there are too many, the last is nothing.
  void addVariablesOf(const core::Place* object, std::vector<Ref>& variables);
  /// The definition or variable that a definition which was made up here stands for. Any other stands for
  /// itself.
  Ref originOf(Ref definition) const;
  /// Whether the variable or definition was made up here, so that no text can name it.
  bool isMadeUp(Ref entity) const { return origins_.contains(entity); }

private:
  std::optional<Effect> describe(Ref definition);

  Ref hiddenStateOf(const core::Place* object);
  Ref declareValue(const std::string& name, const core::Type* type, Ref origin);

  core::Program& program_;
  Symbols& symbols_;
  std::unordered_map<Ref, std::optional<Effect>> effects_;
  std::unordered_map<const core::Place*, Ref> hidden_;
  std::unordered_map<Ref, Ref> firstValues_;
  std::unordered_map<Ref, Ref> origins_;
};

}  // namespace rslc::eval
