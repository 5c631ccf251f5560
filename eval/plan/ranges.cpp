#include "eval/plan/ranges.h"

#include "eval/plan/planner.h"

namespace rslc::eval {

bool hasRange(core::Program& program, core::FreeLocals& freeLocals, const core::Binder& comprehension,
              const core::Place* at) {
  Problem problem(program, freeLocals);
  Environment& environment = problem.environmentAt(at);
  std::vector<Variable*> variables;
  for (const core::Typing& typing : comprehension.typings)
    problem.declare(*typing.binding, program.view(at, typing.type), environment, variables);
  Goals goals;
  problem.addConjuncts({comprehension.operands[0], &environment}, true, Goal::Origin::Written, goals);
  return planSearch(problem, variables, std::move(goals)).plan.has_value();
}

}  // namespace rslc::eval
