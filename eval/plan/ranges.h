// Whether the planner would find a range, for those who need no plan.
#pragma once

#include "core/free_locals.h"
#include "core/program.h"

namespace rslc::eval {

/// The comprehension was written at the place of which `at` is an instance.
bool hasRange(core::Program& program, core::FreeLocals& freeLocals, const core::Binder& comprehension,
              const core::Place* at);

}  // namespace rslc::eval
