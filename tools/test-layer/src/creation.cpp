#include "actions.h"

namespace strata {
namespace {

void recordSettings(const Settings& values) {
  std::string frames;
  for (const int64_t frame : values.frames) frames += (frames.empty() ? "" : " ") + std::to_string(frame);
  capture::write("settings", {{"count", values.count},
                              {"ratio", values.ratio},
                              {"verbose", values.verbose},
                              {"title", values.title},
                              {"periodic", values.mode == Settings::ModeChoice::periodic},
                              {"frames", frames}});
}

void recordNeeds(const Device& device) {
  capture::write("needs", {{"pushDescriptor", device.has(Extension::KHR_push_descriptor) &&
                                                  device.next.vkCmdPushDescriptorSetKHR != nullptr},
                           {"bufferMarker", device.has(Extension::AMD_buffer_marker)},
                           {"pipelineStatisticsQuery", device.hasFeature("pipelineStatisticsQuery")},
                           {"timelineSemaphore", device.hasFeature("timelineSemaphore")},
                           {"sparseBinding", device.hasFeature("sparseBinding")}});
}

void runOwnCommands(const Device& device) {
  const DispatchTable& vk = device.next;
  const auto poolInfo = makeStruct<VkCommandPoolCreateInfo>();
  auto allocation = makeStruct<VkCommandBufferAllocateInfo>();
  allocation.commandBufferCount = 1;
  vk.vkCreateCommandPool(device.handle, &poolInfo, nullptr, &allocation.commandPool);
  VkCommandBuffer buffer = VK_NULL_HANDLE;
  device.allocateCommandBuffers(allocation, &buffer);

  const auto eventInfo = makeStruct<VkEventCreateInfo>();
  VkEvent event = VK_NULL_HANDLE;
  vk.vkCreateEvent(device.handle, &eventInfo, nullptr, &event);
  const auto begin = makeStruct<VkCommandBufferBeginInfo>();
  vk.vkBeginCommandBuffer(buffer, &begin);
  vk.vkCmdSetEvent(buffer, event, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT);
  vk.vkEndCommandBuffer(buffer);

  auto submission = makeStruct<VkSubmitInfo>();
  submission.commandBufferCount = 1;
  submission.pCommandBuffers = &buffer;
  VkQueue queue = device.getQueue(0, 0);
  vk.vkQueueSubmit(queue, 1, &submission, VK_NULL_HANDLE);
  vk.vkQueueWaitIdle(queue);
  capture::write("own_commands", {{"ran", vk.vkGetEventStatus(device.handle, event) == VK_EVENT_SET}});
  vk.vkDestroyEvent(device.handle, event, nullptr);
  vk.vkDestroyCommandPool(device.handle, allocation.commandPool, nullptr);
}

void reportIfAsked(CallContext& call) {
  if (!isAsked(call.instance(), Action::report)) return;
  messages::report(call, messages::Severity::warning, "TEST-instance",
                   [](messages::Message& message) { message.text = "it was called"; });
}

}  // namespace

VkResult hooks::vkCreateInstance(Call<PFN_vkCreateInstance>& call, const VkInstanceCreateInfo* pCreateInfo,
                                 const VkAllocationCallbacks* pAllocator, VkInstance* pInstance) {
  if (isAsked(call.instance(), Action::record)) recordSettings(settings(call));
  reportIfAsked(call);
  return call.next(pCreateInfo, pAllocator, pInstance);
}

void hooks::vkDestroyInstance(Call<PFN_vkDestroyInstance>& call, VkInstance instance,
                              const VkAllocationCallbacks* pAllocator) {
  reportIfAsked(call);
  call.next(instance, pAllocator);
}

VkResult hooks::vkCreateDevice(Call<PFN_vkCreateDevice>& call, VkPhysicalDevice physicalDevice,
                               const VkDeviceCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                               VkDevice* pDevice) {
  const VkResult result = call.next(physicalDevice, pCreateInfo, pAllocator, pDevice);
  if (result != VK_SUCCESS) return result;
  if (isAsked(call.instance(), Action::record)) {
    recordSettings(settings(call));
    recordNeeds(call.device());
  }
  if (isAsked(call.instance(), Action::own_commands)) runOwnCommands(call.device());
  return result;
}

}  // namespace strata
