#include "track/log.h"

#include "platform/process.h"
#include "strata/layer_description.h"
#include "strata/modules/names/object_names.h"
#include "strata/support/text.h"
#include "vk/names.h"

namespace strata::recorder {

void logLine(const std::string& text) { platform::writeToStderr(formatText("vkstrata {}: {}\n", kLayer.name, text)); }

void traceCall(const char* command, uint64_t handle) {
  logLine(formatText("thread {} calls {} on {:#x}", platform::threadId(), command, handle));
}

std::string debugName(const Device& device, VkObjectType type, uint64_t handle) {
  return device.instance.state<names::ObjectNames>().find(type, handle);
}

std::string objectText(std::string_view type, uint64_t handle, std::string_view name) {
  return formatText("{} {:#x}{}", type, handle, name.empty() ? "" : " " + quote(name));
}

std::string objectText(const Device& device, VkObjectType type, uint64_t handle) {
  return objectText(textOf(handleTypeName(type)), handle, debugName(device, type, handle));
}

}  // namespace strata::recorder
