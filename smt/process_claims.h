// Claims about processes, which no formula states. The machine decides them, in every state of their
// variables.
#pragma once

#include "smt/knowledge.h"

namespace rslc::smt {

/// Whether the axiom has an `is` or `post`, and reaches a channel, a combinator, a choice or what has no
/// value.
bool isAboutProcesses(Knowledge& knowledge, core::Ref axiom);
/// Whether it has a choice or a parallel composition, of which its formula keeps too little to be shown.
bool hasCombinators(Knowledge& knowledge, core::Ref axiom);

Result decideByExploring(Knowledge& knowledge, core::Ref axiom);

}  // namespace rslc::smt
