// A name inside a pattern always binds, even if it is that of a constructor or a constant.
#include "lint/rules.h"

namespace rslc::lint {

void findPatternShadows(Subject& subject) {
  for (const auto [local, constant] : subject.observations.shadowings) {
    const bool isConstructor = constant->role == core::Value::Role::Constructor;
    if (!subject.covers(local->span) || local->type->is(core::TypeKind::Function)) continue;
    subject
        .report(local->span, Message::PatternShadows, local->name, isConstructor ? "constructor" : "constant")
        .note(constant->span, Note::DefinedHere, local->name)
        .advise(Note::CompareInPattern, local->name)
        .fix = {{local->span, fmt::format("={}", local->name)}};
  }
}

}  // namespace rslc::lint
