rslc_library(smt
  SOURCES axioms.cpp generator.cpp implementation.cpp knowledge.cpp obligation.cpp variant_laws.cpp
          encode_collections.cpp encode_comprehensions.cpp encode_definitions.cpp encoder.cpp script.cpp sorts.cpp
          theories.cpp z3_process.cpp
          induction.cpp measure_guesses.cpp measures.cpp termination.cpp trails.cpp unfolding.cpp witnesses.cpp
          sampler.cpp search.cpp suggestion.cpp trial_model.cpp value_parts.cpp
          attempts.cpp bases.cpp claims.cpp consistency.cpp crew.cpp examples.cpp process_claims.cpp prover.cpp
          refutations.cpp worker.cpp
          running/agreed_model.cpp running/calculator.cpp running/inquiry.cpp running/navigator.cpp running/paths.cpp
          running/path_tests.cpp running/resources.cpp running/session.cpp running/session_state.cpp running/solutions.cpp
  USES rslc_eval Threads::Threads)
