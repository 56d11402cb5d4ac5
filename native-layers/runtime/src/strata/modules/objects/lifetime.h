// What the generated hooks do when a call makes, fetches or destroys objects.
#pragma once

#include <algorithm>
#include <span>

#include "strata/modules/objects/table.h"
#include "strata/modules/objects/tracked.h"
#include "vk/deep_copy.h"

namespace strata::objects {

struct Origin {
  template <typename Parent>
  Origin(Parent handle, bool fetched, const VkAllocationCallbacks* allocator = nullptr)
      : parent(handleValue(handle)),
        parentKind(kKind<Parent>),
        retrieved(fetched),
        hasAllocator(allocator != nullptr) {}

  uint64_t parent;
  Kind parentKind;
  bool retrieved;
  bool hasAllocator;
};

namespace detail {

Object& takeRecord(const Store& store, Kind kind, const Origin& origin);

template <typename Handle, typename Given>
void copyInfo(Tracked<Handle>& object, const Given& given, const Store& store) {
  if constexpr (std::is_same_v<Given, NoInfo> || std::is_same_v<Handle, VkDescriptorSet>) {
    object.info = {};
  } else if constexpr (std::is_same_v<Info<Handle>, Given>) {
    object.info = given;
    dropPayload(object.info);
    if (pointsOutside(object.info)) object.info = *deepCopy(object.arena, &object.info, 1, {.objects = &store});
  } else if constexpr (std::is_same_v<Info<Handle>, AnyInfo>) {
    object.info = {kStructId<Given>, deepCopy(object.arena, &given, 1, {.objects = &store})};
  } else {
    object.info = {};
  }
}

}  // namespace detail

inline constexpr const NoInfo* kNoInfo = nullptr;

/// Stores each handle that is not null. `infos` has one element for each if `infoStep` is 1, and one in all if it is 0.
template <typename Handle, typename Given>
void add(const Store& store, std::span<Handle> handles, const Origin& origin, const Given* infos, size_t infoStep) {
  static constexpr Given kZeroes{};
  for (size_t index = 0; index < handles.size(); ++index) {
    if (handles[index] == VK_NULL_HANDLE) continue;
    const Given& given = infos != nullptr ? infos[index * infoStep] : kZeroes;
    auto& object = static_cast<Tracked<Handle>&>(detail::takeRecord(store, kKind<Handle>, origin));
    detail::copyInfo(object, given, store);
    initialize(object, Making<Given>{store, given, index});
    store.table(kKind<Handle>).publish(handleValue(handles[index]), object);
  }
}

/// Call it before the driver destroys the object, after which another thread may get the same handle at once.
/// What is freed with it goes too.
void remove(const CallContext& call, Kind kind, uint64_t handle, uint64_t parent);

template <typename Handle, typename Parent>
void remove(const CallContext& call, std::span<Handle> handles, Parent parent) {
  for (const auto handle : handles) {
    remove(call, kKind<std::remove_const_t<Handle>>, handleValue(handle), handleValue(parent));
  }
}

}  // namespace strata::objects
