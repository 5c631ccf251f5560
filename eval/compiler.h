// Compiles core to code for the machine. What cannot be evaluated becomes an instruction that ends the run as
// open, so that it matters only if it is reached.
#pragma once

#include <functional>
#include <unordered_set>

#include "eval/code.h"
#include "eval/planner.h"

namespace rslc::eval {

/// The code that computes the value of a definition, at the place of the reference.
const Code& compileDefinition(Library& library, core::Ref definition);

/// The code for a closed expression, which was written at the place of which `at` is an instance.
const Code& compileExpression(Library& library, const core::Expr& expr, const core::Place* at,
                              std::string name);

void forEachLocal(const core::Pattern& binding, const std::function<void(const core::Local*)>& visit);

/// Writes one Code. Registers are given out and taken back as on a stack.
class Compiler {
public:
  using Expr = core::Expr;
  using Type = core::Type;

  Compiler(Library& library, const core::Place* at, std::string name, Compiler* outer = nullptr);

  /// What a function does with its result before it returns.
  struct Exit {
    const core::Definition* definition = nullptr;
    const Type* type = nullptr;
  };

  void compileReturning(const Expr& expr, const Exit& exit);
  void compileGlobal(const core::Definition& definition);
  const Code& code() const { return code_; }

private:
  /// Jumps whose target is still to be placed.
  using Label = std::vector<size_t>;
  using Branch = std::function<void(const Expr&)>;

  /// Takes back the registers that were given out during its life.
  class Temporaries {
  public:
    explicit Temporaries(Compiler& compiler) : compiler_(compiler), next_(compiler.next_) {}
    Temporaries(const Temporaries&) = delete;
    Temporaries& operator=(const Temporaries&) = delete;
    ~Temporaries() { compiler_.next_ = next_; }

  private:
    Compiler& compiler_;
    Register next_;
  };

  // ---- compiler.cpp: instructions and expressions
  Register fresh(size_t count = 1);
  void emit(Span span, Op op, uint32_t a, uint32_t b = 0, uint32_t c = 0, core::Builtin builtin = {});
  void jump(Op op, Register condition, Label& label);
  void place(const Label& label);
  void load(Register target, Value constant);
  Register constant(Value value);
  Register arithmetic(Span span, core::Builtin builtin, Register left, Register right);
  void fail(Span span, Failure failure, Register value = 0);
  void open(Span span, std::string reason) { fail(span, {Failure::Kind::Open, std::move(reason)}); }

  Register evaluate(const Expr& expr);
  void compile(const Expr& expr, Register target);
  void compileBare(const Expr& expr, Register target);
  void compileLiteral(const core::Literal& literal, Register target);
  void compileLocal(const core::Local* local, Register target);
  void compileValue(const core::Reference& reference, Register target);
  void compileProduct(const Expr& expr, Register target);
  void compileBuiltin(const Expr& expr, Register target);
  void compileMembership(const Expr& expr, Register target);
  void compileConnective(const Expr& expr, Register target);
  void compileEffectTest(const Expr& expr, Register target);
  /// `let`, `if` and `case`, with `branch` for the expressions that give their value.
  void compileBranching(const Expr& expr, const Branch& branch);
  void compileClosure(Span span, Register target, const std::function<void(Compiler&)>& body);
  void match(const core::Pattern& pattern, Register value, Label& mismatch);
  void bind(const core::Pattern& binding, Register value);

  // ---- compile_checks.cpp: contracts and subtypes
  void compileFunction(const core::Definition& definition, const Type* type, size_t list);
  void compileCall(const Expr& call, Register target);
  const Type* promisedType(const Expr& function) const;
  void bindParameters(const core::Pattern& parameters);
  void compileLambda(const core::Binder& lambda);
  void leave(Span span, Register result, const Exit& exit);
  bool settles(const Expr& call, const Exit& exit) const;
  void require(Span span, const Expr& condition, Failure failure, Register value);
  void requireMember(Span span, Register value, const Type* type, Failure::Kind kind,
                     const std::string& what);
  void testMember(Register value, const Type* type, Label& outside);
  void testRestriction(Register value, const Type* subtype, Label& outside);
  const Type* viewed(const Type* type) const { return library_.program.view(at_, type); }

  // ---- compile_quantifiers.cpp
  void compileQuantifier(const core::Binder& quantifier, Register target);
  void compileSearch(const core::Binder& quantifier, size_t typing, const std::function<void()>& body);
  void compileRange(const core::Binder& quantifier, const core::Pattern& binding, const Type* type,
                    Register value, const std::function<void()>& body);
  void compileComponents(const core::Binder& quantifier, const core::Pattern& binding, const Type* type,
                         Register first, uint32_t index, const std::function<void()>& body);
  void keepIf(core::Builtin better, Register candidate, Register best, bool first);
  /// The tightest of the bounds.
  Register compileLimit(List<Bound> bounds, core::Builtin tighter);

  Library& library_;
  Code& code_;
  const core::Place* at_;
  Compiler* outer_;
  Register next_ = Code::argument + 1;
  std::unordered_map<const core::Local*, Register> locals_;
  std::vector<const core::Local*> captured_;
  /// What the quantifiers at hand bind, and have not yet got to.
  std::unordered_set<const core::Local*> unchosen_;
  /// The subtypes whose restrictions are being compiled, shared with the compilers of inner functions.
  std::unordered_set<const Type*> ownRestricting_;
  std::unordered_set<const Type*>& restricting_;
};

}  // namespace rslc::eval
