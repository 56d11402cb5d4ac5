// Whether a pointer or handle is read often depends on facts outside its struct. Where such a fact is unknown, the
// field counts as ignored, so that no garbage is ever followed.
#pragma once

#include "vk/struct_ids.h"  // IWYU pragma: export

namespace strata {

// What a layer knows about objects. It overrides what it tracks; false stands for "no" and for "unknown".
class ObjectFacts {
 public:
  virtual bool subpassUsesColor(VkRenderPass renderPass, uint32_t subpass) const { return false; }
  virtual bool subpassUsesDepthStencil(VkRenderPass renderPass, uint32_t subpass) const { return false; }

  // The binding has no immutable samplers.
  virtual bool setTakesSampler(VkDescriptorSet set, uint32_t binding) const { return false; }
  virtual bool pushTakesSampler(VkPipelineLayout layout, uint32_t set, uint32_t binding) const { return false; }

  // The pipeline library has no pre-rasterization state, or has a vertex shader.
  virtual bool libraryAllowsVertexInput(VkPipeline library) const { return false; }
  // The pipeline library has no pre-rasterization state, or does not statically discard all primitives.
  virtual bool libraryAllowsFragments(VkPipeline library) const { return false; }

 protected:
  ~ObjectFacts() = default;
};

struct ReadContext {
  // The level of the command buffer that is being begun.
  bool secondaryCommandBuffer = false;
  const ObjectFacts* objects = nullptr;

  // The structs on the way to the one at hand, from the nearest outward. inside() fills these.
  StructId parentType{};
  const void* parent = nullptr;
  const ReadContext* outer = nullptr;

  // The context of what `value` holds, points to or has in its chain. If this context has a parent already, it must
  // outlive the result.
  ReadContext inside(StructId type, const void* value) const {
    return {secondaryCommandBuffer, objects, type, value, parent != nullptr ? this : nullptr};
  }

  template <typename T>
  ReadContext inside(const T& value) const {
    return inside(kStructId<T>, &value);
  }

  // The nearest struct of this type on the way here, or null.
  template <typename T>
  const T* enclosing() const {
    for (const ReadContext* level = this; level != nullptr; level = level->outer) {
      if (level->parentType == kStructId<T>) return static_cast<const T*>(level->parent);
    }
    return nullptr;
  }
};

}  // namespace strata
