#include "smt/termination.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/stack.h"
#include "core/print.h"
#include "smt/measure_guesses.h"
#include "smt/trails.h"

namespace rslc::smt {
namespace {

using core::ExprKind;
using eval::Descent;
using eval::Head;

constexpr size_t mostQuestions = 300;
/// Where no obligation asks for it, since the recursion is partial. It then often has no end.
constexpr size_t mostUnaskedQuestions = 20;
constexpr size_t none = SIZE_MAX;

/// A descent, and the cycle that it leads to.
struct Edge {
  const Descent* descent;
  size_t to;
  /// What has been proved of it, and from what.
  std::vector<Term> proved;
  Support support;
};
using Edges = std::vector<Edge*>;

/// Looks for one measure of each head that no descent raises and some lower. Those are then set aside, and
/// the search goes on with the rest: a lexicographic order.
class Search {
public:
  Search(Knowledge& knowledge, Unit& unit, const Judge& judge)
      : knowledge_(knowledge),
        terms_(knowledge.terms),
        unit_(unit),
        judge_(judge),
        chosen_(unit.cycles.size(), none) {
    if (std::ranges::none_of(unit.cycles, [](const Unit::Cycle& cycle) { return cycle.ending->listed; }))
      questions_ = mostQuestions - mostUnaskedQuestions;
    for (size_t cycle = 0; cycle < unit.cycles.size(); ++cycle)
      measures_.push_back(guessMeasures(knowledge, unit, cycle));
  }

  const std::vector<Term>& measuresOf(size_t cycle) const { return measures_[cycle]; }
  const std::string& failure() const { return failure_; }

  /// Returns the edges for which no measure was found.
  Edges solve(Edges edges) {
    for (bool isFirst = true; true; isFirst = false) {
      const Edges before = edges;
      std::erase_if(edges, [&](const Edge* edge) { return !leads(before, edge->to, edge->descent->from); });
      if (edges.empty()) return edges;
      Edges circle;
      std::ranges::copy_if(edges, std::back_inserter(circle),
                           [&](const Edge* edge) { return leads(edges, edges[0]->to, edge->to); });
      // Most recursions are plainly structural, and the solver is asked about the others only then.
      asksSolver_ = false;
      asksSolver_ = !assign(circle);
      steps_ = 0;
      if (asksSolver_ && !assign(circle)) return circle;
      for (Edge* edge : circle) {
        const Comparison& comparison = compare(*edge);
        edge->proved.push_back(comparison.goal);
        edge->support.add(comparison.support);
        if (comparison.falls) std::erase(edges, edge);
      }
      const size_t first = circle[0]->to;
      if (isFirst && edges.empty()) unit_.cycles[first].measure = measures_[first][chosen_[first]];
      std::ranges::fill(chosen_, none);
    }
  }

private:
  struct Comparison {
    /// Null if the measure may rise.
    Term goal;
    bool falls;
    Support support;
    /// The solver has nothing to add.
    bool isFinal;
  };

  static bool leads(const Edges& edges, size_t from, size_t to) {
    std::vector<size_t> reached = {from};
    for (size_t i = 0; i < reached.size() && reached[i] != to; ++i) {
      for (const Edge* edge : edges) {
        if (edge->descent->from == reached[i] && std::ranges::count(reached, edge->to) == 0)
          reached.push_back(edge->to);
      }
    }
    return std::ranges::count(reached, to) > 0;
  }

  const Comparison& compare(const Edge& edge) {
    const size_t from = edge.descent->from;
    const auto [entry, isNew] = comparisons_.try_emplace({&edge, {chosen_[from], chosen_[edge.to]}});
    Comparison& comparison = entry->second;
    if (comparison.isFinal || (!isNew && !asksSolver_)) return comparison;
    Term last = measures_[from][chosen_[from]];
    Term next = measureAt(terms_, unit_.cycles[edge.to].head, measures_[edge.to][chosen_[edge.to]],
                          edge.descent->point);
    if (next == nullptr) return comparison = {.isFinal = true};
    if (isNew && isStructural(*last) && isStructural(*next)) comparison = inspect(edge, next, last);
    if (!comparison.isFinal && asksSolver_) comparison = ask(edge, next, last);
    return comparison;
  }

  Comparison inspect(const Edge& edge, Term next, Term last) {
    const Descent& descent = *edge.descent;
    const Head& head = unit_.cycles[descent.from].head;
    Trails trails(knowledge_, descent.sequent.path, head.before.path.size());
    const std::optional<Trail> whole = trails.of(last);
    const std::optional<Trail> part = trails.of(next);
    // A turn does not say which element it takes.
    if (!whole || !part || std::ranges::count(whole->turns, Turn::Kind::Element, &Turn::kind) > 0) return {};
    const auto [end, rest] = std::ranges::mismatch(whole->turns, part->turns);
    // What comes from another parameter is not worth a question.
    const auto isParameter = [&](Term argument) {
      return std::ranges::count(knowledge_.natures.freeLocals.of(*argument), part->root) > 0;
    };
    if (whole->root != part->root || end != whole->turns.end())
      return {.isFinal = std::ranges::any_of(head.point.arguments, isParameter)};
    Sequent sequent = descent.sequent;
    for (Term need : part->needs) sequent.goal = terms_.both(sequent.goal, need);
    const Result result = judge_.prove(sequent, true);
    const List<Turn> turns(rest, part->turns.end());
    return result.isProved()
               ? Comparison{isAlong(terms_, next, last, turns), !turns.empty(), result.support, true}
               : Comparison{};
  }

  Comparison ask(const Edge& edge, Term next, Term last) {
    for (int attempt = 0; attempt < 3; ++attempt) {
      if (attempt == 1 && !isStructural(*last)) continue;
      Sequent sequent = edge.descent->sequent;
      sequent.goal = isLess(knowledge_, next, last, attempt == 2, attempt == 1);
      if (eval::isFalse(*sequent.goal) || ++questions_ > mostQuestions) continue;
      const Result result = judge_.prove(sequent, unit_.cycles[edge.to].head.hint == nullptr);
      if (result.isProved()) return {sequent.goal, attempt < 2, result.support, true};
      if (failure_.empty()) failure_ = result.reason;
    }
    return {.isFinal = true};
  }

  bool assign(const Edges& edges) {
    const auto open =
        std::ranges::find_if(edges, [&](const Edge* edge) { return chosen_[edge->to] == none; });
    if (open == edges.end())
      return std::ranges::any_of(edges, [&](const Edge* edge) { return compare(*edge).falls; });
    const size_t cycle = (*open)->to;
    const auto mayHold = [&](const Edge* edge) {
      return chosen_[edge->to] == none || chosen_[edge->descent->from] == none ||
             compare(*edge).goal != nullptr;
    };
    for (chosen_[cycle] = 0;
         chosen_[cycle] < measures_[cycle].size() && (!asksSolver_ || questions_ <= mostQuestions) &&
         ++steps_ < mostQuestions * mostQuestions;
         ++chosen_[cycle]) {
      if (std::ranges::all_of(edges, mayHold) && withStack([&] { return assign(edges); })) return true;
    }
    chosen_[cycle] = none;
    return false;
  }

  Knowledge& knowledge_;
  eval::Terms& terms_;
  Unit& unit_;
  const Judge& judge_;
  std::vector<std::vector<Term>> measures_;
  std::vector<size_t> chosen_;
  std::map<std::pair<const Edge*, std::pair<size_t, size_t>>, Comparison> comparisons_;
  bool asksSolver_ = false;
  size_t questions_ = 0;
  size_t steps_ = 0;
  /// What was wrong with the solver, if anything was.
  std::string failure_;
};

/// Shows that a descent from a head back to itself can go on for ever.
class Divergence {
public:
  Divergence(Knowledge& knowledge, const Head& head, const Descent& descent, const Judge& judge)
      : terms_(knowledge.terms),
        head_(head),
        descent_(descent),
        judge_(judge),
        isLoop_(head.function.decl == nullptr) {}

  Result byRepetition() {
    Sequent sequent = isLoop_ ? *head_.firstTurn : descent_.sequent;
    if (!isLoop_) sequent.goal = terms_.negation(isSamePoint());
    return described(judge_.refute(sequent), isLoop_ ? "a turn of the loop leaves the state as it was"
                                                     : "it calls itself with the same arguments");
  }

  /// The states that meet `trap` and go on to the descent lead only to such states.
  Result byTrap(Term trap) {
    const List<Step> steps = List<Step>(descent_.sequent.path).subspan(head_.before.path.size());
    if (std::ranges::any_of(steps, &Step::isVariable) || (!isLoop_ && descent_.sequent.abstract)) return {};
    eval::Path conditions;
    std::ranges::copy_if(steps, std::back_inserter(conditions), [](const Step& step) {
      return step.kind != Step::Kind::Fact || step.source == Step::certain || step.source < Step::hypothesis;
    });
    for (Step& step : conditions) step.kind = step.kind == Step::Kind::Fact ? Step::Kind::Assume : step.kind;
    Term stays = terms_.both(trap, enclose(terms_, conditions, terms_.truth(true), ExprKind::Exists));
    Sequent closure = descent_.sequent;
    closure.path.resize(head_.before.path.size());
    closure.path.insert(closure.path.end(), conditions.begin(), conditions.end());
    closure.path.push_back({.kind = Step::Kind::Assume, .term = trap});
    closure.goal = measureAt(terms_, head_, stays, descent_.point);
    if (closure.goal == nullptr || !judge_.prove(closure, true).isSure()) return {};
    Sequent start = isLoop_ ? head_.entered : head_.before;
    start.goal = terms_.negation(isLoop_ ? measureAt(terms_, head_, stays, head_.entry) : stays);
    return described(judge_.refute(start),
                     isLoop_ ? "every turn of the loop leads to another" : "every call leads to another");
  }

private:
  Term isSamePoint() {
    Term same = terms_.truth(true);
    for (size_t i = 0; i < head_.point.arguments.size(); ++i)
      same = terms_.both(same, terms_.equal(descent_.point.arguments[i], head_.point.arguments[i]));
    for (const auto& [variable, value] : head_.point.state)
      same = terms_.both(same, terms_.equal(measureAt(terms_, head_, value, descent_.point), value));
    return same;
  }

  static Result described(Result result, std::string_view failure) {
    if (result.verdict != Verdict::Refuted) return {};
    result.counterexample.failure = failure;
    return result;
  }

  eval::Terms& terms_;
  const Head& head_;
  const Descent& descent_;
  const Judge& judge_;
  bool isLoop_;
};

Result refute(Knowledge& knowledge, const Head& head, const Descent& descent, List<Term> measures,
              const Judge& judge) {
  if (!descent.isCertain || descent.point.arguments.size() != head.point.arguments.size()) return {};
  Divergence divergence(knowledge, head, descent, judge);
  Result result = divergence.byRepetition();
  if (result.verdict != Verdict::Refuted) result = divergence.byTrap(knowledge.terms.truth(true));
  for (Term measure : measures) {
    if (result.verdict != Verdict::Refuted && !isStructural(*measure))
      result = divergence.byTrap(
          knowledge.terms.test(core::Builtin::IntLess, measure, knowledge.terms.integer(0)));
  }
  return result;
}

/// One formula for all the descents from a head.
Sequent formulaOf(Knowledge& knowledge, const Unit& unit, size_t cycle, const std::vector<Edge>& edges,
                  List<Term> measures, bool withFacts) {
  eval::Terms& terms = knowledge.terms;
  const Head& head = unit.cycles[cycle].head;
  Sequent sequent = head.before;
  for (const Edge& edge : edges) {
    if (edge.descent->from != cycle) continue;
    Sequent own = edge.descent->sequent;
    for (Term part : edge.proved) own.goal = terms.both(own.goal, part);
    if (!unit.cycles[cycle].ending->result.isProved()) {
      Term next = edge.to == cycle && !measures.empty()
                      ? measureAt(terms, head, measures[0], edge.descent->point)
                      : nullptr;
      own.goal = next != nullptr ? isLess(knowledge, next, measures[0]) : terms.truth(false);
    }
    own.path.erase(own.path.begin(), own.path.begin() + static_cast<std::ptrdiff_t>(head.before.path.size()));
    own = pruned(own, knowledge.natures.freeLocals, [&](size_t /*source*/) { return withFacts; });
    sequent.goal = terms.both(sequent.goal, terms.substitute(enclose(terms, own.path, own.goal), {}));
  }
  return sequent;
}

std::string whyUnknown(Knowledge& knowledge, const Unit& unit, const Head& head) {
  if (head.hint != nullptr)
    return fmt::format("the measure `{}` was not shown to fall and to stay above zero",
                       core::Printer(knowledge.program, unit.viewpoint).limitTo(200).expr(*head.hint));
  return fmt::format(
      "no measure was found that falls at each {}; `--@ decreases EXPR` before {} would give one",
      head.function.decl != nullptr ? "call" : "turn",
      head.function.decl != nullptr ? "the defining equation" : "the loop");
}

}  // namespace

Term measureAt(eval::Terms& terms, const Head& head, Term measure, const eval::Point& point) {
  if (point.arguments.size() != head.point.arguments.size()) return nullptr;
  eval::Substitution substitution;
  for (size_t i = 0; i < point.arguments.size(); ++i)
    terms.unify(head.point.arguments[i], point.arguments[i], substitution);
  for (const auto& [variable, value] : head.point.state) {
    const auto found = std::ranges::find(point.state, variable, &eval::State::value_type::first);
    if (found == point.state.end()) return nullptr;
    if (found->second != value) terms.unify(value, found->second, substitution);
  }
  return terms.substitute(measure, std::move(substitution));
}

void decideTermination(Knowledge& knowledge, Unit& unit, const Judge& judge) {
  std::vector<Edge> edges;
  for (const Descent& descent : unit.descents) {
    const auto callee = std::ranges::find(unit.cycles, descent.callee,
                                          [](const Unit::Cycle& cycle) { return cycle.head.function; });
    edges.push_back({&descent, descent.callee.decl == nullptr
                                   ? descent.from
                                   : static_cast<size_t>(callee - unit.cycles.begin())});
  }
  const bool isWhole = std::ranges::none_of(
      unit.obligations, [](const Obligation& obligation) { return obligation.kind == kinds::rest; });
  Search search(knowledge, unit, judge);
  const auto isFunction = [&](size_t cycle) { return unit.cycles[cycle].head.function.decl != nullptr; };
  std::optional<Edges> ofFunctions;
  for (size_t cycle = 0; cycle < unit.cycles.size(); ++cycle) {
    Obligation& ending = *unit.cycles[cycle].ending;
    if (ending.result.verdict != Verdict::Unknown) continue;
    if (!isWhole) {
      ending.result.reason = "not all of the definition could be examined";
      continue;
    }
    // The functions of a unit end together.
    Edges own;
    for (Edge& edge : edges) {
      if (isFunction(cycle) ? isFunction(edge.descent->from) : edge.descent->from == cycle)
        own.push_back(&edge);
    }
    if (isFunction(cycle) && !ofFunctions) ofFunctions = search.solve(own);
    const Edges left = isFunction(cycle) ? *ofFunctions : search.solve(own);
    const Head& head = unit.cycles[cycle].head;
    ending.result = {left.empty() ? Verdict::Proved : Verdict::Unknown};
    for (const Edge* edge : left.empty() ? own : Edges()) ending.result.support.add(edge->support);
    for (const Edge* edge : left) {
      if (judge.refute && ending.listed && ending.result.verdict == Verdict::Unknown &&
          edge->descent->from == cycle && edge->to == cycle)
        ending.result = refute(knowledge, head, *edge->descent, search.measuresOf(cycle), judge);
    }
    if (ending.result.verdict == Verdict::Unknown)
      ending.result.reason = search.failure().empty() ? whyUnknown(knowledge, unit, head) : search.failure();
    ending.sequent = formulaOf(knowledge, unit, cycle, edges, search.measuresOf(cycle), false);
    if (judge.state && ending.result.isProved())
      ending.result.script =
          judge.state(formulaOf(knowledge, unit, cycle, edges, search.measuresOf(cycle), true));
  }
}

}  // namespace rslc::smt
