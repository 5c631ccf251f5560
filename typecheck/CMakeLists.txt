rslc_library(typecheck
  SOURCES access_rules.cpp applications.cpp binders.cpp checker.cpp clashes.cpp classes.cpp coercion.cpp
          collections.cpp context.cpp declarations.cpp definitions.cpp expressions.cpp hints.cpp
          implementation.cpp
          lookup.cpp modules.cpp objects.cpp operators.cpp overloading.cpp patterns.cpp prompt.cpp references.cpp scope.cpp
          settling.cpp specification.cpp statements.cpp systems.cpp theories.cpp type_exprs.cpp type_order.cpp
          undefined.cpp
  USES rslc_parser rslc_core)
