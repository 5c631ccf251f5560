rslc_library(lint
  SOURCES levels.cpp likeness.cpp lint.cpp matching.cpp subject.cpp
          rules/all_conjunction.cpp rules/exists_implies.cpp rules/misleading_precedence.cpp rules/missing_branch.cpp
          rules/partial_without_pre.cpp rules/pattern_shadows.cpp rules/repeated_key.cpp rules/self_comparison.cpp
          rules/shared_variable.cpp rules/total_with_pre.cpp rules/unreachable_branch.cpp rules/unused_access.cpp
          rules/unused_context.cpp rules/unused_definition.cpp rules/unused_name.cpp
  USES rslc_typecheck)
