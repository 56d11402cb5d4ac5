#pragma once

#include <memory>

#include "track/marker_memory.h"
#include "vk/deep_copy.h"

namespace strata::recorder {

/// One item of a recording. Its content follows it in memory.
struct alignas(Arena::kAlignment) Entry {
  /// The content is the command's parameters, a `Mark`, or a `SecondaryCall`.
  enum class Kind : uint8_t { kCommand, kMark, kSecondary };

  Entry* next;
  Kind kind;
  Command command;
  StructId type;

  const void* content() const { return this + 1; }

  template <typename T>
  const T& as() const {
    return *static_cast<const T*>(content());
  }

  /// Null for another command.
  template <typename Parameters>
  const Parameters* parametersOf() const {
    return type == kStructId<Parameters> ? &as<Parameters>() : nullptr;
  }
};

/// A place between two commands, at which the device reports that it has got there.
struct Mark {
  /// From 1 in each recording.
  uint32_t number;
  /// If not, it is only a checkpoint.
  bool inMemory;
};

struct Recording;

struct SecondaryCall {
  const Recording* recording;
  /// The caller's mark that follows its reset of the secondary's slot, or 0.
  uint32_t resetMark;
};

/// What one command buffer held between a begin and an end. Submissions and callers share it, so it outlives a reset.
struct Recording {
  Recording(MarkerMemory& slots, VkCommandBuffer buffer) : memory(slots), handle(buffer) {}
  Recording(const Recording&) = delete;
  Recording& operator=(const Recording&) = delete;
  ~Recording() {
    if (slot) memory.giveBack(slot);
  }

  struct Facts {
    bool ended = false;
    bool simultaneous = false;
    /// It, or a secondary of it, may be pending twice.
    bool repeatable = false;
    /// Without action commands, it may lie between the parts of a suspended pass.
    bool acts = false;
    bool resumes = false;
    bool endsSuspended = false;
    uint32_t marks = 0;
  };

  Arena arena;
  /// Its `next` is the first entry.
  Entry head{};
  Facts facts;
  std::vector<std::shared_ptr<const Recording>> secondaries;
  MarkerMemory& memory;
  VkCommandBuffer handle;
  /// Holds the number of the last mark that was passed.
  Slot slot;
};

}  // namespace strata::recorder
