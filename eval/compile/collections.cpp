// Sets, lists, maps and arrays that are written out, or given by a range or a comprehension.
#include <fmt/core.h>

#include "eval/compile/expressions.h"
#include "eval/compile/searches.h"
#include "eval/values/lists.h"
#include "eval/values/sets.h"

namespace rslc::eval {
namespace {

Kind kindOf(const Expr& expr) {
  return expr.type->is(TypeKind::List) ? Kind::List : expr.type->is(TypeKind::Set) ? Kind::Set : Kind::Map;
}

/// Makes a list with a tree::Builder in two registers. `fill` gets a function that adds an element.
template <class Fill>
void buildList(Compiler& c, Register target, Fill fill) {
  const Value empty = tree::make(Kind::List, 0);
  const Register whole = c.constant(empty);
  c.load(target, empty);
  fill([&](const Expr& element) {
    const Compiler::Scope scope(c);
    c.emit(Op::Push, target, evaluate(c, element), whole);
  });
  c.emit(Op::Finish, target, whole);
}

/// A set or list of constants.
std::optional<Value> folded(Compiler& c, const Expr& display) {
  Value collection = tree::make(kindOf(display), 0);
  for (const Expr* operand : display.operands) {
    std::optional<Value> item = display.kind == ExprKind::Map ? std::nullopt : constantOf(c, *operand);
    if (!item) return std::nullopt;
    if (display.kind == ExprKind::Set) {
      addMember(collection, std::move(*item));
    } else {
      extend(collection, std::move(*item), true);
    }
  }
  return collection;
}

void addEntry(Compiler& c, const Expr& map, Register target, const Expr& key, const Expr& result) {
  const Compiler::Scope scope(c);
  const Register first = evaluate(c, key);
  c.emit(Op::AddEntry, target, first, evaluate(c, result));
  explainClash(c, c.viewed(map.type));
}

/// The elements go to the values of the index type in ascending order, or to 0, 1, 2... if it has no end.
void compileArray(Compiler& c, const Expr& expr, Register target) {
  const Type* index = expr.type->part(0)->is(TypeKind::Any) ? c.program.types.integer : expr.type->part(0);
  const core::Local* each = c.program.make.local({}, expr.span, index);
  const core::Typing typing{c.program.make.bind(each), index};
  Search search(c, {&typing, 1}, {});
  const Register keys = c.fresh();
  const auto count = static_cast<int64_t>(expr.operands.size());
  if (search.isPossible()) {
    c.load(keys, tree::make(Kind::Set, 0));
    search.run([&](Label& /*next*/) { c.emit(Op::AddMember, keys, c.find(each)->value); });
    Label differs;
    const Register size = c.fresh();
    c.emit(Op::Size, size, keys);
    c.jump(Op::JumpUnlessEqual, size, c.constant(Value::small(count)), differs);
    c.failAt(differs,
             {Remark::Kind::Fault,
              {fmt::format("this array has {} elements for ", count), " indices"},
              {c.program.types.integer}},
             size, 1);
  } else if (c.viewed(index)->is(TypeKind::Int)) {
    c.load(keys, makeSetRange(Value(), Value::small(count - 1)));
  } else {
    return c.open("rslc cannot list the indices of this array");
  }
  c.load(target, tree::make(Kind::Map, 0));
  for (const Expr* element : expr.operands) {
    const Compiler::Scope scope(c);
    const Register key = c.fresh();
    // As if of a list, this is the least member and no choice.
    c.emit(Op::Head, key, keys, 0, Builtin::ListHead);
    c.emit(Op::RemoveMember, keys, key);
    c.emit(Op::OverrideEntry, target, key, evaluate(c, *element));
  }
}

/// A comprehension of a set, map or array, in one form.
struct Comprehension {
  List<core::Typing> typings;
  std::vector<Criterion> conditions;
  Expr* key;
  Expr* result;  // null for a set
};

Comprehension partsOf(Compiler& c, const core::Binder& expr) {
  if (expr.kind == ExprKind::ArrayComprehension)
    return {expr.typings, {}, c.program.make.valueOf(*expr.typings[0].binding), expr.operands[0]};
  return {expr.typings,
          {{expr.operands[0], true}},
          expr.operands[1],
          expr.operands.size() > 2 ? expr.operands[2] : nullptr};
}

/// The closure of a rule looks for values of the variables that give the key that it is asked about.
void compileLookup(Compiler& c, const Expr& expr, Comprehension parts) {
  core::ExprFactory& make = c.program.make;
  const core::Local* asked = make.local({}, expr.span, parts.key->type);
  c.bind(asked, {0});
  parts.conditions.push_back({make.builtin(Builtin::Equal, parts.key->span, c.program.types.boolean,
                                           {parts.key, make.use(expr.span, asked)}),
                              true});
  const Register found = c.constant(tree::make(Kind::Map, 0));
  Search(c, parts.typings, parts.conditions).run([&](Label& /*next*/) {
    if (parts.result == nullptr) return c.returnWith(c.constant(Value()));
    addEntry(c, expr, found, *make.use(expr.span, asked), *parts.result);
  });
  Label absent;
  c.jump(Op::JumpIfEmpty, found, 0, absent);
  c.emit(Op::Operate, found, found, 0, Builtin::MapResult);
  c.returnWith(found);
  c.place(absent);
  c.returnWith(c.constant(Value::absent()));
}

/// A rule is consulted later, and must see the variables as they are now.
bool canFreeze(const Expr& expr) {
  bool readsOnly = true;
  forEachSubexpression(expr, [&](const Expr& part) {
    const bool callsStateful = part.kind == ExprKind::Call && part[0].type->structure->accesses != nullptr;
    const bool hasOwnState =
        part.kind == ExprKind::Block || (isReference(part.kind) && part.kind > ExprKind::PreName);
    readsOnly = readsOnly && !callsStateful && !hasOwnState;
  });
  return readsOnly;
}

void compileRule(Compiler& c, const core::Binder& expr, const Comprehension& parts, const Search& search,
                 Register target) {
  if (expr.stateful && !canFreeze(expr)) return search.refuse();
  if (expr.stateful && !c.frozen) rememberVariables(c, expr, ExprKind::Read);
  const Temporarily frozen(c.frozen, c.frozen || expr.stateful);
  c.closure(target, 1, c.library.freeLocals.of(expr),
            [&](Compiler& inner) { compileLookup(inner, expr, parts); });
  c.emit(Op::Rule, target, target, c.constant(makeText(search.reason())));
}

}  // namespace

void compileEnumeration(Compiler& c, const Expr& expr, Register target) {
  if (expr.kind == ExprKind::Array) return compileArray(c, expr, target);
  if (expr.kind == ExprKind::SetRange || expr.kind == ExprKind::ListRange) {
    const Register first = evaluate(c, expr[0]);
    c.emit(Op::Span, target, first, evaluate(c, expr[1]), expr.kind == ExprKind::ListRange);
    return;
  }
  if (std::optional<Value> constant = folded(c, expr)) return c.load(target, std::move(*constant));
  const size_t width = expr.kind == ExprKind::Map ? 2 : 1;
  const size_t count = expr.operands.size();
  if (count == width || (expr.kind == ExprKind::List && count <= tree::leafSlots)) {
    const Register first = c.window(target, 1);
    for (size_t i = 0; i < count; ++i) compile(c, expr[i], i == 0 ? first : c.fresh());
    c.emit(Op::Leaf, target, first, static_cast<uint32_t>(count), kindOf(expr));
  } else if (expr.kind == ExprKind::List) {
    buildList(c, target, [&](const auto& add) {
      for (const Expr* element : expr.operands) add(*element);
    });
  } else {
    c.load(target, tree::make(kindOf(expr), 0));
    for (size_t i = 0; i < count; i += width) {
      const Compiler::Scope scope(c);
      if (expr.kind == ExprKind::Map) addEntry(c, expr, target, expr[i], expr[i + 1]);
      if (expr.kind == ExprKind::Set) c.emit(Op::AddMember, target, evaluate(c, expr[i]));
    }
  }
}

void compileListComprehension(Compiler& c, const core::Match& expr, Register target) {
  buildList(c, target, [&](const auto& add) { forEachInList(c, expr, [&] { add(expr[2]); }); });
}

void compileComprehension(Compiler& c, const core::Binder& expr, Register target) {
  const Comprehension parts = partsOf(c, expr);
  Search search(c, parts.typings, parts.conditions);
  if (!search.isPossible()) return compileRule(c, expr, parts, search, target);
  c.load(target, tree::make(kindOf(expr), 0));
  search.run([&](Label& /*next*/) {
    if (parts.result != nullptr) return addEntry(c, expr, target, *parts.key, *parts.result);
    c.emit(Op::AddMember, target, evaluate(c, *parts.key));
  });
}

}  // namespace rslc::eval
