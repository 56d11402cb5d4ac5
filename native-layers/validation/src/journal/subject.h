#pragma once

#include <string>

#include "journal/runs.h"
#include "strata/modules/objects/tracked.h"

namespace strata::journal {

/// Agrees with everything. Real states are smaller.
inline constexpr uint32_t kUnknown = 0x7fffffff;

/// How an object is divided into parts. With a size of 0 it is not followed.
struct Parts {
  uint32_t size = 0;
  /// For the subject's own use.
  uint32_t detail = 0;
};

/// A part whose state is not the one that a command needs.
struct Mismatch {
  uint32_t index;
  uint32_t wanted;
  uint32_t found;
};

/// A type of object whose parts each have a state that recorded commands need and change: images, and query pools.
struct Subject {
  VkObjectType type;
  /// What messages call the object.
  const char* role;
  Parts (*partsOf)(Device& device, const objects::Object& object);
  uint32_t (*initialState)(const objects::Object& object);
  /// The first part of the span for which a state does not serve for another, or else its end.
  uint32_t (*firstMismatch)(Parts parts, Span span, uint32_t wanted, uint32_t found);
  /// The first for which no state at all serves for both, or else its end.
  uint32_t (*firstConflict)(Parts parts, Span span, uint32_t one, uint32_t other);
  std::string (*describe)(const objects::Object& object, Parts parts, const Mismatch& mismatch);
};

}  // namespace strata::journal
