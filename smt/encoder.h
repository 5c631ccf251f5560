// Terms as SMT-LIB. Any of its functions may throw eval::Unsupported.
#pragma once

#include <functional>

#include "smt/basis.h"
#include "smt/script.h"

namespace rslc::smt {

class Encoder {
public:
  using Expr = core::Expr;
  using Type = core::Type;
  using Ref = core::Ref;

  Encoder(eval::Terms& terms, eval::Natures& natures, const Basis& basis, ScriptOptions options);

  Script script;

  /// The script, which is unsatisfiable only if the sequent is true in every model of the basis.
  std::string refutationOf(const Sequent& sequent);

  /// Afterwards: the term for a variable of the path, and the symbol of a definition, or null if there is
  /// none.
  const std::string* textOf(const core::Local* local) const;
  const std::string* symbolOf(Ref definition) const;

private:
  struct Variable {
    std::string name;
    std::string sort;
  };
  using Variables = std::vector<Variable>;

  /// Takes back the variables that are bound during its life.
  class Scope {
  public:
    explicit Scope(Encoder& encoder)
        : encoder_(encoder), first_(encoder.bound_.size()), level_(encoder.level_) {}
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() {
      encoder_.bound_.resize(first_);
      encoder_.level_ = level_;
    }

    /// `(x Int) (y Bool)`, and the like.
    std::string bindings() const;
    Texts names() const;
    Texts sorts() const;
    std::string quantified(std::string_view quantifier, const std::string& body,
                           const std::string& trigger = "") const;

  private:
    Encoder& encoder_;
    size_t first_;
    size_t level_;
  };

  struct Function {
    /// A recursive one has several names for one meaning, and each unfolds to the one before it.
    Texts layers;
  };

  // ---- encoder.cpp
  std::string encode(const Expr& term);
  std::string encodeBare(const Expr& term);
  std::string encodeLiteral(const core::Literal& literal);
  std::string encodeQuantifier(const core::Binder& term, const Expr* trigger = nullptr);
  std::string encodeMatch(const core::Match& term);
  std::string encodeBuiltin(const Expr& term);
  std::string encodePower(const Expr& term);
  std::string equal(const Type* type, const std::string& a, const std::string& b);
  std::string newName(std::string_view name);
  /// A new bound variable, or for a product one for each component.
  std::string variable(std::string_view name, const Type* type);
  /// Binds new variables, and returns that they are in their types. `values` gets one for each typing.
  std::string bind(List<core::Typing> typings, Texts& values);
  /// Binds the names in the pattern, and returns that it matches.
  std::string match(const core::Pattern& pattern, const Type* type, const std::string& value);
  /// `use` may repeat the name that it gets for the value.
  std::string shared(const std::string& value, const std::function<std::string(const std::string&)>& use);
  /// Some value, which may depend on all that is in scope.
  std::string unspecified(const Type* type);
  void assertStep(const Step& step);

  // ---- encode_collections.cpp
  std::string encodeDisplay(const Expr& term);
  std::string encodeOnCollections(const Expr& term);
  std::string encodeUpdate(const Expr& term);
  /// Membership is pushed through the operators, which spares the solver their axioms.
  std::string contains(const Expr& set, const std::string& member);
  std::string hasKey(const Expr& map, const std::string& key);
  std::string isSubset(const Expr& part, const Expr& whole);
  std::string isSome(const Type* map, const std::string& option);

  // ---- encode_comprehensions.cpp
  /// Makes the term a function of its free locals. `describe` gets a call, and returns what is true of it.
  std::string lifted(const Expr& term, const std::function<Texts(const std::string& call)>& describe);
  std::string encodeComprehension(const core::Binder& term);
  /// That some values of the variables meet the restriction and give this member or key, and are as `further`
  /// says.
  std::string yields(const core::Binder& term, const std::string& key,
                     const std::function<std::string()>& further);
  std::string boundsOn(const core::Binder& term, const std::string& call);
  std::string encodeListComprehension(const core::Match& term);
  std::string encodeFunction(const core::Binder& term);
  /// The same for every array that this script has no other word on.
  std::string paddingOf(const Type* array);

  // ---- encode_definitions.cpp
  /// Runs `inside` for a declaration at the top of the script.
  void apart(const std::function<void()>& inside);
  std::string encodeApplication(const Expr& term);
  std::string applyVariantFunction(Ref function, const Type* type, const std::string& argument);
  const Function& functionFor(Ref definition);
  void bindParameters(const Equation& equation);
  void define(Ref definition, const Equation& equation, Function& function);
  void unfold(Ref definition, const Equation& equation, size_t layer);
  /// That a value is in a declared type: finite where that says so, and with every field in its own type.
  std::string isIn(const Type* type, const std::string& value);
  bool restricts(const Type* type);
  std::string describe(const Type* type, const std::string& value);
  void describeVariant(const Type* type, const std::string& predicate);

  eval::Terms& terms_;
  core::Program& program_;
  eval::Natures& natures_;
  const Basis& basis_;

  std::unordered_map<const core::Local*, std::string> locals_;
  Variables bound_;
  size_t level_ = 0;
  /// The layer at which recursive functions are named, and the recursion whose equation is being written.
  size_t layer_;
  const core::Dependencies::Group* unfolding_ = nullptr;
  size_t innerLayer_ = 0;

  std::unordered_map<Ref, Function> functions_;
  std::unordered_map<const Type*, std::string> predicates_;
  std::unordered_map<const Type*, bool> restricting_;
  std::unordered_map<const Type*, std::string> paddings_;
  /// By all that is said of them.
  std::unordered_map<std::string, std::string> lifted_;
  std::deque<std::function<void()>> pending_;
  size_t written_ = 0;
};

}  // namespace rslc::smt
