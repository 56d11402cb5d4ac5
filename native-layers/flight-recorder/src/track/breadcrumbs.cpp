#include "track/breadcrumbs.h"

#include <algorithm>

namespace strata::recorder {
namespace {

Method chooseMethod(Device& device) {
  using Choice = Settings::BreadcrumbsChoice;
  constexpr Extension kCheckpoints = Extension::NV_device_diagnostic_checkpoints;
  const bool hasMarkers = device.has(Extension::AMD_buffer_marker);
  // A program that reads checkpoints would take ours for pointers of its own.
  const bool hasCheckpoints =
      device.has(kCheckpoints) && !device.programExtensions.contains(kCheckpoints) && sizeof(void*) == sizeof(uint64_t);

  const Choice wanted = settings(device.instance).breadcrumbs;
  if (wanted == Choice::core) return Method::core;
  if (wanted == Choice::checkpoints && hasCheckpoints) return Method::checkpoints;
  if (wanted == Choice::checkpoints || (wanted == Choice::buffer_marker && !hasMarkers)) {
    warnOnce("the method that the setting breadcrumbs names cannot be used on this device, so the best other one is");
  }
  return hasMarkers ? Method::buffer_marker : hasCheckpoints ? Method::checkpoints : Method::core;
}

std::vector<uint32_t> familiesIn(const VkDeviceCreateInfo& info) {
  std::vector<uint32_t> families;
  for (const VkDeviceQueueCreateInfo& queues : items(info.pQueueCreateInfos, info.queueCreateInfoCount)) {
    if (std::count(families.begin(), families.end(), queues.queueFamilyIndex) == 0) {
      families.push_back(queues.queueFamilyIndex);
    }
  }
  return families;
}

}  // namespace

Breadcrumbs::Breadcrumbs(Device& owner, const VkDeviceCreateInfo& info)
    : device(owner),
      method(chooseMethod(owner)),
      marksMemory(method != Method::checkpoints || settings(owner.instance).watchdogTimeoutMs > 0),
      memory(owner, familiesIn(info)) {
  uint32_t count = 0;
  const auto query = device.instance.next.vkGetPhysicalDeviceQueueFamilyProperties;
  query(device.physicalDevice, &count, nullptr);
  std::vector<VkQueueFamilyProperties> all(count);
  query(device.physicalDevice, &count, all.data());

  VkQueueFlags able = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
  if (method == Method::buffer_marker || device.has(Extension::KHR_maintenance1)) able |= VK_QUEUE_TRANSFER_BIT;
  for (const VkQueueFamilyProperties& family : all) families_.push_back((family.queueFlags & able) != 0);
}

void Breadcrumbs::setCheckpoint(VkCommandBuffer buffer, uint64_t value) const {
  if (method != Method::checkpoints) return;
  device.next.vkCmdSetCheckpointNV(buffer, reinterpret_cast<const void*>(static_cast<uintptr_t>(value)));
}

Pen::Pen(const Breadcrumbs& breadcrumbs, VkCommandBuffer buffer)
    : vk_(breadcrumbs.device.next), buffer_(buffer), fills_(breadcrumbs.method != Method::buffer_marker) {
  barrier(VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_WRITE_BIT);
}

Pen::~Pen() {
  barrier(VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT,
          VK_ACCESS_HOST_READ_BIT);
}

void Pen::barrier(VkPipelineStageFlags before, VkPipelineStageFlags after, VkAccessFlags access) const {
  if (!fills_) return;
  const VkMemoryBarrier memory{kStructureType<VkMemoryBarrier>, nullptr, VK_ACCESS_TRANSFER_WRITE_BIT, access};
  vk_.vkCmdPipelineBarrier(buffer_, before, after, 0, 1, &memory, 0, nullptr, 0, nullptr);
}

void Pen::write(const Slot& slot, Slot::Word word, uint32_t value) const {
  const VkDeviceSize offset = slot.offset + word * sizeof value;
  if (fills_) return vk_.vkCmdFillBuffer(buffer_, slot.buffer, offset, sizeof value, value);
  const auto stage = word == Slot::kBegun ? VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT : VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT;
  vk_.vkCmdWriteBufferMarkerAMD(buffer_, stage, slot.buffer, offset, value);
}

void Pen::writeProgress(const Slot& slot, uint32_t value) const {
  static_assert(Slot::kBegun == 0 && Slot::kFinished == 1);
  if (fills_) return vk_.vkCmdFillBuffer(buffer_, slot.buffer, slot.offset, 2 * sizeof value, value);
  write(slot, Slot::kBegun, value);
  write(slot, Slot::kFinished, value);
}

}  // namespace strata::recorder
