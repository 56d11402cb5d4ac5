#include "strata/modules/names/object_names.h"

#include "vk/names.h"

namespace strata::names {
namespace {

constexpr std::pair<VkObjectType, VkDebugReportObjectTypeEXT> kRenumbered[] = {
    {VK_OBJECT_TYPE_SURFACE_KHR, VK_DEBUG_REPORT_OBJECT_TYPE_SURFACE_KHR_EXT},
    {VK_OBJECT_TYPE_SWAPCHAIN_KHR, VK_DEBUG_REPORT_OBJECT_TYPE_SWAPCHAIN_KHR_EXT},
    {VK_OBJECT_TYPE_DEBUG_REPORT_CALLBACK_EXT, VK_DEBUG_REPORT_OBJECT_TYPE_DEBUG_REPORT_CALLBACK_EXT_EXT},
    {VK_OBJECT_TYPE_DISPLAY_KHR, VK_DEBUG_REPORT_OBJECT_TYPE_DISPLAY_KHR_EXT},
    {VK_OBJECT_TYPE_DISPLAY_MODE_KHR, VK_DEBUG_REPORT_OBJECT_TYPE_DISPLAY_MODE_KHR_EXT},
    {VK_OBJECT_TYPE_VALIDATION_CACHE_EXT, VK_DEBUG_REPORT_OBJECT_TYPE_VALIDATION_CACHE_EXT_EXT},
};

}  // namespace

std::string ObjectNames::find(VkObjectType type, uint64_t handle) const {
  if (!isInUse()) return {};
  const std::lock_guard lock(mutex_);
  const auto found = names_.find({type, handle});
  return found != names_.end() ? found->second : "";
}

void ObjectNames::set(VkObjectType type, uint64_t handle, std::string_view name) {
  const std::lock_guard lock(mutex_);
  if (name.empty()) {
    names_.erase({type, handle});
  } else {
    names_[{type, handle}] = name.substr(0, kMaxNameBytes);
    inUse_ = true;
  }
}

void ObjectNames::forget(Key object) {
  const std::lock_guard lock(mutex_);
  names_.erase(object);
  if (const auto entry = poolOf_.extract(object)) allocated_[entry.mapped()].erase(object);
}

void ObjectNames::allocate(Key pool, Key object) {
  // What was allocated before the first name was given is in no pool's list, and leaves its name until now.
  forget(object);
  const std::lock_guard lock(mutex_);
  poolOf_[object] = pool;
  allocated_[pool].insert(object);
}

void ObjectNames::forgetAllocatedFrom(Key pool) {
  if (!isInUse()) return;
  const std::lock_guard lock(mutex_);
  const auto entry = allocated_.extract(pool);
  if (!entry) return;
  for (const Key& object : entry.mapped()) {
    names_.erase(object);
    poolOf_.erase(object);
  }
}

VkDebugReportObjectTypeEXT toReportType(VkObjectType type) {
  for (const auto& [usual, report] : kRenumbered) {
    if (usual == type) return report;
  }
  const auto same = static_cast<VkDebugReportObjectTypeEXT>(type);
  return enumName(same) != nullptr ? same : VK_DEBUG_REPORT_OBJECT_TYPE_UNKNOWN_EXT;
}

VkObjectType fromReportType(VkDebugReportObjectTypeEXT type) {
  for (const auto& [usual, report] : kRenumbered) {
    if (report == type) return usual;
  }
  return static_cast<VkObjectType>(type);
}

}  // namespace strata::names
