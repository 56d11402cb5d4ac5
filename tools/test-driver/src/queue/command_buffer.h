#pragma once

#include <functional>

#include "core/driver.h"

namespace strata::driver {

struct RecordedCommand {
  const CommandRow* command;
  /// For triggers to match. The pointers among them are stale.
  std::string arguments;
  /// What executing it does, if anything. It returns false to be tried again later.
  std::function<bool(Queue&)> effect;
};

/// Shared, so that a buffer which is reset or freed while pending takes nothing from the queue.
using Recording = std::shared_ptr<std::vector<RecordedCommand>>;

struct CommandBuffer : Object {
  CommandBuffer() : Object(VK_OBJECT_TYPE_COMMAND_BUFFER) { reset(); }

  Recording recording;
  VkCommandBufferLevel level = VK_COMMAND_BUFFER_LEVEL_PRIMARY;

  void reset() { recording = std::make_shared<std::vector<RecordedCommand>>(); }

  void append(const CommandRow& command, Arguments arguments) {
    recording->push_back({&command, std::string(arguments), nullptr});
  }
};

/// Gives the command that is being recorded an effect that may have to wait.
inline void onExecuteUntilTrue(VkCommandBuffer commandBuffer, std::function<bool(Queue&)> effect) {
  own<CommandBuffer>(commandBuffer).recording->back().effect = std::move(effect);
}

/// Gives the command that is being recorded an effect.
template <typename Effect>
void onExecute(VkCommandBuffer commandBuffer, Effect effect) {
  onExecuteUntilTrue(commandBuffer, [effect = std::move(effect)](Queue& queue) {
    effect(queue);
    return true;
  });
}

}  // namespace strata::driver
