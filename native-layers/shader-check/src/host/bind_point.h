#pragma once

#include "host/pipelines.h"

namespace strata::shader_check {

/// What the program has bound for draws, or for dispatches. Binding the layer's set disturbs those of the program's
/// sets that were bound with another layout, so they are bound again before a pipeline needs them.
class BindPoint {
 public:
  BindPoint(CommandBuffer& buffer, VkPipelineBindPoint point) : buffer_(buffer), point_(point) {}

  void reset();
  /// Or a shader object, which stands for a pipeline that is not checked.
  template <typename Handle>
  void bindPipeline(const CallContext& call, Handle handle) {
    pipeline_ = sharedOf<Pipeline>(call, handle).get();
    pipelineObject_ = objects::Ref<VkPipeline>(objects::storeOf(call).find(handle));
  }
  void bindSets(const CallContext& call, const Layout& layout, uint32_t first, std::span<const VkDescriptorSet> handles,
                std::span<const uint32_t> offsets);
  void push(const CallContext& call, const Layout& layout, uint32_t index, const Update& update);

  /// Null unless a pipeline that the layer knows is bound.
  const Pipeline* pipeline() const { return pipelineObject_.wasDestroyed() ? nullptr : pipeline_; }
  uint32_t answer(const probes::Fact& fact) const;
  void restoreSets(const Layout& layout);
  void bindOwnSet(const Layout& layout, uint32_t index, VkDescriptorSet set, uint32_t offset);

 private:
  static constexpr uint32_t kMostSets = 32;

  struct BoundSet {
    /// Null for pushed descriptors.
    VkDescriptorSet handle = VK_NULL_HANDLE;
    objects::Ref<VkDescriptorSet> object;
    const SetContents* contents = nullptr;
    uint64_t identity = 0;
    uint64_t compatibility = 0;
    std::vector<uint32_t> offsets;
  };

  struct PushedDescriptor {
    uint32_t binding;
    uint32_t element;
    VkDescriptorType type;
    union {
      VkDescriptorImageInfo image;
      VkDescriptorBufferInfo buffer;
      VkBufferView view;
      VkAccelerationStructureKHR structure;
    } value;
  };

  bool isBound(uint32_t index) const { return index < kMostSets && (bound_ >> index & 1) != 0; }
  BoundSet& replace(uint32_t index, const Layout::Set& set);
  void noteDisturbed(const Layout& layout);
  void pushAgain(VkPipelineLayout layout, uint32_t index) const;

  CommandBuffer& buffer_;
  const VkPipelineBindPoint point_;
  const Pipeline* pipeline_ = nullptr;
  /// Only asked whether it was destroyed, so it serves for a shader object too.
  objects::Ref<VkPipeline> pipelineObject_;
  std::vector<BoundSet> sets_;
  /// A bit for each set.
  uint32_t bound_ = 0;
  uint32_t disturbed_ = 0;
  SetContents pushedContents_;
  std::vector<PushedDescriptor> pushed_;
};

}  // namespace strata::shader_check
