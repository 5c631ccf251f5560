// Compiles core to code for the machine. This is what the parts of the compiler share while they write one
// function. What cannot be evaluated becomes an instruction that ends the run as open, so that it matters
// only if it is reached.
#pragma once

#include "base/temporarily.h"
#include "eval/compile/assembler.h"

namespace rslc::eval {

using core::Builtin;
using core::Expr;
using core::ExprKind;
using core::Type;
using core::TypeKind;

class Compiler : public Assembler {
public:
  /// The first `parameters` registers are in use.
  Compiler(Library& owner, Code& target, const core::Place* place, size_t parameters);

  /// Takes back the registers and the bindings that were made during its life. It may also set the span.
  class Scope {
  public:
    explicit Scope(Compiler& compiler, Span span = {})
        : compiler_(compiler),
          next_(compiler.next, compiler.next),
          span_(compiler.span, span.known() ? span : compiler.span),
          bindings_(compiler.shadowed_.size()) {}
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() { compiler_.unbind(bindings_); }

  private:
    Compiler& compiler_;
    Temporarily<Register> next_;
    Temporarily<Span> span_;
    size_t bindings_;
  };

  core::Program& program;
  /// The text at hand was written at the place of which this is an instance.
  const core::Place* at;
  /// Variables are read as they were when their slots were bound as names.
  bool frozen = false;
  /// What runs here counts towards coverage.
  bool counts = true;
  /// Loops may keep variables in registers.
  bool mirrors = true;
  /// The pattern at hand may bind names to fields; see Binding::field.
  bool defersFields = false;

  const Type* viewed(const Type* type) const { return program.view(at, type); }
  core::Ref viewed(const core::Reference& reference) const { return program.view(at, reference.ref); }

  void bind(Name name, Binding binding);
  /// Null if the name is not bound.
  const Binding* find(Name name) const;
  void fetch(Register target, const Binding& binding);
  /// What a closure has to capture if its text uses these locals.
  Bindings capturing(List<const core::Local*> locals) const;

  /// Makes a closure that takes `arity` arguments. `body` writes its code, in which the locals are bound.
  void closure(Register target, size_t arity, List<const core::Local*> locals,
               const std::function<void(Compiler&)>& body);

  /// Counts a run of the expression, if coverage is wanted and tells it apart.
  void cover(const Expr& expr);

private:
  void unbind(size_t kept);

  std::unordered_map<Name, Binding> names_;
  /// For each binding that is in force, the one that it hides.
  std::vector<std::pair<Name, std::optional<Binding>>> shadowed_;
};

/// A function whose parameter is a product takes the components as arguments of their own.
size_t arityOf(const Type* parameter);

}  // namespace rslc::eval
