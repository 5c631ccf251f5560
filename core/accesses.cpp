#include "core/accesses.h"

#include <algorithm>

#include "base/stack.h"

namespace rslc::core {
namespace {

class Walker {
public:
  explicit Walker(const std::function<void(Access, const Expr&)>& visit) : visit_(visit) {}

  /// What the constructs around an expression do to its accesses.
  struct Filter {
    bool asReads = false;  // inside `is` and `post`, which only look at an effect
    bool overlooked = false;
    bool effectsOverlooked = false;
  };

  void walk(const Expr& expr, Filter filter) {
    if (expr.stateful) withStack([&] { walkStateful(expr, filter); });
  }

private:
  void walkStateful(const Expr& expr, Filter filter) {
    if (expr.kind == ExprKind::Lambda || expr.kind == ExprKind::Always) return;
    if (expr.kind == ExprKind::Block) blocks_.push_back(expr.as<BlockExpr>().block->as<Module>().place);
    for (size_t i = 0; i < expr.operands.size(); ++i) {
      Filter inner = filter;
      inner.asReads |= expr.kind == ExprKind::Equivalence || expr.kind == ExprKind::Post;
      inner.overlooked |= expr.kind == ExprKind::Post && i == 1;
      inner.effectsOverlooked |= expr.kind == ExprKind::MapComprehension && i > 0;
      walk(expr[i], inner);
    }
    switch (expr.kind) {
      case ExprKind::Read:
      case ExprKind::PreName: return emit({Mode::Read, false, expr.as<Reference>().ref}, expr, filter);
      case ExprKind::Assign:
      case ExprKind::Initialise: return emit({Mode::Write, false, expr.as<Reference>().ref}, expr, filter);
      case ExprKind::Input: return emit({Mode::In, false, expr.as<Reference>().ref}, expr, filter);
      case ExprKind::Output: return emit({Mode::Out, false, expr.as<Reference>().ref}, expr, filter);
      case ExprKind::Call:
        for (const Access& access : itemsOf(expr[0].type->structure->accesses)) emit(access, expr, filter);
        return;
      case ExprKind::Block: return blocks_.pop_back();
      default: return;
    }
  }

  void emit(Access access, const Expr& origin, Filter filter) const {
    const auto hides = [&](const Place* block) { return block->encloses(access.target.place); };
    if (std::any_of(blocks_.begin(), blocks_.end(), hides)) return;
    if (filter.asReads) {
      if (access.mode == Mode::In || access.mode == Mode::Out) return;
      access.mode = Mode::Read;
    }
    access.overlooked |= filter.overlooked || (filter.effectsOverlooked && access.mode != Mode::Read);
    visit_(access, origin);
  }

  const std::function<void(Access, const Expr&)>& visit_;
  std::vector<const Place*> blocks_;
};

bool contains(const Accesses& accesses, Mode mode, Ref target) {
  return std::binary_search(accesses.items.begin(), accesses.items.end(), Access{mode, false, target},
                            precedes);
}

}  // namespace

void forEachAccess(const Expr& expr, const std::function<void(Access, const Expr&)>& visit) {
  Walker(visit).walk(expr, {});
}

const Accesses* accessesOf(Types& types, const Expr& expr) {
  std::vector<Access> found;
  if (expr.stateful)
    forEachAccess(expr, [&](Access access, const Expr& /*origin*/) { found.push_back(access); });
  return types.accesses(std::move(found));
}

bool hasEffect(const Expr& expr) {
  bool found = false;
  forEachAccess(expr,
                [&](Access access, const Expr& /*origin*/) { found = found || access.mode != Mode::Read; });
  return found;
}

const Accesses* accessesOfArrows(Types& types, const Type* function, size_t arrows) {
  const Accesses* result = nullptr;
  for (; arrows > 0 && function->is(TypeKind::Function); --arrows, function = function->part(1)) {
    result = types.unite(result, function->structure->accesses);
  }
  return result;
}

bool owns(const Place* object, const Place* place) {
  while (place->depth > object->depth && place->site->kind != DeclKind::Formal) place = place->parent;
  return place == object;
}

bool covers(const Accesses* allowed, Access access) {
  if (allowed == nullptr) return false;
  if (access.mode == Mode::Read && covers(allowed, {Mode::Write, false, access.target})) return true;
  if (contains(*allowed, access.mode, access.target)) return true;
  // Formal parameters are not an object's own, so its `any` stops short of them.
  for (const Place* place = access.target.place; place->site != nullptr; place = place->parent) {
    if (contains(*allowed, access.mode, {place, nullptr})) return true;
    if (place->site->kind == DeclKind::Formal) break;
  }
  return false;
}

}  // namespace rslc::core
