// Reports, and the checks on the call as a whole.
#include <algorithm>

#include "lifecycle/watched.h"
#include "parameters/walk.h"
#include "report/finding.h"
#include "strata/support/format.h"
#include "vk/names.h"

namespace strata::parameters {
namespace {

/// Extensions that an old registry lacks allow a nested secondary, and a null or a zero in these places.
constexpr std::string_view kLiftedByNewerExtensions[] = {
    "VUID-vkCmdExecuteCommands-bufferlevel",
    "VUID-vkCmdBindIndexBuffer-buffer-parameter",
    "VUID-vkCmdSetSampleMaskEXT-pSampleMask-parameter",
    "VUID-VkComputePipelineCreateInfo-layout-parameter",
    "VUID-VkDeviceCreateInfo-queueCreateInfoCount-arraylength",
    "VUID-VkGeneratedCommandsInfoNV-pipeline-parameter",
    "VUID-VkGeneratedCommandsMemoryRequirementsInfoNV-pipeline-parameter",
    "VUID-VkRayTracingPipelineCreateInfoKHR-layout-parameter",
    "VUID-VkRayTracingPipelineCreateInfoNV-layout-parameter",
};

}  // namespace

void Walk::failWith(std::string_view id, const void* describer, Describe describe) {
  if (api.isNewer() && trustsPointers_ && std::ranges::count(kLiftedByNewerExtensions, id) > 0) return;
  ++faults_;
  report::error(call, id, [&](messages::Message& message) { message.text = describe(describer); });
}

void Walk::refuse() {
  trustsPointers_ = false;
  call.veto();
}

void Walk::reportWildPointer(Site site, const std::string& path, const void* pointer) {
  refuse();
  fail(site != 0 ? idOf(site) : "STRATA-parameters-invalid-pointer",
       [&] { return formatText("{} ({}) is not a valid pointer", path, pointer); });
}

void Walk::reportCommandOff() {
  fail("STRATA-extensions-command-not-enabled",
       [&] { return "this command " + api.explain(kCommandRequirements[static_cast<size_t>(call.command())]); });
}

void Walk::checkSetting(const Setting& setting) {
  CommandBuffer* buffer = call.commandBufferIfAny();
  const uint32_t family = buffer != nullptr ? buffer->queueFamily : call.queue().family;
  const Recording* recording = buffer != nullptr ? &buffer->state<Recording>() : nullptr;
  const VkQueueFlags has = recording != nullptr ? recording->queueFlags : queueFlagsOf(call.device(), family);
  if (setting.queueSite != 0 && (has & setting.queues) == 0) {
    fail(idOf(setting.queueSite), [&] {
      return formatText("{} is of queue family {} ({}), and this command needs one of {}",
                        buffer != nullptr ? "commandBuffer's pool" : "queue", family,
                        flagsText<EnumId::VkQueueFlagBits>(has), flagsText<EnumId::VkQueueFlagBits>(setting.queues));
    });
  }

  const unsigned missing = recording != nullptr ? setting.facts & ~recording->facts() : 0;
  if (missing == 0) return;
  if (missing == Recording::kUnwatched) return lifecycle::onWatchedAction(call);
  const auto need = [&](Recording::Fact fact, Site site, const char* text) {
    if ((missing & fact) != 0) fail(idOf(site), [&] { return formatText("commandBuffer {}", text); });
  };
  need(Recording::kRecording, setting.recordingSite, "is not recording. Call vkBeginCommandBuffer first");
  if ((missing & Recording::kRecording) != 0) return;
  need(Recording::kPrimary, setting.levelSite, "is secondary, and this command needs a primary one");
  need(Recording::kInsidePass, setting.passSite, "must be inside a render pass instance");
  need(Recording::kOutsidePass, setting.passSite, "must be outside a render pass instance");
  need(Recording::kInsideVideo, setting.videoSite, "must be inside a video coding scope");
  need(Recording::kOutsideVideo, setting.videoSite, "must be outside a video coding scope");
}

}  // namespace strata::parameters
