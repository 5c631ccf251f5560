// A function that is declared with `-~->`, and has no precondition.
#include "lint/rules.h"

namespace rslc::lint {

void findPartialWithoutPre(Subject& subject) {
  for (const core::Definition* function : subject.functions()) {
    if (function->pre == nullptr && !isDeclaredTotal(subject.program, *function))
      subject.report(function->span, Message::PartialWithoutPre, function->name)
          .advise(Note::AddPreOrMakeTotal);
  }
}

}  // namespace rslc::lint
