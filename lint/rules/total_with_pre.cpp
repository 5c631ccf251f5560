// A function that is declared with `->`, and has a precondition.
#include "lint/rules.h"

namespace rslc::lint {

void findTotalWithPre(Subject& subject) {
  for (const core::Definition* function : subject.functions()) {
    if (function->pre == nullptr || isTrue(*function->pre) || !isDeclaredTotal(subject.program, *function))
      continue;
    Diagnostic& warning =
        subject.report(function->span, Message::TotalWithPre, function->name).advise(Note::MakePartial);
    // An only arrow is the function's own, unless that is inside an abbreviation.
    const std::vector<Span> arrows =
        subject.tokensBetween(function->span, function->parameters[0]->span, Tok::Arrow);
    if (arrows.size() == 1 && function->parameters.size() == 1 && function->type == function->type->structure)
      warning.fix = {subject.respelled(arrows[0], Tok::PartialArrow)};
  }
}

}  // namespace rslc::lint
