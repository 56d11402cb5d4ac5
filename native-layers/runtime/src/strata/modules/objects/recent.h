// A call's hooks and rules ask for the same few objects again and again, so the call keeps the last that it found of
// each kind that is named often.
#pragma once

#include "strata/modules/objects/store.h"

namespace strata::objects {

/// All belong to a device, and so their records outlast any call that can name them.
inline constexpr std::array<Kind, std::tuple_size_v<decltype(CallContext::recentObjects)>> kRecentKinds{
    Kind::VkBuffer,   Kind::VkImage,          Kind::VkImageView,  Kind::VkDescriptorSet,
    Kind::VkPipeline, Kind::VkPipelineLayout, Kind::VkRenderPass, Kind::VkFramebuffer};

/// By kind, its place among those, or their number.
inline constexpr auto kRecentPlaces = [] {
  std::array<uint8_t, kKindCount + 1> places{};
  places.fill(kRecentKinds.size());
  for (size_t place = 0; place < kRecentKinds.size(); ++place) {
    places[static_cast<size_t>(kRecentKinds[place])] = static_cast<uint8_t>(place);
  }
  return places;
}();

[[gnu::always_inline]] inline void keepRecent(const CallContext& call, Kind kind, Object* object) {
  const size_t place = kRecentPlaces[static_cast<size_t>(kind)];
  if (place < kRecentKinds.size()) call.recentObjects[place] = object;
}

/// Null unless it was kept, still has that handle, and is not ambiguous.
[[gnu::always_inline]] inline Object* findRecent(const CallContext& call, Kind kind, uint64_t handle) {
  const size_t place = kRecentPlaces[static_cast<size_t>(kind)];
  Object* object = place < kRecentKinds.size() && handle != 0 ? call.recentObjects[place] : nullptr;
  const bool isIt =
      object != nullptr && object->handle() == handle && !object->ambiguous.load(std::memory_order_relaxed);
  return isIt ? object : nullptr;
}

/// Asks the call's store, and keeps the answer. Null also for an ambiguous handle.
Object* findAndKeep(const CallContext& call, Kind kind, uint64_t handle);

}  // namespace strata::objects
