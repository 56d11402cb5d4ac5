#include "descriptors/descriptor.h"

#include "resources/memory_state.h"
#include "strata/modules/rules/device_facts.h"
#include "strata/modules/rules/format_facts.h"
#include "vk/chain.h"

namespace strata::descriptors {
namespace {

using objects::Kind;
using objects::Object;

template <typename Handle>
const auto& infoOf(const Object& object) {
  return static_cast<const objects::Tracked<Handle>&>(object).info;
}

Traits when(bool condition, Traits traits) { return condition ? traits : 0; }

Traits traitsOfFormat(VkFormat format, VkImageAspectFlags aspects, uint64_t features) {
  const rules::FormatFacts* facts = rules::findFormat(format);
  if (facts == nullptr || format == VK_FORMAT_UNDEFINED) return 0;
  const bool isUint = facts->isColor ? facts->isUint : aspects == VK_IMAGE_ASPECT_STENCIL_BIT;
  Traits traits = isUint ? kUint : facts->isColor && facts->isSint ? kSint : kFloat;
  if (facts->isColor) traits |= ((kSecondComponent << (facts->componentCount - 1)) - 1) & kComponents;
  // An image has only the one, and a buffer only the other.
  constexpr uint64_t kAtomics =
      VK_FORMAT_FEATURE_2_STORAGE_IMAGE_ATOMIC_BIT | VK_FORMAT_FEATURE_2_STORAGE_TEXEL_BUFFER_ATOMIC_BIT;
  const auto lacks = [features](uint64_t feature, Traits trait) { return when((features & feature) == 0, trait); };
  return traits | lacks(VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_FILTER_LINEAR_BIT, kLacksLinear) |
         lacks(VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_FILTER_MINMAX_BIT, kLacksMinMax) | lacks(kAtomics, kLacksAtomics) |
         lacks(VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_DEPTH_COMPARISON_BIT, kLacksComparison) |
         lacks(VK_FORMAT_FEATURE_2_STORAGE_READ_WITHOUT_FORMAT_BIT, kLacksFormatlessRead) |
         lacks(VK_FORMAT_FEATURE_2_STORAGE_WRITE_WITHOUT_FORMAT_BIT, kLacksFormatlessWrite);
}

Traits traitsOfImage(const VkImageCreateInfo& info) {
  constexpr VkFlags kAttachment = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
  return (info.samples == VK_SAMPLE_COUNT_1_BIT ? kSingleSampled : kMultisampled) |
         ((info.flags & VK_IMAGE_CREATE_PROTECTED_BIT) != 0 ? kProtected : kUnprotected) |
         when((info.usage & kAttachment) != 0, kAttachable);
}

Traits traitsOfSampler(const VkSamplerCreateInfo& info) {
  const bool isLinear = info.magFilter == VK_FILTER_LINEAR || info.minFilter == VK_FILTER_LINEAR ||
                        info.mipmapMode == VK_SAMPLER_MIPMAP_MODE_LINEAR;
  const auto* reduction = findInChain<VkSamplerReductionModeCreateInfo>(info.pNext);
  const auto mode = reduction != nullptr ? reduction->reductionMode : VK_SAMPLER_REDUCTION_MODE_WEIGHTED_AVERAGE;
  const bool isMinMax = mode == VK_SAMPLER_REDUCTION_MODE_MIN || mode == VK_SAMPLER_REDUCTION_MODE_MAX;
  return when(isLinear && info.compareEnable == VK_FALSE, isMinMax ? kMinMax : kLinear) |
         when(info.unnormalizedCoordinates != VK_FALSE, kUnnormalized) |
         when(findInChain<VkSamplerYcbcrConversionInfo>(info.pNext) != nullptr, kConverts);
}

/// Leaves out what comes from its backing.
Traits ownTraits(const CallContext& call, const Object& object) {
  switch (object.kind) {
    case Kind::VkSampler:
      return traitsOfSampler(infoOf<VkSampler>(object));
    case Kind::VkBuffer:
      return (infoOf<VkBuffer>(object).flags & VK_BUFFER_CREATE_PROTECTED_BIT) != 0 ? kProtected : kUnprotected;
    case Kind::VkImage:
      return traitsOfImage(infoOf<VkImage>(object));
    case Kind::VkBufferView:
      return traitsOfFormat(infoOf<VkBufferView>(object).format, 0, featuresOf(call, object));
    case Kind::VkImageView: {
      const VkImageViewCreateInfo& info = infoOf<VkImageView>(object);
      return (1U << (static_cast<uint32_t>(info.viewType) % 32) & kViewTypes) |
             traitsOfFormat(info.format, info.subresourceRange.aspectMask, featuresOf(call, object)) |
             when(findInChain<VkSamplerYcbcrConversionInfo>(info.pNext) != nullptr, kConverts);
    }
    default:
      return 0;
  }
}

Object* backingOf(const objects::Store& store, const Object& object) {
  if (object.kind == Kind::VkImageView) return objects::findSure(store, infoOf<VkImageView>(object).image);
  if (object.kind == Kind::VkBufferView) return objects::findSure(store, infoOf<VkBufferView>(object).buffer);
  const auto* binding = object.notes.find<resources::Binding>();
  return binding != nullptr ? binding->memory.get() : nullptr;
}

}  // namespace

Resource& describeAnew(const CallContext& call, Object& object) {
  Object* backing = backingOf(objects::storeOf(call), object);
  const Traits traits = ownTraits(call, object) | (backing != nullptr ? describe(call, *backing).traits : 0);
  auto& losses = call.device().state<Losses>();
  const std::lock_guard lock(losses.describing);
  auto& resource = object.notes.edit<Resource>();
  if (resource.losses.load() == nullptr) {
    resource.traits = traits;
    resource.backing = Link(backing);
    resource.losses.store(&losses);
  }
  return resource;
}

void countLargeUse(const Object* object, int step) {
  while (Resource* resource = object != nullptr ? object->notes.find<Resource>() : nullptr) {
    // Its backing counts it once, however often it is used.
    if (resource->largeUses.fetch_add(step, std::memory_order_relaxed) != (step > 0 ? 0 : 1)) return;
    object = resource->backing.get();
  }
}

bool isLost(const Link& link) {
  if (link.wasDestroyed()) return true;
  const Object* object = link.get();
  const Resource* resource = object != nullptr ? object->notes.find<Resource>() : nullptr;
  return resource != nullptr && isLost(resource->backing);
}

uint64_t featuresOf(const CallContext& call, const Object& view) {
  // Without the 64-bit flags, a device does not tell these for each format.
  constexpr uint64_t kWide = VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_DEPTH_COMPARISON_BIT |
                             VK_FORMAT_FEATURE_2_STORAGE_READ_WITHOUT_FORMAT_BIT |
                             VK_FORMAT_FEATURE_2_STORAGE_WRITE_WITHOUT_FORMAT_BIT;
  const bool isImage = view.kind == Kind::VkImageView;
  const VkFormat format = isImage ? infoOf<VkImageView>(view).format : infoOf<VkBufferView>(view).format;
  if (format == VK_FORMAT_UNDEFINED || rules::findFormat(format) == nullptr) return UINT64_MAX;
  Device& device = call.device();
  const rules::FormatFeatures& features = device.state<rules::DeviceFacts>().formatFeatures(format);
  const uint64_t untold = device.has(Extension::KHR_format_feature_flags2) ? 0 : kWide;
  if (!isImage) return features.bufferFeatures | untold;

  const Object* image = backingOf(objects::storeOf(call), view);
  const VkImageTiling tiling = image != nullptr ? infoOf<VkImage>(*image).tiling : VK_IMAGE_TILING_MAX_ENUM;
  if (tiling == VK_IMAGE_TILING_OPTIMAL) return features.optimalTilingFeatures | untold;
  return tiling == VK_IMAGE_TILING_LINEAR ? features.linearTilingFeatures | untold : UINT64_MAX;
}

}  // namespace strata::descriptors
