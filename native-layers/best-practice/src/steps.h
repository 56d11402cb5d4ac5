// What a recording keeps of its commands, to be played back at each submission.
#pragma once

#include <variant>

#include "stages.h"
#include "strata/modules/objects/tracked.h"
#include "strata/modules/rules/advice.h"
#include "vk/chain.h"

namespace strata::practice {

using objects::Ref;

struct Work {
  Stage stage;
};

struct EventUse {
  enum class Kind : uint8_t { kSet, kReset, kWait };

  Kind kind;
  Stages stages;
  Ref<VkEvent> event;
};

/// The counts may reach past the image's end.
struct Subresources {
  Ref<VkImage> image;
  uint32_t firstLevel = 0;
  uint32_t levels = 0;
  uint32_t firstLayer = 0;
  uint32_t layers = 0;
};

struct ImageUse {
  enum class Kind : uint8_t { kOther, kClearCommand, kLoadOpClear, kLoadOpLoad, kStore };

  Kind kind;
  Subresources range;
  /// Of a pass.
  VkRect2D area{};
};

struct SetUse {
  Ref<VkDescriptorSet> set;
};

/// Work that may have read any image.
struct UnknownUse {};

struct BufferPlace {
  Ref<VkBuffer> buffer;
  VkDeviceSize offset = 0;
};

/// To a buffer that may hold indices or the arguments of draws.
struct BufferWrite {
  enum class Source : uint8_t { kUnknown, kBuffer, kPattern, kRecording };

  Source source;
  BufferPlace to;
  VkDeviceSize size;
  /// For kPattern its offset is the pattern, and for kRecording a place in `Recording::data`.
  BufferPlace from;
};

struct IndexBinding {
  BufferPlace place;
  /// 0 unless a buffer is bound.
  uint8_t bytesPerIndex = 0;
  bool restarts = false;
};

struct IndexedDraw {
  IndexBinding indices;
  uint32_t first;
  uint32_t count;
  uint32_t instances;
};

/// A draw's part in a depth pre-pass.
enum DepthRole : uint8_t { kNoRole, kDepthOnly, kDepthEqual };

struct IndirectDraws {
  BufferPlace arguments;
  /// Without a buffer, there are `most` draws.
  BufferPlace count;
  uint32_t most;
  uint32_t stride;
  bool isIndexed;
  DepthRole role;
  IndexBinding indices;
};

/// The large draws of a pass.
struct DepthDraws {
  void add(DepthRole role, uint64_t count, uint64_t vertices) {
    draws[role] += count;
    if (role == kDepthOnly) depthOnlyVertices += vertices;
  }

  void add(const DepthDraws& other) {
    add(kDepthOnly, other.draws[kDepthOnly], other.depthOnlyVertices);
    add(kDepthEqual, other.draws[kDepthEqual], 0);
  }

  bool makePrePass(int64_t needed) const {
    return std::min(draws[kDepthOnly], draws[kDepthEqual]) >= static_cast<uint64_t>(needed);
  }

  std::string describe() const;

  std::array<uint64_t, 3> draws{};
  uint64_t depthOnlyVertices = 0;
};

/// The end of a pass that has indirect draws.
struct PassEnd {
  /// False if the pass cannot be a pre-pass, or its direct draws have made it one already.
  bool isUndecided;
  DepthDraws direct;
};

/// Advice that was given when the command was recorded, and whose cost comes with each execution.
struct RecurringCost {
  const rules::Advice* advice;
  uint64_t cost;
  /// The message has counted the first submission.
  bool firstIsCounted = true;
};

using Action = std::variant<Work, Dependency, EventUse, ImageUse, SetUse, UnknownUse, BufferWrite, IndexedDraw,
                            IndirectDraws, PassEnd, RecurringCost>;

struct Step {
  Command command;
  /// In the command buffer's `LabelLog`.
  uint32_t labelPosition;
  Action action;
};

inline uint64_t usageOf(const objects::Tracked<VkBuffer>& buffer) {
#ifdef VK_KHR_maintenance5
  if (const auto* wider = findInChain<VkBufferUsageFlags2CreateInfoKHR>(buffer.info.pNext)) return wider->usage;
#endif
  return buffer.info.usage;
}

template <typename Handle>
Ref<Handle> refTo(const CallContext& call, Handle handle) {
  return Ref<Handle>(objects::findSure(objects::storeOf(call), handle));
}

}  // namespace strata::practice
