// The words of the two buffers that rewritten shaders share with the layer.
#pragma once

#include <cstdint>

namespace strata::probes {

/// One for the device: a ring with an entry for each invocation that has news, and then the counters of coverage.
namespace log {
inline constexpr uint32_t kBinding = 0;
/// Shaders write a row of words at a time.
inline constexpr uint32_t kRowWords = 4;
/// How many entries have ever been begun.
inline constexpr uint32_t kCount = 0;
inline constexpr uint32_t kFirstEntry = kRowWords;
inline constexpr uint32_t kEntries = 1 << 12;

/// `kLogged` is what the slot held before. A fragment's coordinates are floats. `kNumber` is the entry's place in the
/// count, plus 1, and is written last.
enum EntryWord : uint32_t { kRecording, kAction, kLane, kLogged, kX, kY, kZ, kNumber, kFirstFault };
/// A row of an entry. The site is 0 where there is no fault, and the mark is its bit in the slot's `kLogged`.
enum FaultWord : uint32_t { kSite, kFirst, kSecond, kMark };
/// An invocation has so many variables for faults, which the checks take in turn. A shader with fewer checks writes
/// fewer rows.
inline constexpr uint32_t kKeptFaults = 8;
inline constexpr uint32_t kEntryRows = kFirstFault / kRowWords + kKeptFaults;
inline constexpr uint32_t kEntryWords = kEntryRows * kRowWords;

inline constexpr uint32_t kFirstCounter = kFirstEntry + kEntries * kEntryWords;
inline constexpr uint32_t kCounters = 1 << 20;
}  // namespace log

/// One for each draw or dispatch. The fragment shader has lane 1, and any other lane 0.
namespace slot {
inline constexpr uint32_t kBinding = 1;
inline constexpr uint32_t kRecording = 0;
inline constexpr uint32_t kAction = 1;
/// For each lane, a bit for the checks that have been logged, so that a million invocations log one fault.
inline constexpr uint32_t kLogged = 2;
/// What the shaders need to know of the bound descriptors, the two lanes in turn.
inline constexpr uint32_t kFirstFact = 4;
inline constexpr uint32_t kMostWords = 256;
inline constexpr uint32_t kMostFacts = (kMostWords - kFirstFact) / 2;
inline constexpr uint32_t kUnknown = UINT32_MAX;
}  // namespace slot

}  // namespace strata::probes
