#include "lint/lint.h"

#include <array>

#include "lint/rules.h"

namespace rslc::lint {
namespace {

struct Rule {
  std::string_view code;
  void (*find)(Subject&);
};

constexpr std::array rules = {
    Rule{"all-conjunction", findAllConjunction},
    Rule{"exists-implies", findExistsImplies},
    Rule{"misleading-precedence", findMisleadingPrecedence},
    Rule{"missing-branch", findMissingBranch},
    Rule{"partial-without-pre", findPartialWithoutPre},
    Rule{"pattern-shadows", findPatternShadows},
    Rule{"repeated-key", findRepeatedKey},
    Rule{"self-comparison", findSelfComparison},
    Rule{"shared-variable", findSharedVariable},
    Rule{"total-with-pre", findTotalWithPre},
    Rule{"unreachable-branch", findUnreachableBranch},
    Rule{"unused-access", findUnusedAccess},
    Rule{"unused-context", findUnusedContext},
    Rule{"unused-definition", findUnusedDefinition},
    Rule{"unused-name", findUnusedName},
};

}  // namespace

void lint(Specification& specification, const Levels& levels, const FileFilter& isWanted,
          Diagnostics& diagnostics) {
  Subject subject(specification, isWanted, diagnostics);
  for (const Rule& rule : rules) {
    if (levels.of(rule.code) != Action::Allow) rule.find(subject);
  }
}

}  // namespace rslc::lint
