// What the layer knows of the program's descriptor sets.
#pragma once

#include <algorithm>

#include "host/common.h"
#include "probes/shader.h"

namespace strata::shader_check {

/// Descriptors of one type that the program hands over, in a write or through a template.
struct Update {
  uint32_t binding;
  uint32_t element;
  uint32_t count;
  VkDescriptorType type;
  const void* first;
  size_t stride;
};

Update updateOf(const VkWriteDescriptorSet& write);
Update updateOf(const VkDescriptorUpdateTemplateEntry& entry, const void* data);
bool holdsBuffer(VkDescriptorType type);
/// Of the struct or handle that stands for one descriptor. 0 for a type that the layer cannot keep.
size_t descriptorBytes(VkDescriptorType type);

/// A descriptor set layout.
struct SetShape {
  struct Binding {
    uint32_t number;
    uint32_t count;
    VkDescriptorType type;
    VkShaderStageFlags stages;
    bool isVariable = false;
    /// The place in a set's `sizes` of those elements whose sizes are kept.
    uint32_t firstSize = 0;
    uint32_t sizeCount = 0;
  };

  explicit SetShape(const VkDescriptorSetLayoutCreateInfo& info);
  const Binding* find(uint32_t number) const;

  /// Calls `visit(binding, element, index)` for each descriptor. Past a binding's end they go on in the next.
  template <typename Visit>
  void walk(uint32_t number, uint32_t element, uint32_t count, Visit visit) const {
    auto at = std::ranges::lower_bound(bindings, number, {}, &Binding::number);
    for (uint32_t index = 0; at != bindings.end() && index < count; element -= at->count, ++at) {
      for (; element < at->count && index < count; ++element) visit(*at, element, index++);
    }
  }

  /// By number, without the empty ones.
  std::vector<Binding> bindings;
  VkDescriptorSetLayoutCreateFlags flags;
  /// Equal for layouts that are defined alike.
  uint64_t identity = 0;
  uint32_t sizeCount = 0;
  uint32_t dynamicCount = 0;
};

/// A note on a set, or the descriptors that a command buffer has pushed.
struct SetContents {
  void start(const std::shared_ptr<const SetShape>& layout, uint32_t variable);
  void clear() { shape.reset(); }
  void write(const CallContext& call, const Update& update);
  uint32_t answer(const probes::Fact& fact) const;

  std::shared_ptr<const SetShape> shape;
  uint32_t variableCount = 0;
  /// The bytes that are bound to each buffer descriptor.
  std::vector<uint32_t> sizes;
};

}  // namespace strata::shader_check
