#include "eval/process/outcomes.h"

#include <algorithm>
#include <set>

#include "core/dependencies.h"
#include "eval/process/state_space.h"
#include "eval/process/tracer.h"

namespace rslc::eval {
namespace {

using Ending = StateSpace::Ending;

/// The reduction keeps a shortest way to each end, but not to a fault, which may come before the other
/// processes have ended. So many states are searched again for that.
constexpr size_t statesForShortest = 200'000;

class Explorer {
public:
  Explorer(Machine& machine, const Code& code, bool isBoolean, bool reduces, Outcomes& found)
      : system_(machine, Machine::Choices::Every),
        closure_(objectOf(Kind::Closure, code.asValue())),
        isBoolean_(isBoolean),
        reduces_(reduces),
        found_(found) {
    reduces ? system_.memory.footprints.learn() : system_.memory.footprints.giveUp();
  }

  void run(bool headsAreFixed) {
    system_.memory.places.headsAreFixed = headsAreFixed;
    const Limits limits = system_.machine.limits();
    StateSpace space = newSpace();
    space.search({.reduces = reduces_, .mostStates = limits.states});
    found_.states = space.size();
    // What has been found is reported even if the search has used up its budget.
    const Limits further{.steps = limits.steps, .megabytes = 2 * limits.megabytes};
    const Budget budget(further);
    gather(space);
    if (space.limit) throw Stop(*space.limit);
  }

private:
  StateSpace newSpace() {
    return {system_, [this] { return system_.start(closure_); }};
  }

  /// The system is left showing the last state.
  Tracer follow(StateSpace& space, const std::vector<StateId>& path) {
    Tracer tracer(system_);
    for (size_t i = 1; i < path.size(); ++i) {
      if (const std::optional<Move> move = space.moveBetween(path[i - 1], path[i])) tracer.record(*move);
    }
    system_.show(space[path.back()]);
    return tracer;
  }

  bool isFault(Spot spot) { return system_.failureAt(spot).kind == Outcome::Kind::Fault; }

  void gather(StateSpace& space) {
    std::set<Value, Ascending> values;
    std::optional<StateId> fault;
    for (StateId state = 0; state < space.size(); ++state) {
      const Ending ending = space.endingOf(state);
      if (ending == Ending::Done) {
        const Value& value = valueIn(valueIn(space[state]));
        if (values.insert(value).second && isBoolean_ && !value.isTrue())
          found_.falsehood = follow(space, space.pathTo(state)).trace();
      } else if (ending == Ending::Stuck && !found_.deadlock) {
        found_.deadlock = follow(space, space.pathTo(state)).deadlock();
      } else if (ending == Ending::Failed && !(fault && found_.open)) {
        system_.show(space[state]);
        if (isFault(system_.scene.failure())) {
          fault = fault.value_or(state);
        } else if (!found_.open) {
          found_.open = follow(space, space.pathTo(state)).failure();
        }
      }
    }
    found_.values.assign(values.begin(), values.end());
    fault ? traceFault(space, *fault) : findCycle(space);
  }

  void traceFault(StateSpace& space, StateId state) {
    const std::vector<StateId> path = space.pathTo(state);
    found_.chaos = follow(space, path).failure();
    if (!reduces_ || path.size() <= 2) return;
    StateSpace whole = newSpace();
    whole.search({.isWanted = [&](Spot spot) { return isFault(spot); }, .mostStates = statesForShortest});
    if (!whole.limit && whole.endingOf(whole.size() - 1) == Ending::Failed)
      found_.chaos = follow(whole, whole.pathTo(whole.size() - 1)).failure();
  }

  // Of the ways into a cycle and round it, this takes one that goes back as soon as it can.
  void findCycle(StateSpace& space) {
    const std::vector<bool> diverges = space.divergences();
    if (diverges.empty() || !diverges[0]) return;
    std::vector<StateId> path = {0};
    std::unordered_map<StateId, size_t> visited;
    while (visited.try_emplace(path.back(), path.size()).second) {
      StateId next = UINT32_MAX;
      for (const auto [target, label] : space.edgesOf(path.back())) {
        if (target < space.size() && diverges[target]) next = std::min(next, target);
      }
      path.push_back(next);
    }
    found_.chaos = follow(space, path).divergence(path.size() - visited[path.back()]);
  }

  System system_;
  Value closure_;
  bool isBoolean_;
  bool reduces_;
  Outcomes& found_;
};

/// Whether `hd` of a set or map may go into a constant or an initial value that the expression uses.
bool constantTakesHead(core::Program& program, const core::Expr& expr, const core::Place* at) {
  const auto takesHead = [](core::Ref node) {
    bool found = false;
    for (const core::Expr* text : textOf(*node.decl)) {
      forEachSubexpression(*text, [&](const core::Expr& part) {
        found = found || (part.kind == core::ExprKind::Builtin &&
                          (part.builtin == core::Builtin::SetHead || part.builtin == core::Builtin::MapHead));
      });
    }
    return found;
  };
  core::Dependencies uses(program, core::Dependencies::Through::Everything);
  core::Dependencies::Memo takers;
  core::Dependencies::Memo constants;
  std::vector<core::Ref> used;
  uses.collect(at, &expr, used);
  const auto isSuchConstant = [&](core::Ref node) {
    const bool isConstant =
        node.decl->kind == core::DeclKind::Variable || (node.decl->kind == core::DeclKind::Definition &&
                                                        node.decl->as<core::Definition>().parameters.empty());
    return isConstant && uses.reaches(node, takers, takesHead);
  };
  return !uses.findFrom(used, constants, isSuchConstant).empty();
}

}  // namespace

Outcomes outcomesOf(Machine& machine, const core::Expr& expr, const core::Place* at, const std::string& name,
                    bool reduces) {
  Outcomes found{};
  const Code& code = machine.prepare(expr, at, {}, name);
  const bool headsAreFixed = constantTakesHead(machine.library().program, expr, at);
  Outcome whole = machine.attempt(
      [&] {
        Explorer(machine, code, expr.type->is(core::TypeKind::Bool), reduces, found).run(headsAreFixed);
        return Value();
      },
      expr.span);
  found.approximate = whole.approximate;
  if (whole.kind != Outcome::Kind::Value) found.open = std::move(whole);
  return found;
}

}  // namespace rslc::eval
