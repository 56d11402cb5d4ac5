#pragma once

#include <functional>
#include <string>
#include <vector>

#include "vk/vulkan.h"

namespace strata::bench {

/// Ends the program, with the reason on stderr.
[[noreturn]] void fail(const std::string& reason);

inline void check(VkResult result) {
  if (result != VK_SUCCESS) [[unlikely]] {
    fail("a Vulkan call returned " + std::to_string(result));
  }
}

inline void begin(VkCommandBuffer commands, VkCommandBufferUsageFlags flags = 0) {
  const VkCommandBufferBeginInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, .flags = flags};
  check(vkBeginCommandBuffer(commands, &info));
}

/// The first device, under the layers that the environment names. An error message from a layer ends the program.
class Gpu {
 public:
  Gpu();
  Gpu(const Gpu&) = delete;
  Gpu& operator=(const Gpu&) = delete;
  ~Gpu();

  std::string name() const;
  /// The layers that answer as tools, and so are surely running.
  std::vector<std::string> activeLayers() const;

  /// The object lasts as long as the Gpu.
  template <typename Info, typename Handle, typename Destroy>
  Handle make(VkResult (*create)(VkDevice, const Info*, const VkAllocationCallbacks*, Handle*), Destroy destroy,
              const Info& info) {
    Handle handle = VK_NULL_HANDLE;
    check(create(device, &info, nullptr, &handle));
    atEnd([=, this] { destroy(device, handle, nullptr); });
    return handle;
  }

  void atEnd(std::function<void()> cleanup) { cleanups_.push_back(std::move(cleanup)); }

  VkDeviceMemory memory(const VkMemoryRequirements& requirements);
  /// From a pool of its own.
  VkCommandBuffer commandBuffer();

  VkDevice device = VK_NULL_HANDLE;
  VkQueue queue = VK_NULL_HANDLE;

 private:
  void createInstance();

  VkInstance instance_ = VK_NULL_HANDLE;
  VkPhysicalDevice physicalDevice_ = VK_NULL_HANDLE;
  std::vector<std::function<void()>> cleanups_;
};

}  // namespace strata::bench
