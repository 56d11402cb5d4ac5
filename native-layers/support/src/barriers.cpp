#include <algorithm>

#include "hooks.h"

namespace strata {
namespace {

template <typename Choice>
bool isChosen(const std::vector<Choice>& chosen, records::WorkloadType type) {
  static_assert(static_cast<int>(Choice::as_transfer) == static_cast<int>(records::WorkloadType::as_transfer));
  return std::ranges::any_of(chosen,
                             [type](Choice each) { return each == Choice::all || each == static_cast<Choice>(type); });
}

void recordFullBarrier(const CommandBuffer& buffer) {
  auto barrier = makeStruct<VkMemoryBarrier>();
  barrier.srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT;
  barrier.dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT;
  buffer.device.next.vkCmdPipelineBarrier(buffer.handle, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                                          VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 1,
                                          &barrier, 0, nullptr, 0, nullptr);
}

}  // namespace

// Vulkan allows no barrier between a suspended pass and its resumption.

void hooks::onWorkloadBegin(CommandBuffer& buffer, uint32_t index) {
  const auto& workload = buffer.state<command_stream::Recording>().workloads[index];
  if (!workload.resumes && isChosen(settings(buffer.device.instance).barrierBefore, workload.type)) {
    recordFullBarrier(buffer);
  }
}

void hooks::onWorkloadEnd(CommandBuffer& buffer, uint32_t index) {
  const auto& workload = buffer.state<command_stream::Recording>().workloads[index];
  if (!workload.suspends && isChosen(settings(buffer.device.instance).barrierAfter, workload.type)) {
    recordFullBarrier(buffer);
  }
}

}  // namespace strata
