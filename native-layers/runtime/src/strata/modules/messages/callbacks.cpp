#include "strata/modules/messages/callbacks.h"

#include "strata/layer_description.h"
#include "strata/modules/names/object_names.h"
#include "vk/chain.h"

namespace strata::messages {
namespace {

struct Levels {
  VkDebugUtilsMessageSeverityFlagBitsEXT severity;
  VkDebugUtilsMessageTypeFlagsEXT type;
  VkDebugReportFlagsEXT reportFlag;
};

/// By `Severity`.
constexpr Levels kLevels[] = {
    {VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT, VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
     VK_DEBUG_REPORT_ERROR_BIT_EXT},
    {VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT, VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
     VK_DEBUG_REPORT_WARNING_BIT_EXT},
    {VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT, VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
     VK_DEBUG_REPORT_PERFORMANCE_WARNING_BIT_EXT},
    {VK_DEBUG_UTILS_MESSAGE_SEVERITY_INFO_BIT_EXT, VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
     VK_DEBUG_REPORT_INFORMATION_BIT_EXT},
};

const Levels& levelsOf(const Message& message) { return kLevels[static_cast<size_t>(message.severity)]; }

}  // namespace

void Callbacks::add(const Callback& callback) {
  const std::lock_guard lock(mutex_);
  if (callback.function != nullptr) callbacks_.push_back(callback);
}

void Callbacks::add(uint64_t handle, const VkDebugUtilsMessengerCreateInfoEXT& info) {
  add({VK_OBJECT_TYPE_DEBUG_UTILS_MESSENGER_EXT, handle, info.messageSeverity, info.messageType,
       reinterpret_cast<PFN_vkVoidFunction>(info.pfnUserCallback), info.pUserData});
}

void Callbacks::add(uint64_t handle, const VkDebugReportCallbackCreateInfoEXT& info) {
  add({VK_OBJECT_TYPE_DEBUG_REPORT_CALLBACK_EXT, handle, info.flags, 0,
       reinterpret_cast<PFN_vkVoidFunction>(info.pfnCallback), info.pUserData});
}

void Callbacks::remove(VkObjectType type, uint64_t handle) {
  const std::lock_guard lock(mutex_);
  std::erase_if(callbacks_,
                [&](const Callback& each) { return each.type == type && each.handle == handle && handle != 0; });
}

void Callbacks::addChained(const void* chain) {
  const auto* node = static_cast<const VkBaseInStructure*>(chain);
  for (size_t left = chainLength(chain); left > 0; --left, node = node->pNext) {
    if (node->sType == VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT) {
      add(0, *reinterpret_cast<const VkDebugUtilsMessengerCreateInfoEXT*>(node));
    } else if (node->sType == VK_STRUCTURE_TYPE_DEBUG_REPORT_CALLBACK_CREATE_INFO_EXT) {
      add(0, *reinterpret_cast<const VkDebugReportCallbackCreateInfoEXT*>(node));
    }
  }
}

bool Callbacks::deliver(const Message& message, const std::string& text, bool onQueue) const {
  // The program's code runs with no lock held, since it may block or call back in.
  std::unique_lock lock(mutex_);
  const std::vector<Callback> callbacks = callbacks_;
  lock.unlock();

  const bool chainedListen =
      message.command == Command::vkCreateInstance || message.command == Command::vkDestroyInstance;
  bool vetoed = false;
  for (const Callback& callback : callbacks) {
    if (callback.handle == 0 && !chainedListen) continue;
    vetoed |= callback.type == VK_OBJECT_TYPE_DEBUG_UTILS_MESSENGER_EXT
                  ? callMessenger(callback, message, text, onQueue)
                  : callReport(callback, message, text);
  }
  return vetoed;
}

bool Callbacks::callMessenger(const Callback& callback, const Message& message, const std::string& text, bool onQueue) {
  const Levels& levels = levelsOf(message);
  if ((callback.levels & levels.severity) == 0 || (callback.messageTypes & levels.type) == 0) return false;

  std::vector<VkDebugUtilsObjectNameInfoEXT> objects;
  for (const Object& object : message.objects) {
    objects.push_back({kStructureType<VkDebugUtilsObjectNameInfoEXT>, nullptr, object.type, object.handle,
                       object.name.empty() ? nullptr : object.name.c_str()});
  }
  // Innermost first, as programs are used to from Khronos' layer.
  std::vector<VkDebugUtilsLabelEXT> labels;
  for (size_t index = message.labels ? message.labels->size() : 0; index-- > 0;) {
    labels.push_back({kStructureType<VkDebugUtilsLabelEXT>, nullptr, (*message.labels)[index].c_str()});
  }

  auto data = makeStruct<VkDebugUtilsMessengerCallbackDataEXT>();
  data.pMessageIdName = message.id.c_str();
  data.messageIdNumber = static_cast<int32_t>(message.code.value_or(idNumber(message.id)));
  data.pMessage = text.c_str();
  (onQueue ? data.queueLabelCount : data.cmdBufLabelCount) = static_cast<uint32_t>(labels.size());
  (onQueue ? data.pQueueLabels : data.pCmdBufLabels) = labels.data();
  data.objectCount = static_cast<uint32_t>(objects.size());
  data.pObjects = objects.data();
  const auto function = reinterpret_cast<PFN_vkDebugUtilsMessengerCallbackEXT>(callback.function);
  return function(levels.severity, levels.type, &data, callback.userData) != VK_FALSE;
}

bool Callbacks::callReport(const Callback& callback, const Message& message, const std::string& text) {
  const VkDebugReportFlagsEXT flag = levelsOf(message).reportFlag;
  if ((callback.levels & flag) == 0) return false;
  const Object subject = message.objects.empty() ? Object{VK_OBJECT_TYPE_UNKNOWN, 0} : message.objects.front();
  const auto code = static_cast<int32_t>(message.code.value_or(idNumber(message.id)));
  const auto function = reinterpret_cast<PFN_vkDebugReportCallbackEXT>(callback.function);
  return function(flag, names::toReportType(subject.type), subject.handle, 0, code, kLayer.vulkanName, text.c_str(),
                  callback.userData) != VK_FALSE;
}

}  // namespace strata::messages
