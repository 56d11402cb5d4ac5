// The words of the two buffers that rewritten shaders share with the layer.
#pragma once

#include <cstdint>

namespace strata::probes {

/// Binding 0, one for the device: a ring of faults, and then the counters of coverage.
namespace log {
/// How many faults have ever been begun.
inline constexpr uint32_t kCount = 0;
inline constexpr uint32_t kFirstFault = 1;
inline constexpr uint32_t kFaults = 1 << 14;

/// `kNumber` is its place in the count, plus 1, and is written last.
enum Word : uint32_t { kNumber, kRecording, kAction, kLane, kSite, kFirst, kSecond, kX, kY, kZ, kFaultWords };

inline constexpr uint32_t kFirstCounter = kFirstFault + kFaults * kFaultWords;
inline constexpr uint32_t kCounters = 1 << 20;
}  // namespace log

/// Binding 1, one for each draw or dispatch. The fragment shader has lane 1, and any other lane 0.
namespace slot {
inline constexpr uint32_t kRecording = 0;
inline constexpr uint32_t kAction = 1;
/// For each lane, a bit for the sites that have been logged, so that a million invocations log one fault.
inline constexpr uint32_t kLogged = 2;
/// What the shaders need to know of the bound descriptors, the two lanes in turn.
inline constexpr uint32_t kFirstFact = 4;
inline constexpr uint32_t kMostWords = 256;
inline constexpr uint32_t kMostFacts = (kMostWords - kFirstFact) / 2;
inline constexpr uint32_t kUnknown = UINT32_MAX;
}  // namespace slot

}  // namespace strata::probes
