#include "eval/coverage.h"

#include <algorithm>

#include "base/stack.h"

namespace rslc::eval {
namespace {

using core::DeclKind;
using core::ExprKind;

/// The first operand that runs only sometimes.
size_t firstOptional(ExprKind kind) {
  switch (kind) {
    case ExprKind::Lambda: return 0;
    case ExprKind::And:
    case ExprKind::Or:
    case ExprKind::Implies:
    case ExprKind::If:
    case ExprKind::Case:
    case ExprKind::While:
    case ExprKind::SetComprehension:
    case ExprKind::MapComprehension:
    case ExprKind::ParallelOver: return 1;
    case ExprKind::ListComprehension:
    case ExprKind::For: return 2;
    default: return SIZE_MAX;
  }
}

}  // namespace

Coverage::Coverage(const core::Program& program) {
  for (const core::Program::TopModule& top : program.modules) addModule(*top.module, nullptr, "");
}

uint64_t* Coverage::counterOf(const core::Expr& expr) {
  const auto found = byExpr_.find(&expr);
  return found != byExpr_.end() ? &found->second->runs : nullptr;
}

std::vector<const Coverage::Region*> Coverage::unrun() const {
  std::vector<const Region*> found;
  for (const Region& region : regions_) {
    if (region.runs == 0 && (region.outer == nullptr || region.outer->runs > 0)) found.push_back(&region);
  }
  std::ranges::stable_sort(found, {}, [](const Region* region) { return region->span.begin; });
  return found;
}

size_t Coverage::countRun() const {
  return std::ranges::count_if(regions_, [](const Region& region) { return region.runs > 0; });
}

void Coverage::addModule(const core::Module& module, const Region* outer, const std::string& prefix) {
  if (module.kind == DeclKind::Theory) return;
  const std::string path = module.name ? prefix + std::string(module.name.text()) + '.' : prefix;
  for (const core::Decl* member : module.members) {
    if (member->isModule()) withStack([&] { addModule(member->as<core::Module>(), outer, path); });
    if (member->kind != DeclKind::Definition || member->as<core::Definition>().body == nullptr) continue;
    const auto& definition = member->as<core::Definition>();
    addRegion(definition.body, outer,
              definition.parameters.empty() ? "" : path + std::string(definition.name.text()));
    addRegion(definition.pre, outer);
    addRegion(definition.post, outer);
  }
}

void Coverage::addRegion(const core::Expr* expr, const Region* outer, std::string function) {
  if (expr == nullptr) return;
  Region& region = regions_.emplace_back(Region{expr->span, outer, std::move(function), 0});
  byExpr_[expr] = &region;
  addParts(*expr, &region);
}

void Coverage::addParts(const core::Expr& expr, const Region* outer) {
  if (expr.kind == ExprKind::Block)
    addModule(expr.as<core::BlockExpr>().block->as<core::Module>(), outer, "");
  for (size_t i = 0; i < expr.operands.size(); ++i) {
    // What the checker has put in, such as a missing `else` or a coercion, has the span of the whole.
    const bool isRegion = i >= firstOptional(expr.kind) && !expr[i].span.contains(expr.span);
    withStack([&] { isRegion ? addRegion(&expr[i], outer) : addParts(expr[i], outer); });
  }
}

}  // namespace rslc::eval
