// Session: paths. The expression is run once for each, with a guide that takes one way at every branch.
#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"
#include "core/print.h"
#include "smt/running/evaluators.h"
#include "smt/running/path_tests.h"

namespace rslc::smt {

using core::Ref;
using core::TypeKind;
using eval::Symbolic;

class Session::PathFinder {
public:
  PathFinder(Session& session, const core::Expr& expr, eval::Machine& machine, List<Ref> unknowns,
             bool asTests)
      : session_(session),
        shared_(session.resources()),
        terms_(shared_.knowledge.terms),
        printer_(session.program_, session.at_),
        expr_(expr),
        machine_(machine),
        unknowns_(unknowns),
        asTests_(asTests) {}

  Paths findAll() {
    Paths found{{}, true};
    for (std::vector<Navigator::Route> pending(1); !pending.empty();) {
      if (found.paths.size() == session_.options_.mostPaths || session_.options_.limits.interrupted())
        return {std::move(found.paths), false};
      Navigator navigator(shared_, &pending.back());
      pending.pop_back();
      if (std::optional<Path> path = follow(navigator)) found.paths.push_back(std::move(*path));
      std::ranges::move(navigator.others, std::back_inserter(pending));
    }
    return found;
  }

private:
  std::string textOf(const Symbolic& symbolic, Term term) {
    const std::string text = session_.textOf(symbolic.sequent(term));
    return text.empty() ? "(a term of what has no name here)" : text;
  }

  /// A bound takes the place of a looser one before it.
  Term conditionOf(List<Step> steps) {
    const auto isBound = [](Term term) {
      return term->kind == core::ExprKind::Builtin && infoOf(term->builtin).left == core::Form::Int &&
             eval::integerOf(*term->operands.back());
    };
    std::vector<Term> conjuncts;
    for (const Step& step : steps) {
      if (step.kind != Step::Kind::Assume) continue;
      const auto looser = std::ranges::find_if(conjuncts, [&](Term earlier) {
        return isBound(earlier) && isBound(step.term) && earlier->builtin == step.term->builtin &&
               eval::areSame((*earlier)[0], (*step.term)[0]) &&
               isTrue(*shared_.simplifier.simplified(
                   terms_.test(earlier->builtin, step.term->operands[1], earlier->operands[1])));
      });
      (looser != conjuncts.end() ? *looser : conjuncts.emplace_back()) = step.term;
    }
    Term all = terms_.truth(true);
    for (size_t i = conjuncts.size(); i-- > 0;) all = terms_.both(conjuncts[i], all);
    return all;
  }

  /// Nothing if the path turns out not to be feasible.
  std::optional<Path> follow(Navigator& navigator) {
    Symbolic symbolic = *session_.evaluators_->latest;
    symbolic.follow(&navigator, session_.at_);
    const size_t assumed = symbolic.sequent(nullptr).path.size();
    Path path{.span = expr_.span};
    eval::State start;
    Term result = terms_.unit();
    const auto end = [&](Path::End how, Span span, std::string words) {
      path = {.end = how, .result = std::move(words), .span = span.known() ? span : expr_.span};
    };
    try {
      session_.load(symbolic, expr_, machine_);
      start = symbolic.state();
      result = symbolic.evaluate(expr_);
      path.result = textOf(symbolic, result);
    } catch (const eval::Failure& failure) {
      end(Path::End::Fault, failure.condition.span, explanationOf(failure));
    } catch (const eval::Cutoff& bound) {
      end(Path::End::Bound, bound.span, explanationOf(bound, navigator.unroll));
    } catch (const eval::Unsupported& problem) {
      end(Path::End::Open, problem.span, problem.reason);
    }
    Sequent sequent = symbolic.sequent(result);
    path.condition = textOf(symbolic, conditionOf(List<Step>(sequent.path).subspan(assumed)));
    if (!navigator.doubts.empty()) path.doubt = navigator.doubts[0].text;
    std::vector<Named> inputs;
    std::vector<Named> outputs;
    for (const Ref unknown : unknowns_) inputs.push_back({printer_.name(unknown), terms_.reference(unknown)});
    for (size_t i = 0; i < start.size(); ++i) {
      const auto& [variable, first] = start[i];
      if (shared_.knowledge.natures.effects.isMadeUp(variable)) continue;
      if (variable.decl->as<core::Variable>().initial == nullptr)
        inputs.push_back({printer_.name(variable), first, true});
      if (Term last = symbolic.state()[i].second;
          path.end == Path::End::Value && !eval::areSame(*first, *last)) {
        outputs.push_back({printer_.name(variable), last, true});
        path.state.emplace_back(outputs.back().name, textOf(symbolic, last));
      }
    }
    addExample(sequent, inputs, outputs, path);
    sequent.goal = terms_.truth(false);
    if (!path.hasExample && shared_.inquiry.holds(sequent, Attempts::Zeal::Utmost)) return std::nullopt;
    return path;
  }

  /// A test sees more of a quantifier or a comprehension if its collections have some members.
  std::optional<Example> exampleOf(const Sequent& sequent, List<Named> inputs) {
    for (int64_t least = asTests_ ? 2 : 0; least > 0; --least) {
      Sequent fuller = sequent;
      for (const Named& input : inputs) {
        if (input.term->type->isCollection() && !input.term->type->is(TypeKind::Array))
          fuller.path.push_back({.kind = Step::Kind::Assume,
                                 .term = terms_.test(core::Builtin::IntAtLeast, terms_.sizeOf(input.term),
                                                     terms_.integer(least))});
      }
      if (fuller.path.size() == sequent.path.size()) break;
      if (std::optional<Example> example = shared_.inquiry.exampleOf(fuller, false)) return example;
    }
    return shared_.inquiry.exampleOf(sequent, true);
  }

  /// The name of something underspecified that the path needs, and that no test case can give a value to.
  std::string otherUnknownIn(Sequent sequent) {
    sequent.path.erase(sequent.path.begin(),
                       sequent.path.begin() + static_cast<std::ptrdiff_t>(shared_.assumed.path.size()));
    core::Dependencies::Memo memo;
    const std::vector<Ref> others =
        shared_.knowledge.natures.calls.findFrom(shared_.knowledge.usedBy(sequent), memo, [&](Ref node) {
          return node.decl->kind == core::DeclKind::Definition &&
                 node.decl->as<core::Definition>().body == nullptr &&
                 std::ranges::count(unknowns_, node, core::ownerOf) == 0;
        });
    return others.empty()
               ? ""
               : printer_.name({others[0].place, others[0].decl->as<core::Definition>().values[0]});
  }

  void addExample(Sequent sequent, List<Named> inputs, List<Named> outputs, Path& path) {
    Term result = sequent.goal;
    std::vector<Term> observed = {result, terms_.unit()};
    for (const List<Named> some : {inputs, outputs})
      std::ranges::transform(some, std::back_inserter(observed), &Named::term);
    sequent.goal = terms_.make.tuple({}, observed);
    const std::optional<Example> example = exampleOf(sequent, inputs);
    path.hasExample = example.has_value();
    path.whyNoTest = "no example was found";
    if (!example) return;
    path.example = example->values;
    std::ranges::stable_sort(path.example, {}, [&](const auto& pair) {
      return std::ranges::find(inputs, pair.first, &Named::name) - inputs.begin();
    });
    path.whyNoTest = "its example cannot be written";
    if (example->result == nullptr) return;
    const List<Term> values = example->result->operands;
    if (path.end == Path::End::Value && !shared_.simplifier.isValue(result))
      path.exampleResult = printer_.expr(*values[0]);
    if (const std::string other = otherUnknownIn(sequent); !other.empty()) {
      path.whyNoTest = fmt::format(
          "it depends on `{}`, which has no explicit definition; `--set` can give one to a constant", other);
      return;
    }
    path.whyNoTest = path.result;
    if (asTests_ && path.end == Path::End::Value)
      path.tests = testsOf(terms_, expr_, session_.at_, inputs, outputs, values);
  }

  Session& session_;
  Resources& shared_;
  eval::Terms& terms_;
  core::Printer printer_;
  const core::Expr& expr_;
  eval::Machine& machine_;
  List<Ref> unknowns_;
  bool asTests_;
};

Paths Session::pathsThrough(const core::Expr& expr, const core::Place* at, eval::Machine& machine,
                            List<Ref> unknowns, bool asTests, Diagnostics& diagnostics) {
  enter(at);
  Paths paths =
      contradictionIn(expr) ? Paths{{}, true} : PathFinder(*this, expr, machine, unknowns, asTests).findAll();
  reportContradictions(diagnostics);
  return paths;
}

}  // namespace rslc::smt
