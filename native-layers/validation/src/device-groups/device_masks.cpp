// Keeps the device masks of each command buffer, and defines what rules/device-groups/masks.ts declares.
#include <algorithm>

#include "modules/device_masks.h"
#include "rules/device-groups/masks.h"
#include "strata/modules/objects/tracked.h"
#include "vk/chain.h"

namespace strata::device_masks {
namespace {

uint32_t allDevicesOf(Device& device) {
  const auto* tracked = objects::findTracked(device.state<objects::Store>(), device.handle);
  const auto* group = tracked != nullptr ? findInChain<VkDeviceGroupDeviceCreateInfo>(tracked->info.pNext) : nullptr;
  const uint32_t count = group != nullptr ? std::clamp(group->physicalDeviceCount, 1U, 32U) : 1;
  return UINT32_MAX >> (32 - count);
}

/// State of a command buffer.
struct Masks {
  explicit Masks(CommandBuffer& buffer) : all(allDevicesOf(buffer.device)) {}

  const uint32_t all;
  uint32_t initial = all;
  uint32_t pass = all;
  /// 0 where it is not known.
  uint32_t current = 0;
};

Masks& masksOf(const CallContext& call) { return call.commandBuffer().state<Masks>(); }

template <typename Begin>
void notePassMask(const CallContext& call, const Begin* begin) {
  Masks& masks = masksOf(call);
  const auto* group = !call.hasErrors() ? findInChain<VkDeviceGroupRenderPassBeginInfo>(begin->pNext) : nullptr;
  masks.pass = group != nullptr ? group->deviceMask : masks.initial;
  // The specification does not say which mask is in force once the pass has ended.
  if (masks.current != masks.pass) masks.current = 0;
}

}  // namespace

void hooks::onRecordingBegin(const CallContext& call, const VkCommandBufferBeginInfo* pBeginInfo) {
  Masks& masks = masksOf(call);
  const auto* group = !call.hasErrors() ? findInChain<VkDeviceGroupCommandBufferBeginInfo>(pBeginInfo->pNext) : nullptr;
  masks.initial = masks.pass = group != nullptr ? group->deviceMask : masks.all;
  masks.current = !call.hasErrors() ? masks.initial : 0;
}

void hooks::vkCmdSetDeviceMask(Call<PFN_vkCmdSetDeviceMask>& call, VkCommandBuffer commandBuffer, uint32_t deviceMask) {
  masksOf(call).current = !call.hasErrors() ? deviceMask : 0;
  call.next(commandBuffer, deviceMask);
}

void hooks::onRenderPassBegin(const CallContext& call, const VkRenderPassBeginInfo* begin) {
  notePassMask(call, begin);
}

void hooks::vkCmdBeginRendering(Call<PFN_vkCmdBeginRendering>& call, VkCommandBuffer commandBuffer,
                                const VkRenderingInfo* pRenderingInfo) {
  notePassMask(call, pRenderingInfo);
  call.next(commandBuffer, pRenderingInfo);
}

}  // namespace strata::device_masks

namespace strata::rules {

uint32_t initialDeviceMask(Context& c) { return device_masks::masksOf(c.call).initial; }

uint32_t passDeviceMask(Context& c) { return device_masks::masksOf(c.call).pass; }

uint32_t currentDeviceMask(Context& c) { return device_masks::masksOf(c.call).current; }

bool formsOneGroup(Context& c, const VkDeviceGroupDeviceCreateInfo& info) {
  const Instance& instance = c.call.instance();
  const auto enumerate = instance.apiVersion >= VK_API_VERSION_1_1 ? instance.next.vkEnumeratePhysicalDeviceGroups
                                                                   : instance.next.vkEnumeratePhysicalDeviceGroupsKHR;
  uint32_t count = 0;
  if (enumerate == nullptr || enumerate(instance.handle, &count, nullptr) != VK_SUCCESS) return c.doubt<bool>();
  std::vector groups(count, makeStruct<VkPhysicalDeviceGroupProperties>());
  if (enumerate(instance.handle, &count, groups.data()) != VK_SUCCESS) return c.doubt<bool>();
  return std::ranges::any_of(groups, [&](const VkPhysicalDeviceGroupProperties& group) {
    const auto members = items(group.physicalDevices, group.physicalDeviceCount);
    return std::ranges::all_of(items(info.pPhysicalDevices, info.physicalDeviceCount),
                               [&](VkPhysicalDevice each) { return std::ranges::count(members, each) > 0; });
  });
}

}  // namespace strata::rules
