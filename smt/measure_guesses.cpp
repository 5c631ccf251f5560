#include "smt/measure_guesses.h"

#include <algorithm>
#include <set>

#include "base/stack.h"
#include "core/print.h"
#include "smt/measures.h"

namespace rslc::smt {
namespace {

using core::Builtin;
using core::ExprKind;
using core::TypeKind;

constexpr size_t mostMeasures = 24;
constexpr int deepestField = 2;

class Guesser {
public:
  Guesser(Knowledge& knowledge, const eval::Head& head)
      : knowledge_(knowledge), terms_(knowledge.terms), head_(head) {
    for (Term value : values())
      std::ranges::copy(knowledge.natures.freeLocals.of(*value), std::inserter(changing_, changing_.end()));
    // A name that is defined after a function's parameters may depend on them, and so differ from call to
    // call.
    for (const Step& step : head.before.path) {
      bool isParameter = false;
      if (step.pattern != nullptr)
        forEachLocal(*step.pattern,
                     [&](const core::Local* local) { isParameter = isParameter || isArgument(local); });
      if (isParameter) break;
      if (step.pattern != nullptr)
        forEachLocal(*step.pattern, [&](const core::Local* local) { steady_.insert(local); });
    }
  }

  std::vector<Term> fromHint() {
    Term hint = head_.hint;
    const bool isProduct = hint->type->is(TypeKind::Product);
    for (size_t i = 0; i < (isProduct ? hint->type->structure->parts.size() : 1); ++i) {
      Term value = isProduct ? terms_.component(hint, i) : hint;
      add(asMeasure(knowledge_, value));
      if (value->type->isCollection() && hasParts(knowledge_, value->type) &&
          knowledge_.natures.infinityOf(value->type) != eval::Infinity::Type)
        add(value);
    }
    return std::move(measures_);
  }

  std::vector<Term> guess(const Unit& unit, size_t cycle) {
    for (Term value : values()) addValue(value, deepestField);
    for (const eval::Descent& descent : unit.descents) {
      for (const Step& step : descent.from == cycle ? List<Step>(descent.sequent.path) : List<Step>()) {
        if (step.kind == Step::Kind::Assume)
          forEachSubexpression(*step.term, [&](const core::Expr& part) { addGaps(part); });
      }
    }
    // A search often adds to what it has visited, until that is all there is.
    for (Term whole : sets_) {
      for (Term part : sets_) {
        if (whole != part && whole->type->shape == part->type->shape)
          add(terms_.sizeOf(
              terms_.make.builtin(Builtin::Difference, {}, whole->type->structure, {whole, part})));
      }
    }
    for (size_t i = 0; i < sizes_.size(); ++i) {
      for (Term other : List<Term>(sizes_).first(i))
        add(terms_.arithmetic(Builtin::IntAdd, other, sizes_[i]));
    }
    return std::move(measures_);
  }

private:
  std::vector<Term> values() const {
    std::vector<Term> all = head_.point.arguments;
    for (const auto& [variable, value] : head_.point.state) all.push_back(value);
    return all;
  }

  bool isArgument(const core::Local* local) const {
    return std::ranges::any_of(head_.point.arguments, [&](Term argument) {
      return std::ranges::count(knowledge_.natures.freeLocals.of(*argument), local) > 0;
    });
  }

  void add(Term measure) {
    if (measure == nullptr || measures_.size() == mostMeasures) return;
    std::string key = core::Printer(knowledge_.program, knowledge_.program.top()).limitTo(500).expr(*measure);
    if (seen_.insert(std::move(key)).second) measures_.push_back(measure);
  }

  void addValue(Term value, int depth) {
    const core::Type* type = value->type;
    if (type->isCollection() && knowledge_.natures.infinityOf(type) == eval::Infinity::Type) return;
    Term measure = asMeasure(knowledge_, value);
    add(measure);
    if (measure != nullptr && !isStructural(*measure)) sizes_.push_back(measure);
    if (type->isCollection() && hasParts(knowledge_, type)) add(value);
    if (type->is(TypeKind::Set)) sets_.push_back(value);
    if (type->is(TypeKind::Map) || type->is(TypeKind::List))
      sets_.push_back(terms_.setOf(type->is(TypeKind::Map) ? Builtin::Dom : Builtin::Elems, value));
    for (size_t i = 0; type->is(TypeKind::Product) && i < type->structure->parts.size(); ++i)
      withStack([&] { addValue(terms_.component(value, i), depth); });
    const core::Ref sort = type->is(TypeKind::Sort) && depth > 0 ? type->structure->ref : core::Ref{};
    if (sort.decl == nullptr || sort.decl->as<core::Sort>().constructors.size() != 1) return;
    for (const core::Field& field : sort.decl->as<core::Sort>().constructors[0].fields) {
      if (field.destructor != nullptr)
        addValue(terms_.make.call({}, terms_.reference({sort.place, field.destructor}), value), depth - 1);
    }
  }

  void addGaps(const core::Expr& comparison) {
    if (comparison.kind != ExprKind::Builtin || !comparison.type->is(TypeKind::Bool) ||
        comparison.operands.size() != 2)
      return;
    const List<const core::Local*> free = knowledge_.natures.freeLocals.of(comparison);
    if (!std::ranges::all_of(
            free,
            [&](const core::Local* local) { return changing_.contains(local) || steady_.contains(local); }) ||
        !comparison[0].type->is(TypeKind::Int))
      return;
    Term left = comparison.operands[0];
    Term right = comparison.operands[1];
    if (right->kind == ExprKind::SetRange) right = right->operands[1];
    if (right->kind == ExprKind::Builtin && right->builtin == Builtin::Inds)
      right = terms_.sizeOf(right->operands[0]);
    if (!right->type->is(TypeKind::Int)) return;
    add(terms_.arithmetic(Builtin::IntSubtract, right, left));
    add(terms_.arithmetic(Builtin::IntSubtract, left, right));
    add(terms_.make.builtin(Builtin::IntAbs, {}, terms_.types.integer,
                            {terms_.arithmetic(Builtin::IntSubtract, left, right)}));
  }

  Knowledge& knowledge_;
  eval::Terms& terms_;
  const eval::Head& head_;
  std::unordered_set<const core::Local*> changing_;
  std::unordered_set<const core::Local*> steady_;
  std::vector<Term> measures_;
  std::set<std::string> seen_;
  std::vector<Term> sets_;
  std::vector<Term> sizes_;
};

}  // namespace

std::vector<Term> guessMeasures(Knowledge& knowledge, const Unit& unit, size_t cycle) {
  const eval::Head& head = unit.cycles[cycle].head;
  Guesser guesser(knowledge, head);
  return head.hint != nullptr ? guesser.fromHint() : guesser.guess(unit, cycle);
}

}  // namespace rslc::smt
