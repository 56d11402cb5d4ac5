#pragma once

#include <mutex>
#include <vector>

#include "strata/modules/messages/message.h"

namespace strata::messages {

/// State of an instance: the program's debug-utils messengers and debug-report callbacks.
class Callbacks {
 public:
  void add(uint64_t handle, const VkDebugUtilsMessengerCreateInfoEXT& info);
  void add(uint64_t handle, const VkDebugReportCallbackCreateInfoEXT& info);
  void remove(VkObjectType type, uint64_t handle);

  /// Those in the chain of VkInstanceCreateInfo, which hear only the creation and destruction of the instance.
  void addChained(const void* chain);

  /// Whether one of them returned VK_TRUE. The labels are the queue's if `onQueue`.
  bool deliver(const Message& message, const std::string& text, bool onQueue) const;

 private:
  struct Callback {
    VkObjectType type;
    /// Null for a chained one.
    uint64_t handle;
    /// Severities of a messenger, or the flags of a debug-report callback.
    VkFlags levels;
    VkFlags messageTypes;
    PFN_vkVoidFunction function;
    void* userData;
  };

  void add(const Callback& callback);
  static bool callMessenger(const Callback& callback, const Message& message, const std::string& text, bool onQueue);
  static bool callReport(const Callback& callback, const Message& message, const std::string& text);

  mutable std::mutex mutex_;
  std::vector<Callback> callbacks_;
};

}  // namespace strata::messages
