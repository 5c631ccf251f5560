#include "smt/unfolding.h"

#include <algorithm>

#include "base/stack.h"

namespace rslc::smt {
namespace {

using core::Builtin;
using core::ExprKind;
using core::PatternKind;

constexpr size_t mostVisits = 5000;
constexpr size_t mostUnfoldings = 40;

class Unfolder {
public:
  Unfolder(Worker& worker, const Unit& unit, const eval::Path& path, Support& support)
      : worker_(worker), terms_(worker.knowledge.terms), unit_(unit), support_(support) {
    for (const Step& step : path) {
      if (step.kind == Step::Kind::Let && step.pattern->local != nullptr)
        names_[step.pattern->local] = step.term;
    }
  }

  /// An equation holds only within the domain of its definition, so those become part of the goal.
  Term goalFor(Term goal) {
    Term unfolded = unfold(goal);
    for (Term domain : domains_) unfolded = terms_.both(domain, unfolded);
    return domains_.empty() ? nullptr : unfolded;
  }

private:
  enum class Matches : uint8_t { Yes, No, Perhaps };

  Term unfold(Term term) {
    if (++visits_ > mostVisits || isBinder(term->kind)) return term;
    return withStack([&] {
      if (term->kind == ExprKind::Local) return unfoldName(term);
      if (term->kind == ExprKind::Let || term->kind == ExprKind::Case) return takeBranch(term);
      if (isMatch(term->kind) || term->operands.empty()) return term;
      std::vector<Term> operands;
      for (Term operand : term->operands) operands.push_back(unfold(operand));
      Term own = terms_.withOperands(*term, operands);
      return own->kind == ExprKind::Call      ? unfoldCall(own)
             : own->kind == ExprKind::Builtin ? unfoldOnList(own)
                                              : own;
    });
  }

  Term unfoldName(Term name) {
    const auto found = names_.find(name->as<core::LocalUse>().local);
    Term value = found != names_.end() ? unfold(found->second) : name;
    return showsConstructor(value) ? value : name;
  }

  Term takeBranch(Term term) {
    Term subject = unfold(term->operands[0]);
    const List<const core::Pattern*> patterns = term->as<core::Match>().patterns;
    for (size_t i = 0; i < patterns.size(); ++i) {
      eval::Substitution values;
      const Matches matches = match(*patterns[i], subject, values);
      if (matches == Matches::Yes) return unfold(terms_.substitute(term->operands[i + 1], std::move(values)));
      if (matches == Matches::Perhaps) break;
    }
    return term;
  }

  Matches match(const core::Pattern& pattern, Term value, eval::Substitution& values) {
    if (pattern.kind == PatternKind::Bind) values[pattern.local] = value;
    if (pattern.kind == PatternKind::Bind || pattern.kind == PatternKind::Wildcard) return Matches::Yes;
    if (pattern.kind == PatternKind::Product && value->kind == ExprKind::Product) {
      Matches all = Matches::Yes;
      for (size_t i = 0; i < pattern.parts.size() && all != Matches::No; ++i) {
        const Matches each = withStack([&] { return match(*pattern.parts[i], value->operands[i], values); });
        if (each != Matches::Yes) all = each;
      }
      return all;
    }
    const core::Value* wanted = pattern.value != nullptr && pattern.value->kind == ExprKind::Value
                                    ? constructorOf(*pattern.value)
                                    : nullptr;
    const core::Value* made = constructorOf(*value);
    if (wanted == nullptr || made == nullptr ||
        pattern.parts.empty() != (wanted->type->structure->kind != core::TypeKind::Function))
      return Matches::Perhaps;
    if (wanted != made) return Matches::No;
    return pattern.parts.empty() ? Matches::Yes : match(*pattern.parts[0], value->operands[1], values);
  }

  /// `hd` and `tl` of `<.x.> ^ rest`.
  static Term unfoldOnList(Term term) {
    const core::Expr& list = (*term)[0];
    const bool isSplit = list.kind == ExprKind::Builtin && list.builtin == Builtin::Concatenate &&
                         list[0].kind == ExprKind::List && list[0].operands.size() == 1;
    if (isSplit && term->builtin == Builtin::ListHead) return list[0].operands[0];
    return isSplit && term->builtin == Builtin::Tail ? list.operands[1] : term;
  }

  Term unfoldCall(Term call) {
    Term argument = call->operands[1];
    if ((*call)[0].kind != ExprKind::Value || !showsConstructor(argument)) return call;
    const core::Ref function = (*call)[0].as<core::Reference>().ref;
    const auto& value = function.decl->as<core::Value>();
    if (!value.isOfVariant()) return value.path.empty() ? applyDefinition(call, ownerOf(function)) : call;
    const core::Value* made = constructorOf(*argument);
    if (value.role != core::Value::Role::Destructor || made == nullptr || made->path[0] != value.path[0])
      return call;
    Term fields = argument->operands[1];
    if (value.owner->as<core::Sort>().constructors[value.path[0]].fields.size() == 1) return fields;
    return fields->kind == ExprKind::Product ? fields->operands[value.path[1]] : call;
  }

  Term applyDefinition(Term call, core::Ref definition) {
    const Equation* equation =
        ++unfoldings_ <= mostUnfoldings ? worker_.knowledge.equationOf(definition) : nullptr;
    if (equation == nullptr || equation->parameters.size() != 1) return call;
    if (worker_.knowledge.natures.calls.isCyclic(definition)) {
      const Unit* callee = worker_.decided(definition, unit_);
      if (callee == nullptr || !callee->unfolds) return call;
      for (const Unit::Cycle& cycle : callee->cycles) support_.add(cycle.ending->result.support);
    }
    const auto applied = [&](Term text) {
      return terms_.substitute(text, {{equation->parameters[0], call->operands[1]}});
    };
    const size_t domains = domains_.size();
    Term body = unfold(applied(equation->body));
    // It has come no further than to a choice that the solver must make anyway.
    if (isMatch(body->kind)) {
      domains_.resize(domains);
      return call;
    }
    domains_.push_back(applied(equation->domain));
    return body;
  }

  /// Null unless it is a constructor of a free variant, applied or not.
  const core::Value* constructorOf(const core::Expr& term) const {
    const core::Expr& head = term.kind == ExprKind::Call ? term[0] : term;
    const auto* value =
        head.kind == ExprKind::Value ? &head.as<core::Reference>().ref.decl->as<core::Value>() : nullptr;
    return value != nullptr && value->role == core::Value::Role::Constructor &&
                   !worker_.knowledge.natures.equated.contains(*value->owner)
               ? value
               : nullptr;
  }

  bool showsConstructor(Term value) const {
    if (value->kind != ExprKind::Product) return constructorOf(*value) != nullptr;
    return std::ranges::any_of(value->operands, [&](Term part) { return showsConstructor(part); });
  }

  Worker& worker_;
  eval::Terms& terms_;
  const Unit& unit_;
  Support& support_;
  std::unordered_map<const core::Local*, Term> names_;
  std::vector<Term> domains_;
  size_t visits_ = 0;
  size_t unfoldings_ = 0;
};

}  // namespace

Term unfoldedGoal(Worker& worker, const Unit& unit, const Sequent& sequent, Support& support) {
  return Unfolder(worker, unit, sequent.path, support).goalFor(sequent.goal);
}

}  // namespace rslc::smt
