#include <algorithm>
#include <new>

#include "strata/modules/objects/pushed_samplers.h"
#include "strata/modules/objects/swapchain_images.h"
#include "strata/modules/objects/tracked.h"
#include "strata/modules/queue-locks/queue_flags.h"
#include "vk/conditions.h"

namespace strata::objects {
namespace {

constexpr VkFlags kPushDescriptors = VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR;

template <typename T>
T* keep(Object& object, const T& value) {
  return new (object.arena.allocate(sizeof(T))) T(value);
}

void notePushedSamplers(Object& layout, uint32_t set, const Tracked<VkDescriptorSetLayout>& pushed) {
  auto& note = layout.notes.edit<PushedSamplers>();
  note = {.set = set, .takesEverySampler = !pushed.state.hasImmutableSamplers};
  if (note.takesEverySampler) return;
  const auto bindings = items(pushed.info.pBindings, pushed.info.bindingCount);
  auto* numbers = static_cast<uint32_t*>(layout.arena.allocate(bindings.size() * sizeof(uint32_t)));
  size_t count = 0;
  for (const VkDescriptorSetLayoutBinding& each : bindings) {
    if (each.pImmutableSamplers == nullptr) numbers[count++] = each.binding;
  }
  note.bindings = {numbers, count};
}

}  // namespace

void initialize(Tracked<VkQueue>& queue, const Making<VkDeviceQueueInfo2>& making) {
  queue.synchronizesItself = (making.given.flags & kInternallySynchronizedQueue) != 0;
}

/// It gets the info that the specification calls equivalent, which points into its swapchain's.
void initialize(Tracked<VkImage>& swapchainImage, const Making<NoInfo>& making) {
  if (swapchainImage.pool == nullptr) return;
  const VkSwapchainCreateInfoKHR& swapchain = static_cast<Tracked<VkSwapchainKHR>*>(swapchainImage.pool)->info;
  swapchainImage.info = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                         .flags = imageFlagsOf(swapchain.flags),
                         .imageType = VK_IMAGE_TYPE_2D,
                         .format = swapchain.imageFormat,
                         .extent = {swapchain.imageExtent.width, swapchain.imageExtent.height, 1},
                         .mipLevels = 1,
                         .arrayLayers = swapchain.imageArrayLayers,
                         .samples = VK_SAMPLE_COUNT_1_BIT,
                         .tiling = VK_IMAGE_TILING_OPTIMAL,
                         .usage = swapchain.imageUsage,
                         .sharingMode = swapchain.imageSharingMode,
                         .queueFamilyIndexCount = swapchain.queueFamilyIndexCount,
                         .pQueueFamilyIndices = swapchain.pQueueFamilyIndices,
                         .initialLayout = VK_IMAGE_LAYOUT_UNDEFINED};
  if (const auto* formats = findInChain<VkImageFormatListCreateInfo>(swapchain.pNext)) {
    VkImageFormatListCreateInfo* alone = keep(swapchainImage, *formats);
    alone->pNext = nullptr;
    swapchainImage.info.pNext = alone;
  }
}

void initialize(Tracked<VkDescriptorSetLayout>& layout, const Making<VkDescriptorSetLayoutCreateInfo>& making) {
  constexpr VkFlags kConcurrent =
      VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT | VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT;
  for (const VkDescriptorSetLayoutBinding& binding : items(layout.info.pBindings, layout.info.bindingCount)) {
    if (binding.pImmutableSamplers != nullptr) layout.state.hasImmutableSamplers = true;
  }
  if (const auto* flags = findInChain<VkDescriptorSetLayoutBindingFlagsCreateInfo>(layout.info.pNext)) {
    layout.state.updatesConcurrently = std::ranges::any_of(items(flags->pBindingFlags, flags->bindingCount),
                                                           [](VkFlags each) { return (each & kConcurrent) != 0; });
  }
}

/// Its info is as if it had been allocated alone, so that a batch does not cost the square of its size.
void initialize(Tracked<VkDescriptorSet>& set, const Making<VkDescriptorSetAllocateInfo>& making) {
  const VkDescriptorSetAllocateInfo& batch = making.given;
  set.state.layoutHandle = batch.pSetLayouts != nullptr ? batch.pSetLayouts[making.index] : VK_NULL_HANDLE;
  set.info = {batch.sType, nullptr, batch.descriptorPool, 1, &set.state.layoutHandle};
  const auto* counts = findInChain<VkDescriptorSetVariableDescriptorCountAllocateInfo>(batch.pNext);
  if (counts != nullptr && making.index < items(counts->pDescriptorCounts, counts->descriptorSetCount).size()) {
    const uint32_t* count = keep(set, counts->pDescriptorCounts[making.index]);
    set.info.pNext = keep(set, VkDescriptorSetVariableDescriptorCountAllocateInfo{counts->sType, nullptr, 1, count});
  }

  Tracked<VkDescriptorSetLayout>* layout = findTracked(making.store, set.state.layoutHandle);
  set.state.layout = Ref<VkDescriptorSetLayout>(layout);
  const bool known = layout != nullptr && !layout->ambiguous;
  set.state.takesEverySampler = known && !layout->state.hasImmutableSamplers;
  set.synchronizesItself = !known || layout->state.updatesConcurrently;
}

void initialize(Tracked<VkPipelineLayout>& layout, const Making<VkPipelineLayoutCreateInfo>& making) {
  using SetLayout = Ref<VkDescriptorSetLayout>;
  const auto handles = items(layout.info.pSetLayouts, layout.info.setLayoutCount);
  auto* refs = static_cast<SetLayout*>(layout.arena.allocate(handles.size() * sizeof(SetLayout)));
  for (uint32_t set = 0; set < handles.size(); ++set) {
    Tracked<VkDescriptorSetLayout>* each = findTracked(making.store, handles[set]);
    new (refs + set) SetLayout(each);
    if (each != nullptr && !each->ambiguous && (each->info.flags & kPushDescriptors) != 0) {
      notePushedSamplers(layout, set, *each);
    }
  }
  layout.state.setLayouts = {refs, handles.size()};
}

void initialize(Tracked<VkPipelineCache>& cache, const Making<VkPipelineCacheCreateInfo>& making) {
  cache.synchronizesItself = (cache.info.flags & VK_PIPELINE_CACHE_CREATE_EXTERNALLY_SYNCHRONIZED_BIT) == 0;
}

void initialize(Tracked<VkPipeline>& pipeline, const Making<VkGraphicsPipelineCreateInfo>& making) {
  const auto& info = *pipeline.info.as<VkGraphicsPipelineCreateInfo>();
  const ReadContext context{.objects = &making.store};
  pipeline.state.allowsFragments = conditions::hasFragments(info, context);
  if (conditions::listsPreRasterization(info, context)) {
    pipeline.state.allowsVertexInput = std::ranges::any_of(items(info.pStages, info.stageCount), [](const auto& each) {
      return each.stage == VK_SHADER_STAGE_VERTEX_BIT;
    });
  } else {
    const auto* linked = findInChain<VkPipelineLibraryCreateInfoKHR>(info.pNext);
    pipeline.state.allowsVertexInput =
        linked == nullptr || std::ranges::all_of(items(linked->pLibraries, linked->libraryCount), [&](VkPipeline each) {
          return making.store.libraryAllowsVertexInput(each);
        });
  }
}

}  // namespace strata::objects
