#pragma once

#include <cstddef>
#include <cstdint>

namespace strata::queues {

/// One batch on one queue: the queue's number in the top byte, and below it a count of its batches. Points of one queue
/// compare in submission order. 0 is nowhere, and never pending.
using Point = uint64_t;

inline constexpr unsigned kLaneShift = 56;
inline constexpr size_t kLaneCount = 256;

constexpr size_t laneOf(Point point) { return point >> kLaneShift; }

}  // namespace strata::queues
