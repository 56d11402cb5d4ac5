// Debug callbacks for tests to hand to Vulkan. They take no lock, so that they hide no race, and write at once, so
// that messages outlive a crash. In `pUserData`, the low half has the severities or flags to answer with VK_TRUE.
#include "callbacks.h"

#include <unistd.h>

#include <array>
#include <cstdio>
#include <string>

#include "channel.h"
#include "vk/vulkan.h"

namespace strata {
namespace {

int messageFile = -1;

std::string quoted(const char* text) {
  std::string json = "\"";
  for (; text != nullptr && *text != '\0'; ++text) {
    const auto byte = static_cast<unsigned char>(*text);
    if (byte >= ' ' && byte != '"' && byte != '\\') {
      json += *text;
      continue;
    }
    std::array<char, sizeof "\\u0000"> escape{};
    std::snprintf(escape.data(), escape.size(), "\\u%04x", byte);
    json += escape.data();
  }
  return json + '"';
}

template <typename Item, typename Print>
std::string list(const Item* items, uint32_t count, Print print) {
  std::string json = "[";
  for (uint32_t index = 0; index < count; ++index) json += (index == 0 ? "" : ",") + print(items[index]);
  return json + ']';
}

std::string labels(const VkDebugUtilsLabelEXT* items, uint32_t count) {
  return list(items, count, [](const VkDebugUtilsLabelEXT& label) { return quoted(label.pLabelName); });
}

std::string object(int32_t type, uint64_t handle, const char* name) {
  return R"({"type":)" + std::to_string(type) + R"(,"handle":")" + std::to_string(handle) + R"(","name":)" +
         quoted(name) + '}';
}

VkBool32 logAndAnswer(const std::string& fields, uint32_t flags, void* userData) {
  const auto user = reinterpret_cast<uintptr_t>(userData);
  const std::string line =
      '{' + fields + R"(,"flags":)" + std::to_string(flags) + R"(,"tag":)" + std::to_string(user >> 32) + "}\n";
  if (write(messageFile, line.data(), line.size()) < 0) fail("cannot log a message");
  return (user & flags) != 0 ? VK_TRUE : VK_FALSE;
}

}  // namespace

void logMessagesTo(int file) { messageFile = file; }

#pragma GCC visibility push(default)
extern "C" {

VkBool32 strataTestMessenger(VkDebugUtilsMessageSeverityFlagsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                             const VkDebugUtilsMessengerCallbackDataEXT* data, void* userData) {
  const auto named = [](const VkDebugUtilsObjectNameInfoEXT& info) {
    return object(info.objectType, info.objectHandle, info.pObjectName);
  };
  return logAndAnswer(R"("source":"utils","id":)" + quoted(data->pMessageIdName) + R"(,"code":)" +
                          std::to_string(data->messageIdNumber) + R"(,"text":)" + quoted(data->pMessage) +
                          R"(,"types":)" + std::to_string(types) + R"(,"objects":)" +
                          list(data->pObjects, data->objectCount, named) + R"(,"queueLabels":)" +
                          labels(data->pQueueLabels, data->queueLabelCount) + R"(,"commandBufferLabels":)" +
                          labels(data->pCmdBufLabels, data->cmdBufLabelCount),
                      severity, userData);
}

VkBool32 strataTestReport(VkDebugReportFlagsEXT flags, VkDebugReportObjectTypeEXT type, uint64_t handle,
                          size_t /*location*/, int32_t code, const char* prefix, const char* text, void* userData) {
  return logAndAnswer(R"("source":"report","prefix":)" + quoted(prefix) + R"(,"code":)" + std::to_string(code) +
                          R"(,"text":)" + quoted(text) + R"(,"objects":[)" + object(type, handle, "") + ']',
                      flags, userData);
}

}  // extern "C"
#pragma GCC visibility pop

}  // namespace strata
