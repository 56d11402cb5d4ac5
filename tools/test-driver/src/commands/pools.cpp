#include "core/devices.h"
#include "queue/queue.h"
#include "test_driver/implemented.h"

namespace strata::driver {
namespace {

/// The pool, or the device if that handle is no pool of this type.
template <typename Handle>
Object* poolOrDevice(VkObjectType type, Handle pool, VkDevice device) {
  auto* found = find<Object>(pool);
  return found != nullptr && found->type == type ? found : find<Object>(device);
}

bool isExecuting(const Batch& batch, VkCommandBuffer commandBuffer) {
  bool executing = batch.cursors.front().commandBuffer == commandBuffer;
  for (const Cursor& cursor : batch.cursors)
    executing = executing || (cursor.commandBuffer == commandBuffer && cursor.next > 0);
  return executing;
}

}  // namespace

VkResult impl::vkAllocateCommandBuffers(VkDevice device, const VkCommandBufferAllocateInfo* info,
                                        VkCommandBuffer* out) {
  Object* pool = poolOrDevice(VK_OBJECT_TYPE_COMMAND_POOL, info->commandPool, device);
  for (VkCommandBuffer& handle : items(out, info->commandBufferCount)) {
    auto commandBuffer = std::make_unique<CommandBuffer>();
    commandBuffer->level = info->level;
    publish(std::move(commandBuffer), pool, &handle);
  }
  return VK_SUCCESS;
}

void impl::vkFreeCommandBuffers(VkDevice, VkCommandPool, uint32_t count, const VkCommandBuffer* commandBuffers) {
  for (VkCommandBuffer handle : items(commandBuffers, count)) {
    state().objects.destroy(VK_OBJECT_TYPE_COMMAND_BUFFER, handleValue(handle));
  }
}

VkResult impl::vkResetCommandPool(VkDevice, VkCommandPool commandPool, VkCommandPoolResetFlags) {
  const auto* pool = find<Object>(commandPool);
  if (pool == nullptr || pool->type != VK_OBJECT_TYPE_COMMAND_POOL) return VK_SUCCESS;
  for (Object* child : pool->children) child->ancestor<CommandBuffer>()->reset();
  return VK_SUCCESS;
}

VkResult impl::vkResetCommandBuffer(VkCommandBuffer commandBuffer, VkCommandBufferResetFlags) {
  own<CommandBuffer>(commandBuffer).reset();
  return VK_SUCCESS;
}

VkResult impl::vkBeginCommandBuffer(VkCommandBuffer commandBuffer, const VkCommandBufferBeginInfo*) {
  return impl::vkResetCommandBuffer(commandBuffer, 0);
}

void impl::vkCmdExecuteCommands(VkCommandBuffer commandBuffer, uint32_t count, const VkCommandBuffer* given) {
  const std::span<const VkCommandBuffer> all = items(given, count);
  onExecute(commandBuffer, [lastFirst = std::vector(all.rbegin(), all.rend())](Queue& queue) {
    Batch& batch = queue.pending.front();
    std::vector<Cursor> cursors;
    for (VkCommandBuffer secondary : lastFirst) {
      // A buffer that executes itself would never end.
      const auto* found = isExecuting(batch, secondary) ? nullptr : find<CommandBuffer>(secondary);
      if (found != nullptr) cursors.push_back({secondary, found->recording});
    }
    for (Cursor& cursor : cursors) batch.cursors.push_front(std::move(cursor));
  });
}

VkResult impl::vkAllocateDescriptorSets(VkDevice device, const VkDescriptorSetAllocateInfo* info,
                                        VkDescriptorSet* out) {
  Object* pool = poolOrDevice(VK_OBJECT_TYPE_DESCRIPTOR_POOL, info->descriptorPool, device);
  for (VkDescriptorSet& set : items(out, info->descriptorSetCount)) {
    publish(std::make_unique<Object>(VK_OBJECT_TYPE_DESCRIPTOR_SET), pool, &set);
  }
  return VK_SUCCESS;
}

VkResult impl::vkFreeDescriptorSets(VkDevice, VkDescriptorPool, uint32_t count, const VkDescriptorSet* sets) {
  for (VkDescriptorSet set : items(sets, count))
    state().objects.destroy(VK_OBJECT_TYPE_DESCRIPTOR_SET, handleValue(set));
  return VK_SUCCESS;
}

VkResult impl::vkResetDescriptorPool(VkDevice, VkDescriptorPool descriptorPool, VkDescriptorPoolResetFlags) {
  auto* pool = find<Object>(descriptorPool);
  if (pool != nullptr && pool->type == VK_OBJECT_TYPE_DESCRIPTOR_POOL) state().objects.destroyChildren(*pool);
  return VK_SUCCESS;
}

}  // namespace strata::driver
