// Terms as SMT-LIB 2. A product is its components side by side, so that all sorts are Bool, Int or Real.
// Every model of the specification is a model of what is written, which is why `unsat` is a proof.
#pragma once

#include <unordered_map>

#include "eval/symbolic.h"

namespace rslc::smt {

/// Whether a formula goes on in its last operand, after a universal quantifier, a `let` or a `=>`.
inline bool isLeading(const core::Expr& formula) {
  return formula.kind == core::ExprKind::All || formula.kind == core::ExprKind::Let ||
         formula.kind == core::ExprKind::Implies;
}

/// Writes one script, with the definitions that its formulas reach. Throws eval::Unsupported.
class Encoder {
public:
  /// One SMT term for each Boolean or number in a value.
  using Scalars = std::vector<std::string>;

  /// A definition that has no body, and its symbols.
  struct Underspecified {
    core::Ref definition;
    Scalars symbols;
  };

  Encoder(core::Program& program, Symbols& symbols) : program_(program), symbols_(symbols) {}

  void assertTrue(const core::Expr& formula);
  /// The leading universal quantifiers of the formula, also those behind `=>` and `let`, become constants.
  /// Returns those, from left to right.
  Scalars assertFalse(const core::Expr& formula);

  const std::string& script() const { return script_; }
  const std::vector<Underspecified>& underspecified() const { return underspecified_; }
  /// The functions that were unfolded once and then left uninterpreted. That is sound only if they terminate.
  const std::vector<core::Ref>& recursive() const { return recursive_; }

private:
  struct Function {
    Scalars symbols;  // one for each scalar of the result
    Scalars inner;    // what its recursive calls are to
    bool complete;
  };

  std::vector<std::string_view> sortsOf(const core::Type* type);
  Scalars freshSymbols(std::string_view name, size_t count);
  Scalars bind(const core::Pattern& binding, const core::Type* type);
  std::string declare(List<core::Typing> typings, Scalars& symbols);
  std::string membership(List<core::Typing> typings);

  Scalars encode(const core::Expr& term);
  std::string scalar(const core::Expr& term) { return encode(term)[0]; }
  Scalars encodeBare(const core::Expr& term);
  Scalars encodeUnspecified(const core::Expr& term, const Scalars& arguments);
  Scalars encodeLet(const core::Match& term);
  std::string encodeQuantifier(const core::Binder& term);
  std::string encodeBuiltin(const core::Expr& term);
  std::string encodePower(const core::Expr& term, const std::string& base, const std::string& exponent);
  Scalars encodeApplication(const core::Expr& term);

  const Scalars& symbolsOf(core::Ref ref, Span use);
  Scalars declareFunctions(std::string_view name, List<const core::Type*> parameters,
                           const core::Type* result);
  Scalars declareFunction(core::Ref definition);
  Scalars defineFunction(core::Ref ref);
  void declareOnce(std::string_view declaration);

  core::Program& program_;
  Symbols& symbols_;
  std::string script_;
  std::unordered_map<const core::Local*, Scalars> locals_;
  std::unordered_map<core::Ref, Function> functions_;
  std::vector<Underspecified> underspecified_;
  std::vector<core::Ref> recursive_;
  std::vector<std::string_view> declared_;
  size_t symbolCount_ = 0;
  size_t written_ = 0;
  size_t expanding_ = 0;
};

}  // namespace rslc::smt
