// What both plain updates and those through a template do to the layer's state, once they have gone down.
#pragma once

#include "descriptors/set_content.h"

namespace strata::descriptors {

/// Either lets a binding change while command buffers have its set bound.
inline constexpr VkDescriptorBindingFlags kUpdatableWhileBound =
    VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT | VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT;

void noteWrites(const CallContext& call, std::span<const VkWriteDescriptorSet> writes);
void notePush(const CallContext& call, VkPipelineBindPoint bindPoint, VkPipelineLayout layout, uint32_t set,
              std::span<const VkWriteDescriptorSet> writes);

}  // namespace strata::descriptors
