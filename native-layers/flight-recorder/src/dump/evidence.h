#pragma once

#include "dump/playback.h"
#include "track/recorder.h"

namespace strata::recorder {

/// Gathers what the ledger, and the checkpoints of a lost device, say of a stretch. It needs the ledger's lock.
Evidence gatherEvidence(const Recorder& recorder, const QueueLog& queue, const Submission& submission,
                        const Stretch& stretch);

}  // namespace strata::recorder
