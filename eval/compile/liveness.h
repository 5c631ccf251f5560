// Finds where each register's value, and each field of it, is used for the last time.
#pragma once

#include "eval/machine/code.h"

namespace rslc::eval {

/// Whether the next instruction can run after this one.
bool fallsThrough(Op op);

/// Sets Instruction::dying.
void markLastUses(Code& code);

FrameShape shapeOf(const Code& code, const Instruction* at);

}  // namespace rslc::eval
