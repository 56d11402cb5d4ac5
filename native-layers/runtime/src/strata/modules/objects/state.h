// What the store itself works out about objects besides their info. A layer's own state goes in `Object::notes`.
#pragma once

#include <span>

#include "strata/modules/objects/ref.h"

namespace strata::objects {

class Store;

/// It is assigned `{}` when the object is destroyed.
template <typename Handle>
struct State {};

template <>
struct State<VkDescriptorSetLayout> {
  bool hasImmutableSamplers = false;
  /// A binding may be updated while the set is in use, and so by several threads at once.
  bool updatesConcurrently = false;
};

template <>
struct State<VkDescriptorSet> {
  Ref<VkDescriptorSetLayout> layout;
  /// What `info.pSetLayouts` points to.
  VkDescriptorSetLayout layoutHandle = VK_NULL_HANDLE;
  bool takesEverySampler = false;
};

template <>
struct State<VkPipelineLayout> {
  std::span<const Ref<VkDescriptorSetLayout>> setLayouts;
};

/// As in ObjectFacts.
template <>
struct State<VkPipeline> {
  bool allowsVertexInput = false;
  bool allowsFragments = false;
};

/// What a new object was made from.
template <typename Given>
struct Making {
  const Store& store;
  /// The program's own struct, with any code or data.
  const Given& given;
  /// Its place among the objects of the call.
  size_t index;
};

/// Runs once `info` is copied, before any other thread can find the object.
template <typename Handle, typename Given>
void initialize(Tracked<Handle>& object, const Making<Given>& making) {}

struct NoInfo;

void initialize(Tracked<VkQueue>& queue, const Making<VkDeviceQueueInfo2>& making);
void initialize(Tracked<VkImage>& swapchainImage, const Making<NoInfo>& making);
void initialize(Tracked<VkDescriptorSetLayout>& layout, const Making<VkDescriptorSetLayoutCreateInfo>& making);
void initialize(Tracked<VkDescriptorSet>& set, const Making<VkDescriptorSetAllocateInfo>& making);
void initialize(Tracked<VkPipelineLayout>& layout, const Making<VkPipelineLayoutCreateInfo>& making);
void initialize(Tracked<VkPipelineCache>& cache, const Making<VkPipelineCacheCreateInfo>& making);
void initialize(Tracked<VkPipeline>& pipeline, const Making<VkGraphicsPipelineCreateInfo>& making);

}  // namespace strata::objects
