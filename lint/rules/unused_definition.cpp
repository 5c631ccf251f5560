// A definition that is hidden from the outside, and not used inside.
#include "lint/rules.h"

namespace rslc::lint {
namespace {

/// The name of a variant, a constructor or a destructor cannot go while the others are needed.
bool standsAlone(const core::Decl& decl) {
  if (decl.kind == core::DeclKind::Value) return !decl.as<core::Value>().isOfVariant();
  return decl.kind != core::DeclKind::Sort || decl.as<core::Sort>().constructors.empty();
}

}  // namespace

void findUnusedDefinition(Subject& subject) {
  for (const core::Decl* hidden : subject.observations.hidden) {
    if (subject.covers(hidden->span) && standsAlone(*hidden) && !subject.observations.isUsed(hidden->span))
      subject.report(hidden->span, Message::UnusedDefinition, hidden->name);
  }
}

}  // namespace rslc::lint
