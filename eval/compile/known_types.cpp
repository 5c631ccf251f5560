#include "eval/compile/known_types.h"

#include <algorithm>

#include "base/stack.h"

namespace rslc::eval {
namespace {

/// How far into an expression to look. Each level of a deep one may ask, and a test is always safe.
constexpr int deepest = 8;

class Knowledge {
public:
  explicit Knowledge(Compiler& c) : c_(c), natural_(c.program.types.natural) {}

  const Type* typeOf(const Expr& expr) {
    const Temporarily deeper(depth_, depth_ + 1);
    if (depth_ > deepest) return nullptr;
    switch (expr.kind) {
      case ExprKind::Local: {
        const Binding* binding = c_.find(expr.as<core::LocalUse>().local);
        return binding != nullptr ? binding->known : nullptr;
      }
      case ExprKind::Literal: return expr.type->is(TypeKind::Int) ? natural_ : nullptr;
      case ExprKind::Value:
      case ExprKind::Read:
      case ExprKind::PreName: {
        const core::Ref ref = c_.viewed(expr.as<core::Reference>());
        const Type* declared = c_.program.typeOf(ref);
        return expr.kind != ExprKind::Value || declared->is(TypeKind::Function) ? trusted(declared, ref.place)
                                                                                : nullptr;
      }
      case ExprKind::If: {
        const Type* first = typeOf(expr[1]);
        return first == typeOf(expr[2]) ? first : nullptr;
      }
      case ExprKind::Call: return knownPart(typeOf(expr[0]), 1);
      case ExprKind::SetRange:
      case ExprKind::ListRange:
        return settles(expr[0], natural_) ? c_.program.types.of(expr.type->structure->kind, natural_, false)
                                          : nullptr;
      case ExprKind::Builtin: return typeOfBuiltin(expr);
      default: return nullptr;
    }
  }

  bool settles(const Expr& expr, const Type* wanted) {
    if (isWithin(c_.library, typeOf(expr), wanted)) return true;
    const Temporarily deeper(depth_, depth_ + 1);
    if (depth_ > deepest) return false;
    if (expr.kind == ExprKind::If) return settles(expr[1], wanted) && settles(expr[2], wanted);
    wanted = withoutNames(wanted);
    if (wanted != wanted->structure) return false;
    switch (expr.kind) {
      case ExprKind::Product:
      case ExprKind::Set:
      case ExprKind::List:
      case ExprKind::Map:
        for (size_t i = 0; i < expr.operands.size(); ++i) {
          if (!settles(expr[i], wanted->parts[i % wanted->parts.size()])) return false;
        }
        return true;
      case ExprKind::ListComprehension: return settlesElements(expr.as<core::Match>(), wanted->parts[0]);
      case ExprKind::Builtin:
        switch (expr.builtin) {
          case Builtin::SetUnion:
          case Builtin::MapUnion:
          case Builtin::Override:
          case Builtin::Concatenate: return settles(expr[0], wanted) && settles(expr[1], wanted);
          case Builtin::Difference:
          case Builtin::RestrictBy: return settles(expr[0], wanted);
          default: return false;
        }
      default: return false;
    }
  }

private:
  bool settlesElements(const core::Match& comprehension, const Type* wanted) {
    const Compiler::Scope scope(c_);
    if (const core::Local* local = comprehension.patterns[0]->local)
      c_.bind(local, {0, knownPart(typeOf(comprehension[0]), 0)});
    return settles(comprehension[2], wanted);
  }

  const Type* setOf(const Type* collection, size_t part) {
    if (collection == nullptr || collection->structure->parts.size() <= part) return nullptr;
    return c_.program.types.of(TypeKind::Set, collection->part(part),
                               collection->structure->narrow || collection->is(TypeKind::List));
  }

  const Type* typeOfBuiltin(const Expr& expr) {
    const auto isNatural = [&](const Expr* operand) {
      return isWithin(c_.library, typeOf(*operand), natural_);
    };
    switch (expr.builtin) {
      case Builtin::Card:
      case Builtin::Len:
      case Builtin::IntAbs: return natural_;
      case Builtin::IntAdd:
      case Builtin::IntMultiply:
      case Builtin::IntDivide: return std::ranges::all_of(expr.operands, isNatural) ? natural_ : nullptr;
      case Builtin::Remainder:
      case Builtin::IntPower: return isNatural(expr.operands[0]) ? natural_ : nullptr;
      case Builtin::Inds: return c_.program.types.of(TypeKind::Set, natural_);
      case Builtin::ListHead:
      case Builtin::SetHead:
      case Builtin::MapHead:
      case Builtin::ListElement: return knownPart(typeOf(expr[0]), 0);
      case Builtin::MapResult:
      case Builtin::ArrayElement: return knownPart(typeOf(expr[0]), 1);
      case Builtin::Tail:
      case Builtin::Difference:
      case Builtin::Intersection:
      case Builtin::RestrictBy:
      case Builtin::RestrictTo: return knownStructure(typeOf(expr[0]));
      case Builtin::Elems:
      case Builtin::Dom: return setOf(typeOf(expr[0]), 0);
      case Builtin::Rng: return setOf(typeOf(expr[0]), 1);
      default: return nullptr;
    }
  }

  Compiler& c_;
  const Type* natural_;
  int depth_ = 0;
};

bool includes(Library& library, const Type* known, const Type* wanted) {
  wanted = withoutNames(wanted);
  for (; known != wanted && known != known->structure; known = known->parts[0]) {
  }
  if (known == wanted) return true;
  if (wanted != wanted->structure || known->kind != wanted->kind) return false;
  if (wanted->narrow && !known->narrow && (wanted->kind == TypeKind::Set || wanted->kind == TypeKind::Map))
    return false;
  for (size_t i = 0; i < wanted->parts.size(); ++i) {
    if (!isWithin(library, known->parts[i], wanted->parts[i])) return false;
  }
  return true;
}

}  // namespace

// A function cannot be tested against its type. Its calls are.
Demand demandOf(Library& library, const Type* type) {
  if (type->kind == TypeKind::Nat || type->kind == TypeKind::Subtype) return Demand::Restrictions;
  if (type->parts.empty() || type->kind == TypeKind::Function) return Demand::Nothing;
  if (const auto known = library.demands.find(type); known != library.demands.end()) return known->second;
  const bool finite = type->narrow && (type->kind == TypeKind::Set || type->kind == TypeKind::Map);
  Demand demand = finite ? Demand::Finiteness : Demand::Nothing;
  for (const Type* part : type->parts)
    demand = std::max(demand, withStack([&] { return demandOf(library, part); }));
  return library.demands[type] = demand;
}

bool isWithin(Library& library, const Type* known, const Type* wanted) {
  if (known == wanted || demandOf(library, wanted) == Demand::Nothing) return true;
  if (known == nullptr) return false;
  if (const auto found = library.inclusions.find({known, wanted}); found != library.inclusions.end())
    return found->second;
  return library.inclusions[{known, wanted}] = withStack([&] { return includes(library, known, wanted); });
}

const Type* knownType(Compiler& c, const Expr& expr) { return Knowledge(c).typeOf(expr); }
bool settles(Compiler& c, const Expr& expr, const Type* wanted) { return Knowledge(c).settles(expr, wanted); }

const Type* knownPart(const Type* known, size_t index) {
  // The members of a rule are not tested, so a type that allows one promises nothing of them.
  const bool mayBeRule =
      known != nullptr && !known->structure->narrow && (known->is(TypeKind::Set) || known->is(TypeKind::Map));
  return known != nullptr && !mayBeRule && index < known->structure->parts.size() ? known->part(index)
                                                                                  : nullptr;
}

const Type* knownStructure(const Type* known) {
  return knownPart(known, 0) != nullptr ? known->structure : nullptr;
}

const Type* trusted(const Type* declared, const core::Place* place) {
  return contextOf(place).arrays.empty() ? declared : nullptr;
}

}  // namespace rslc::eval
