#pragma once

#include <array>

#include "dispatch/commands.h"
#include "strata/objects/device.h"

namespace strata {

namespace objects {
struct Object;
}

/// One call of a Vulkan command on its way through this layer: which command it is, and on which objects.
class CallContext {
 public:
  explicit CallContext(Command command) : command_(command) {}

  /// As the program spelt it, so perhaps an alias of the hooked command.
  Command command() const { return command_; }
  const char* commandName() const { return infoOf(command_).name; }

  // Each of these throws if the command has no such object.
  Instance& instance() const { return device_ != nullptr ? device_->instance : require(instance_, "instance"); }
  Device& device() const { return require(device_, "device"); }
  Queue& queue() const { return require(queue_, "queue"); }
  CommandBuffer& commandBuffer() const { return require(commandBuffer_, "command buffer"); }

  Instance* instanceIfAny() const { return device_ != nullptr ? &device_->instance : instance_; }
  Device* deviceIfAny() const { return device_; }
  Queue* queueIfAny() const { return queue_; }
  CommandBuffer* commandBufferIfAny() const { return commandBuffer_; }

  /// Keeps the call from everything below: `next` then returns VK_ERROR_VALIDATION_FAILED_EXT, or nothing.
  void veto() { vetoed_ = true; }
  /// After `next`: whether the call left this layer, rather than being vetoed or answered on the way.
  bool wentDown() const { return wentDown_; }

  /// False where nothing below implements the command, as for an extension that this layer emulates.
  bool existsBelow() const { return below_ != nullptr; }
  void setBelow(PFN_vkVoidFunction function) { below_ = function; }

  /// Whether this layer has found an error in the call so far, shown or not.
  bool hasErrors() const { return hasErrors_; }
  void noteError() { hasErrors_ = true; }

  void bind(Instance& instance) { instance_ = &instance; }
  void bind(Device& device) { device_ = &device; }
  void bind(Queue& queue) {
    queue_ = &queue;
    device_ = &queue.device;
  }
  void bind(CommandBuffer& commandBuffer) {
    commandBuffer_ = &commandBuffer;
    device_ = &commandBuffer.device;
  }

  /// For modules/objects/recent.h, which keeps in it what this call has looked up.
  mutable std::array<objects::Object*, 8> recentObjects{};

 protected:
  /// Inside a catch block: says once what a hook threw.
  void reportException() const;

  PFN_vkVoidFunction below_ = nullptr;
  bool vetoed_ = false;
  bool wentDown_ = false;

 private:
  template <typename T>
  T& require(T* object, const char* kind) const {
    if (object == nullptr) [[unlikely]] {
      throwMissing(kind);
    }
    return *object;
  }

  [[noreturn]] void throwMissing(const char* kind) const;

  bool hasErrors_ = false;
  Command command_;
  Instance* instance_ = nullptr;
  Device* device_ = nullptr;
  Queue* queue_ = nullptr;
  CommandBuffer* commandBuffer_ = nullptr;
};

/// Inside a catch block: says once what was thrown in `place`.
void reportException(const char* place);

}  // namespace strata
