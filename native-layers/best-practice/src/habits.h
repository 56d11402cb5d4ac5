// What a program does in every frame.
#pragma once

#include "advice.h"

namespace strata::practice {

enum class Habit : uint8_t { kIdleWait, kQueryWait, kPipelineCreation, kAllocation };

/// Advises once a frame, when this has also happened in each of the frames before.
void noteHabit(CallContext& call, Habit habit);

/// `work` is its number of draws, dispatches and transfers.
void noteSubmission(CallContext& call, uint64_t work);

}  // namespace strata::practice
