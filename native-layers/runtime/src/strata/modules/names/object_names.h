#pragma once

#include <atomic>
#include <map>
#include <mutex>
#include <set>
#include <string>
#include <string_view>

#include "strata/support/items.h"
#include "vk/vulkan.h"

namespace strata::names {

inline constexpr size_t kMaxNameBytes = 4096;

/// State of an instance. For a program that names nothing, it takes no lock.
class ObjectNames {
 public:
  using Key = std::pair<VkObjectType, uint64_t>;

  /// Empty if the object has no name.
  std::string find(VkObjectType type, uint64_t handle) const;
  /// An empty name removes the one that it had.
  void set(VkObjectType type, uint64_t handle, std::string_view name);

  template <typename Handle>
  void forget(VkObjectType type, const Handle* handles, size_t count) {
    if (!isInUse()) return;
    for (const Handle handle : items(handles, count)) forget({type, handleValue(handle)});
  }

  /// Notes which pool will free these objects without naming them.
  template <typename Handle>
  void allocate(Key pool, VkObjectType type, const Handle* handles, size_t count) {
    if (!isInUse()) return;
    for (const Handle handle : items(handles, count)) allocate(pool, {type, handleValue(handle)});
  }

  void forgetAllocatedFrom(Key pool);

 private:
  bool isInUse() const { return inUse_.load(std::memory_order_relaxed); }
  void forget(Key object);
  void allocate(Key pool, Key object);

  std::atomic<bool> inUse_ = false;
  mutable std::mutex mutex_;
  std::map<Key, std::string> names_;
  std::map<Key, Key> poolOf_;
  std::map<Key, std::set<Key>> allocated_;
};

/// VK_EXT_debug_report and VK_EXT_debug_marker number a few object types in their own way.
VkDebugReportObjectTypeEXT toReportType(VkObjectType type);
VkObjectType fromReportType(VkDebugReportObjectTypeEXT type);

}  // namespace strata::names
