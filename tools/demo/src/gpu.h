#pragma once

#include <vector>

#include "vk/names.h"
#include "vk/vulkan.h"

namespace strata::demo {

/// Throws unless the call succeeded. `action` completes "cannot ...".
void check(VkResult result, const char* action);

/// An instance, a device and one queue. It owns the objects that it creates, and destroys them last.
class Gpu {
 public:
  Gpu();
  ~Gpu();
  Gpu(const Gpu&) = delete;
  Gpu& operator=(const Gpu&) = delete;

  VkPhysicalDevice physicalDevice() const { return physicalDevice_; }
  VkDevice device() const { return device_; }
  VkQueue queue() const { return queue_; }
  uint32_t queueFamily() const { return queueFamily_; }
  bool hasFrameBoundary() const { return hasFrameBoundary_; }

  template <typename Handle, typename Info>
  using Create = VkResult(VKAPI_PTR*)(VkDevice, const Info*, const VkAllocationCallbacks*, Handle*);

  /// Creates an object, and names it.
  template <auto destroy, typename Handle, typename Info>
  Handle create(Create<Handle, Info> command, const char* name, const Info& info) {
    Handle handle = VK_NULL_HANDLE;
    check(command(device_, &info, nullptr, &handle), "create an object");
    return adopt<destroy>(handle, name);
  }

  template <auto destroy, typename Handle>
  Handle adopt(Handle handle, const char* name) {
    const auto value = reinterpret_cast<uint64_t>(handle);
    // Objects go in reverse order of creation, but memory must outlast the resource that first asked for it.
    owned_.insert(
        kObjectType<Handle> == VK_OBJECT_TYPE_DEVICE_MEMORY ? owned_.begin() : owned_.end(),
        {value, [](VkDevice device, uint64_t object) { destroy(device, reinterpret_cast<Handle>(object), nullptr); }});
    setName(handle, name);
    return handle;
  }

  template <typename Handle>
  void setName(Handle handle, const char* name) const {
    setName(kObjectType<Handle>, reinterpret_cast<uint64_t>(handle), name);
  }

  void beginLabel(VkCommandBuffer commands, const char* name) const;
  void endLabel(VkCommandBuffer commands) const;

 private:
  struct Owned {
    uint64_t handle;
    void (*destroy)(VkDevice, uint64_t);
  };

  void createInstance();
  void choosePhysicalDevice();
  void createDevice();
  void setName(VkObjectType type, uint64_t handle, const char* name) const;

  VkInstance instance_ = VK_NULL_HANDLE;
  VkPhysicalDevice physicalDevice_ = VK_NULL_HANDLE;
  VkDevice device_ = VK_NULL_HANDLE;
  VkQueue queue_ = VK_NULL_HANDLE;
  uint32_t queueFamily_ = 0;
  bool hasFrameBoundary_ = false;
  PFN_vkSetDebugUtilsObjectNameEXT setName_ = nullptr;
  PFN_vkCmdBeginDebugUtilsLabelEXT beginLabel_ = nullptr;
  PFN_vkCmdEndDebugUtilsLabelEXT endLabel_ = nullptr;
  std::vector<Owned> owned_;
};

/// A debug label around the commands that are recorded while it lives.
class Label {
 public:
  Label(const Gpu& gpu, VkCommandBuffer commands, const char* name) : gpu_(gpu), commands_(commands) {
    gpu.beginLabel(commands, name);
  }
  ~Label() { gpu_.endLabel(commands_); }
  Label(const Label&) = delete;
  Label& operator=(const Label&) = delete;

 private:
  const Gpu& gpu_;
  VkCommandBuffer commands_;
};

}  // namespace strata::demo
