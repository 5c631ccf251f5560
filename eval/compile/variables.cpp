// Entities that have slots, and the contexts in which they are reached: object arrays and `local` blocks.
#include <fmt/core.h>

#include <algorithm>

#include "core/accesses.h"
#include "eval/compile/definitions.h"
#include "eval/compile/expressions.h"
#include "eval/compile/known_types.h"
#include "eval/compile/subtypes.h"

namespace rslc::eval {
namespace {

using core::Place;
using core::Ref;

/// The index that has been given to an array.
struct Selection {
  Ref array;
  Register index;
};

/// Evaluates the subscripts on the way to `place`. `given` is the index for which the object, if it is an
/// actual parameter and an array, stands in.
void select(Compiler& c, const Place* place, List<core::Subscript> subscripts, std::optional<Register> given,
            std::vector<Selection>& selections) {
  for (const core::Subscript& subscript : subscripts) {
    const std::optional<Register> index =
        subscript.value != nullptr ? evaluate(c, *subscript.value) : std::exchange(given, {});
    if (!index) continue;
    const Place* array = place;
    while (array->site != nullptr && array->site != subscript.array) array = array->parent;
    if (array->site != nullptr) selections.push_back({{array->parent, array->site}, *index});
    std::vector<const core::Pattern*> bindings;
    for (const core::Typing& typing : subscript.typings) bindings.push_back(typing.binding);
    bindPattern(c, *c.program.make.tuplePattern({}, bindings), *index, nullptr);
  }
  if (given) selections.push_back({{place->parent, place->site}, *given});
}

/// Carries what has been selected across one instantiation, whose actual parameters may select further.
void instantiate(Compiler& c, const Place* step, const Place* written, std::vector<Selection>& selections) {
  const auto& instance = step->site->as<core::Instance>();
  const List<const core::Module*> formals = instance.scheme->formals;
  const auto formal = std::ranges::find_if(
      formals, [&](const core::Module* module) { return module->place->encloses(written); });
  std::optional<Register> given;
  std::erase_if(selections, [&](const Selection& selection) {
    const bool isFormal = formal != formals.end() && selection.array == (*formal)->self();
    if (isFormal) given = selection.index;
    return isFormal;
  });
  for (Selection& selection : selections) selection.array = c.program.substitute(instance, selection.array);
  if (formal == formals.end()) return;
  const core::Actual& actual = instance.actuals[formal - formals.begin()];
  const Temporarily outside(c.at, step->parent);
  select(c, c.program.placeOf(actual.object), actual.subscripts, given, selections);
}

Register storeAround(Compiler& c, const Place* place) {
  const Register store = c.fresh();
  if (const Place* block = contextOf(place).block) {
    loadName(c, block, store);
  } else {
    c.emit(Op::Globals, store);
  }
  return store;
}

/// The register of the store of a slot that is directly in a `local`, if that is at hand.
const Binding* blockOf(Compiler& c, const Slot& slot) {
  return slot.inBlock && slot.indices == 0 ? c.find(contextOf(slot.entity.place).block) : nullptr;
}

size_t contextSize(const Slot& slot) { return slot.indices + (slot.inBlock ? 1 : 0); }

void storeSlot(Compiler& c, const Slot& slot, Register value) {
  if (contextSize(slot) == 0) {
    c.emit(Op::SetGlobal, value, slot.number);
  } else if (const Binding* block = blockOf(c, slot)) {
    c.emit(Op::SetLocal, value, block->value, slot.number);
  } else {
    emitInContext(c, Op::SetElement, slot, value);
  }
}

/// A rule in a postcondition needs both the state before and the state now, so they have two names.
Name nameOfEarlier(const Slot& slot, ExprKind kind) {
  return kind == ExprKind::PreName ? static_cast<Name>(&slot) : static_cast<Name>(slot.initial);
}

/// Whether a value of the type can be or hold a closure that may use a variable.
/// Whether a closure that uses the variables of the `local` may be called after its end.
/// A slot is filled at its first read, but the initial value of a local variable faults even if it is never
/// read.
void start(Compiler& c, const core::Decl& member) {
  const bool isConstant =
      member.kind == core::DeclKind::Definition && member.as<core::Definition>().parameters.empty();
  c.library.hidesFaults = c.library.hidesFaults || isConstant || member.kind == core::DeclKind::Object;
  const Expr* initial =
      member.kind == core::DeclKind::Variable ? member.as<core::Variable>().initial : nullptr;
  if (initial == nullptr ||
      (initial->operands.empty() && initial->kind != ExprKind::Chaos && !member.type->has(Type::HasSubtype)))
    return;
  const Compiler::Scope scope(c);
  const Temporarily uncounted(c.counts, false);
  evaluate(c, *c.program.make.reference(ExprKind::Read, member.span, member.type, member.self()));
}

bool mayOutlive(const core::BlockExpr& block) {
  bool found = block.type->has(Type::HasAccess);
  const auto search = [&](const Expr& text) {
    forEachSubexpression(text, [&](const Expr& part) {
      const bool handsOver =
          part.kind == ExprKind::Assign || part.kind == ExprKind::Output || part.kind == ExprKind::Call;
      found = found || (handsOver && part.operands.back()->type->has(Type::HasAccess));
    });
  };
  search(block[0]);
  for (const core::Decl* member : block.block->as<core::Module>().members) {
    for (const Expr* text : textOf(*member)) search(*text);
  }
  return found;
}

}  // namespace

Ref resolve(Compiler& c, const core::Reference& reference) {
  const Ref ref = c.viewed(reference);
  if (contextOf(ref.place).empty()) return ref;
  std::vector<Selection> selections;
  select(c, reference.ref.place, reference.subscripts, {}, selections);
  Ref written = reference.ref;
  for (const Place* step = c.at->instance; step != nullptr; step = step->parent->instance) {
    instantiate(c, step, written.place, selections);
    written = c.program.substitute(*step->site, written);
  }
  for (const auto& [array, index] : selections) c.bind(c.program.placeOf(array), {index, nullptr, true});
  for (const auto& [array, index] : selections)
    requireMember(c, index, c.program.typeOf(array),
                  fmt::format("the index of `{}`", array.decl->name.text()));
  return ref;
}

void loadName(Compiler& c, const Place* place, Register target) {
  if (const Binding* binding = c.find(place)) return c.move(target, binding->value);
  c.open(place->site->kind == core::DeclKind::Block
             ? "this uses a declaration outside its `local`"
             : fmt::format("nothing here says which element of the array `{}` is meant",
                           place->site->name.text()));
}

void loadContext(Compiler& c, const Place* place, Register first) {
  const core::Context context = contextOf(place);
  if (context.block != nullptr) loadName(c, context.block, first++);
  for (const Place* array : context.arrays) loadName(c, array, first++);
}

void loadSlot(Compiler& c, const Slot& slot, Register target) {
  if (contextSize(slot) == 0) {
    c.emit(Op::Global, target, slot.number);
  } else if (const Binding* block = blockOf(c, slot)) {
    c.emit(Op::Local, target, block->value, slot.number);
  } else {
    c.move(target, emitInContext(c, Op::Element, slot, {}));
  }
}

void compileRead(Compiler& c, const core::Reference& reference, Register target) {
  const Slot& slot = slotOf(c.library, resolve(c, reference));
  if (const std::optional<Register> mirror = mirrorOf(c, reference)) return c.move(target, *mirror);
  if (reference.kind == ExprKind::Read && !c.frozen) return loadSlot(c, slot, target);
  const Binding* earlier = c.find(nameOfEarlier(slot, reference.kind));
  if (earlier == nullptr) return c.open("this pre-name has no earlier state to refer to");
  c.move(target, emitInContext(c, Op::Earlier, slot, earlier->value));
}

void compileAssignment(Compiler& c, const core::Reference& assignment) {
  const Ref ref = c.viewed(assignment);
  const Slot& slot = slotOf(c.library, ref);
  const Type* type = c.program.typeOf(ref);
  const Expr& source = assignment[0];
  const std::string what = fmt::format("the value assigned to `{}`", ref.decl->name.text());
  bool settled = trusted(type, ref.place) != nullptr && settles(c, source, type);
  const bool updates = isUpdate(source) && slot.indices == 0;
  const std::optional<size_t> display = updates ? displayIn(source) : std::nullopt;
  // If one item is added to a collection that is in the type, only that item can be refused.
  const bool byItem =
      display && !settled && withoutNames(type) == type->structure && settles(c, source[1 - *display], type);
  settled = settled || byItem;
  Register value = 0;
  // A value that can no longer be refused can be made out of the old one, once the variable has let go of
  // that. The test for finiteness refuses nothing: at most it leaves the run open.
  // To take a rule away from it runs code, which may fault.
  const bool mayFault = !display &&
                        (source.builtin == Builtin::Difference || source.builtin == Builtin::RestrictBy) &&
                        knownPart(knownType(c, source[1]), 0) == nullptr && source[1].kind != ExprKind::Set;
  if (updates && !mayFault && (settled || demandOf(c.library, type) != Demand::Restrictions)) {
    value = c.fresh();
    const Compiler::Scope scope(c, source.span);
    compileBuiltin(c, source, value, [&](List<Register> items) {
      for (size_t i = 0; byItem && i < items.size(); ++i) {
        if (!settles(c, source[*display][i], type->part(i)))
          requireMember(c, items[i], type->part(i), "a part of " + what);
      }
      storeSlot(c, slot, c.constant(Value::mark(Mark::Unknown)));
    });
  } else {
    value = evaluate(c, source);
  }
  resolve(c, assignment);
  if (!settled) requireMember(c, value, type, what);
  const std::optional<Register> mirror = mirrorOf(c, assignment);
  if (mirror && !slot.inBlock) {
    c.emit(Op::SetMirrored, *mirror, value, slot.number);
    return;
  }
  if (mirror) c.move(*mirror, value);
  storeSlot(c, slot, value);
}

void compileInitialise(Compiler& c, const core::Reference& reference) {
  const Place* object = resolve(c, reference).place;
  const std::vector<const Place*> arrays = contextOf(object).arrays;
  const Register first = storeAround(c, object);
  for (const Place* array : arrays) loadName(c, array, c.fresh());
  c.emitPointing(Op::Initialise, first, object, arrays.size() + 1);
}

Register openBlock(Compiler& c, const core::BlockExpr& expr) {
  static constexpr Slot capturedSlot{};
  const auto& module = expr.block->as<core::Module>();
  const Place* place = c.program.view(c.at, module.place);
  Library::Block& block = c.library.blocks[place];
  if (!std::exchange(block.isLaidOut, true)) {
    block.captured = c.capturing(c.library.freeLocals.of(module));
    block.layout.slots.assign(block.captured.size(), &capturedSlot);
    block.layout.captured = block.captured.size();
    block.layout.hasState = std::ranges::any_of(module.members, [](const core::Decl* member) {
      return member->kind == core::DeclKind::Variable || member->kind == core::DeclKind::Channel ||
             member->kind == core::DeclKind::Object;
    });
  }
  const Register store = c.fresh(std::max<size_t>(block.captured.size(), 1));
  for (uint32_t i = 0; i < block.captured.size(); ++i) {
    const Binding* binding = c.find(block.captured[i].first);
    binding != nullptr ? c.fetch(store + i, *binding) : c.load(store + i, Value());
  }
  c.emitPointing(Op::OpenStore, store, &block.layout, block.captured.size());
  c.bind(place, {store, nullptr, true});
  for (const core::Decl* member : module.members) start(c, *member);
  return store;
}

void compileBlock(Compiler& c, const core::BlockExpr& expr, Register target) {
  const Register store = openBlock(c, expr);
  compile(c, expr[0], target);
  c.emit(Op::CloseStore, store, 0, 0, mayOutlive(expr));
}

void rememberVariables(Compiler& c, const Expr& expr, ExprKind kind) {
  std::vector<const Slot*> slots;
  forEachSubexpression(expr, [&](const Expr& part) {
    const Slot* slot = part.kind == kind ? &slotOf(c.library, c.viewed(part.as<core::Reference>())) : nullptr;
    if (slot == nullptr || std::ranges::count(slots, slot) > 0) return;
    slots.push_back(slot);
    // The variables of a `local` inside the expression do not exist yet.
    if (slot->inBlock && c.find(contextOf(slot->entity.place).block) == nullptr) return;
    const Register held = storeAround(c, slot->entity.place);
    c.emit(Op::Peek, held, held, slot->number);
    c.bind(nameOfEarlier(*slot, kind), {held, nullptr, true});
  });
}

Register emitInContext(Compiler& c, Op op, const Slot& slot, std::optional<Register> last) {
  const size_t count = contextSize(slot) + (last ? 1 : 0);
  const Register first = c.fresh(std::max<size_t>(count, 1));
  loadContext(c, slot.entity.place, first);
  if (last) c.move(c.next - 1, *last);
  c.emitPointing(op, first, &slot, count);
  return first;
}

bool compileTailBlock(Compiler& c, const core::BlockExpr& expr, Exit exit) {
  const auto& module = expr.block->as<core::Module>();
  const auto isPlain = [](const core::Decl* member) {
    return (member->kind == core::DeclKind::Variable || member->kind == core::DeclKind::Channel) &&
           !member->type->has(Type::HasAccess);
  };
  const auto communicates = [](const core::Access& access) { return access.mode >= core::Mode::In; };
  bool mayEscape = mayOutlive(expr);
  forEachSubexpression(expr[0],
                       [&](const Expr& part) { mayEscape = mayEscape || part.kind == ExprKind::Lambda; });
  if (exit.keepsFrame || mayEscape || !std::ranges::all_of(module.members, isPlain) ||
      std::ranges::none_of(itemsOf(accessesOf(c.program.types, expr)), communicates))
    return false;
  c.cover(expr);
  openBlock(c, expr);
  exit.blocks.insert(exit.blocks.begin(), c.program.view(c.at, module.place));
  compileReturning(c, expr[0], exit);
  return true;
}

void closeBlocks(Compiler& c, const Exit& exit) {
  for (const Place* block : exit.blocks) c.emit(Op::CloseStore, c.find(block)->value);
}

}  // namespace rslc::eval
