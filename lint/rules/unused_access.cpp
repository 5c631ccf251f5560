// An access in the signature of a function that its definition never makes.
#include "core/accesses.h"
#include "core/print.h"
#include "lint/rules.h"

namespace rslc::lint {
namespace {

using core::Access;

/// A call of itself would vouch for all that it declares, and so is left out.
const core::Accesses* accessesMadeBy(core::Types& types, const core::Definition& function) {
  std::vector<Access> made;
  for (const Expr* text : textOf(function)) {
    forEachAccess(*text, [&](Access access, const Expr& origin) {
      const Expr& callee = *applicationOf(origin).callee;
      if (callee.kind != ExprKind::Value || callee.as<core::Reference>().ref != function.values[0]->self())
        made.push_back({access.mode, false, access.target});
    });
  }
  return types.accesses(std::move(made));
}

}  // namespace

void findUnusedAccess(Subject& subject) {
  for (const core::Definition* function : subject.functions()) {
    // An abbreviation may serve other functions too.
    if (function->body == nullptr || function->type != function->type->structure) continue;
    const core::Accesses* declared =
        accessesOfArrows(subject.program.types, function->type, function->parameters.size());
    if (declared == nullptr) continue;
    const core::Accesses* made = accessesMadeBy(subject.program.types, *function);
    core::Printer printer(subject.program, function->home);
    for (const Access& access : declared->items) {
      // `any` is written so as not to say which.
      if (access.target.decl == nullptr || covers(made, access)) continue;
      Diagnostic& warning = subject.report(function->span, Message::UnusedAccess, function->name,
                                           printer.accesses({&access, 1}));
      if (access.mode == core::Mode::Write && covers(made, {core::Mode::Read, false, access.target}))
        warning.advise(Note::OnlyReads, printer.name(access.target));
    }
  }
}

}  // namespace rslc::lint
