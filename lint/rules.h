// The rules. Each has a file in rules/, and the code in base/messages.def that its name spells.
#pragma once

#include "lint/subject.h"

namespace rslc::lint {

void findAllConjunction(Subject& subject);
void findExistsImplies(Subject& subject);
void findMisleadingPrecedence(Subject& subject);
void findMissingBranch(Subject& subject);
void findPartialWithoutPre(Subject& subject);
void findPatternShadows(Subject& subject);
void findRepeatedKey(Subject& subject);
void findSelfComparison(Subject& subject);
void findSharedVariable(Subject& subject);
void findTotalWithPre(Subject& subject);
void findUnreachableBranch(Subject& subject);
void findUnusedAccess(Subject& subject);
void findUnusedContext(Subject& subject);
void findUnusedDefinition(Subject& subject);
void findUnusedName(Subject& subject);

}  // namespace rslc::lint
