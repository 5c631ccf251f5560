// Compiling an expression for its value, for a jump on its truth, or as the end of a function. Each group of
// constructs has a file of its own.
#pragma once

#include "eval/compile/compiler.h"

namespace rslc::eval {

/// What a function has to do with its result before it returns.
struct Exit {
  /// Null if the result is not to be checked.
  const Type* type = nullptr;
  /// The outermost expression keeps its frame, so that every call stack starts there.
  bool keepsFrame = false;
  /// The places of the `local` blocks whose stores it has to close.
  std::vector<const core::Place*> blocks;
};

// ---- expressions.cpp

/// The target must be a register that the expression does not read.
void compile(Compiler& c, const Expr& expr, Register target);
/// Returns the register of a local or the mirror of a variable, which must not be changed, or else a fresh
/// one.
Register evaluate(Compiler& c, const Expr& expr);
/// The same, for a value that is needed after further statements, which a mirror would not keep.
Register evaluateToKeep(Compiler& c, const Expr& expr);
/// For its effect alone.
void perform(Compiler& c, const Expr& expr);
void compileReturning(Compiler& c, const Expr& expr, const Exit& exit);
/// The value of a literal, of a negated one, or of a constructor without fields.
std::optional<Value> constantOf(Compiler& c, const Expr& expr);

// ---- conditions.cpp

/// Jumps to the label if the Boolean has the value `when`.
void branch(Compiler& c, const Expr& condition, bool when, Label& label);
/// Whether `branch` is the natural way to compile it.
bool isCondition(const Expr& expr);
void branchOnEquality(Compiler& c, Register value, const Expr& other, bool when, Label& label);

// ---- operators.cpp

/// Gets the registers of the one element, member, or key and result that is about to be added, if there is
/// one.
using BeforeUpdate = std::function<void(List<Register> items)>;
/// `beforeUpdate` is called between the operands of an operator that updates a collection, and the update.
void compileBuiltin(Compiler& c, const Expr& expr, Register target, const BeforeUpdate& beforeUpdate = {});
/// Whether it is such an operator, and cannot fault.
bool isUpdate(const Expr& expr);
/// For an update with a display of one item, as `s union {x}` is: which operand that is.
std::optional<size_t> displayIn(const Expr& update);
/// Gives the last instruction the words for a key with two results in a map of this type.
void explainClash(Compiler& c, const Type* map);
/// `target = left builtin right`, for an operator on integers and a constant.
void emitWithConstant(Compiler& c, Builtin builtin, Register target, Register left, Value right);

// ---- collections.cpp

void compileEnumeration(Compiler& c, const Expr& expr, Register target);
void compileListComprehension(Compiler& c, const core::Match& expr, Register target);
/// Of a set, a map or an array.
void compileComprehension(Compiler& c, const core::Binder& expr, Register target);

// ---- control.cpp

using Branch = std::function<void(const Expr&)>;
/// Whether its value is that of one of its operands, as for `let`, `if` and `;`.
bool isStructured(const Expr& expr);
/// `last` compiles the operands that give the value.
void compileStructured(Compiler& c, const Expr& expr, const Branch& last);
void compileLoop(Compiler& c, const Expr& expr);

/// Gets the label that goes on to the next turn.
using LoopBody = std::function<void(Register element, Label& next)>;
/// Each element of a list, member of a set or key of a map.
void forEachElement(Compiler& c, Register collection, const LoopBody& body);
/// The counter starts as `first`, and is changed.
void countUp(Compiler& c, Register first, Register last, const LoopBody& body);
/// Each element of the list of a `for` or a list comprehension that meets its restriction.
void forEachInList(Compiler& c, const core::Match& expr, const std::function<void()>& body);

// ---- processes.cpp

/// Whether it is `||`, `++` or `|=|`, or one of those over a range.
bool isComposition(const Expr& expr);
void compileProcesses(Compiler& c, const Expr& expr, Register target);
/// As `compileTailCall`.
bool compileTailProcesses(Compiler& c, const Expr& expr, const Exit& exit);
void compileCommunication(Compiler& c, const core::Reference& reference, Register target);
/// Returns the list of the values of the channel's type.
void compileValuesOn(Compiler& c, const core::Decl& channel);
void compileInternalChoice(Compiler& c, const Expr& expr, const Branch& last);
/// The implicit `let`, and `|^|` over a range.
void compileChoice(Compiler& c, const core::Binder& expr, const Branch& last);
/// `is` and `post`.
void compileEffectTest(Compiler& c, const Expr& expr, Register target);

// ---- patterns.cpp

/// `known` is a type that the value is known to be in, or null. The names stay bound, and their registers in
/// use, until the scope ends.
void match(Compiler& c, const core::Pattern& pattern, Register value, const Type* known, Label& mismatch);
/// For a pattern that every value matches.
void bindPattern(Compiler& c, const core::Pattern& binding, Register value, const Type* known);
/// Jumps unless the constructor made the value.
void requireConstructor(Compiler& c, const core::Sort& sort, size_t constructor, Register value,
                        Label& other);

// ---- calls.cpp

void compileCall(Compiler& c, const Expr& call, Register target);
/// Returns false, and writes nothing, if there is something left to do after the call.
bool compileTailCall(Compiler& c, const Expr& call, const Exit& exit);
void compileLambda(Compiler& c, const core::Binder& lambda, Register target);
void compileComposition(Compiler& c, const Expr& expr, Register target);
/// A name of a value that is not called.
void compileValue(Compiler& c, const core::Reference& reference, Register target);
/// The value that the expression is the name of, or null.
const core::Value* namedBy(Compiler& c, const Expr& expr);
/// The definition with parameters and a body that the expression calls by name, or null.
const core::Definition* calledDefinition(Compiler& c, const Expr& call);
/// Calls that, as compiled for this use. `beforeCall` gets the first register of the arguments.
void callDefinition(Compiler& c, const Expr& call, Library::Use use, std::optional<Register> target,
                    const std::function<void(Register)>& beforeCall = {});

// ---- variables.cpp

/// Returns the entity that the reference means here, and binds the index of each array on the way to it.
core::Ref resolve(Compiler& c, const core::Reference& reference);
/// Loads the store of the `local`, or the index of the array, that is at this place.
void loadName(Compiler& c, const core::Place* place, Register target);
/// Puts the context of the entities at a place into the registers from `first` on.
void loadContext(Compiler& c, const core::Place* place, Register first);
void loadSlot(Compiler& c, const Slot& slot, Register target);
/// A variable, or its pre-name.
void compileRead(Compiler& c, const core::Reference& reference, Register target);
void compileAssignment(Compiler& c, const core::Reference& assignment);
void compileInitialise(Compiler& c, const core::Reference& reference);
void compileBlock(Compiler& c, const core::BlockExpr& expr, Register target);
/// Opens the store of a `local`, and returns its register.
Register openBlock(Compiler& c, const core::BlockExpr& expr);
/// Keeps what each variable that the expression uses in a node of this kind holds now.
void rememberVariables(Compiler& c, const Expr& expr, ExprKind kind);
/// Emits an instruction on the slot's context, with `last` after that in its window, and returns the window.
Register emitInContext(Compiler& c, Op op, const Slot& slot, std::optional<Register> last);
/// A process that recurses out of a `local` must not keep its stores, or no state of it would repeat. This is
/// as `compileTailCall`.
bool compileTailBlock(Compiler& c, const core::BlockExpr& expr, Exit exit);
void closeBlocks(Compiler& c, const Exit& exit);

// ---- inlining.cpp

/// If the callee is small and cannot fault, so that no call stack would show it, this binds its parameters
/// and gives its body to `body`. Otherwise it writes nothing, and returns false.
bool writeOutCall(Compiler& c, const Expr& call, const Branch& body);

// ---- mirrors.cpp

/// Copies into registers the numbers and Booleans that the loop reads, if only its own statements can change
/// them. Assignments go to both places, so that the store is right wherever the run stops. In a process
/// others can change them, so `write` is then called a second time, for a loop without mirrors.
void withMirrors(Compiler& c, const Expr& loop, const std::function<void()>& write);
/// The register that mirrors the variable which the expression reads or assigns to, if one does.
std::optional<Register> mirrorOf(Compiler& c, const Expr& access);

}  // namespace rslc::eval
