rslc_library(eval
  SOURCES coverage.cpp tests.cpp
          values/budget.cpp values/collections.cpp values/enumerations.cpp values/lists.cpp values/maps.cpp
          values/numbers.cpp values/order.cpp values/rules.cpp values/sets.cpp values/show.cpp values/tree.cpp
          values/identity.cpp values/value.cpp
          plan/bounds.cpp plan/equations.cpp plan/goals.cpp plan/inner_searches.cpp plan/intervals.cpp
          plan/planner.cpp plan/ranges.cpp
          compile/assembler.cpp compile/calls.cpp compile/collections.cpp compile/compiler.cpp
          compile/conditions.cpp compile/control.cpp compile/definitions.cpp compile/explanations.cpp
          compile/expressions.cpp compile/inlining.cpp compile/known_types.cpp compile/library.cpp
          compile/liveness.cpp compile/mirrors.cpp
          compile/operators.cpp compile/patterns.cpp compile/processes.cpp compile/searches.cpp
          compile/subtypes.cpp compile/variables.cpp
          machine/hosting.cpp machine/interpreter.cpp machine/machine.cpp machine/operations.cpp machine/state.cpp
          machine/threads.cpp
          process/endings.cpp process/equivalence.cpp process/examining.cpp process/footprints.cpp
          process/memory.cpp
          process/outcomes.cpp process/places.cpp process/reduction.cpp process/scene.cpp process/schedule.cpp
          process/state_space.cpp process/system.cpp process/term_table.cpp process/tracer.cpp
          symbolic/calls.cpp symbolic/definitions.cpp symbolic/effects.cpp symbolic/expressions.cpp symbolic/loops.cpp
          symbolic/function_types.cpp symbolic/natures.cpp symbolic/returns.cpp symbolic/sequent.cpp symbolic/state.cpp symbolic/subtypes.cpp
          symbolic/symbolic.cpp symbolic/terms.cpp
          symbolic/rewrite_rules.cpp symbolic/run_axioms.cpp symbolic/run_calls.cpp symbolic/run_control.cpp
          symbolic/simplifier.cpp symbolic/simplify_collections.cpp symbolic/simplify_numbers.cpp
  USES rslc_core PkgConfig::GMP)
