#include "layouts/image_parts.h"

#include "strata/modules/rules/format_facts.h"
#include "strata/support/format.h"
#include "vk/chain.h"
#include "vk/names.h"

namespace strata::layouts {
namespace {

using journal::Parts;
using journal::Span;

/// Any other usage, such as host transfer or video, comes with commands that change layouts unseen.
constexpr VkImageUsageFlags kFollowedUsage =
    VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_SAMPLED_BIT |
    VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT |
    VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT |
    VK_IMAGE_USAGE_FRAGMENT_SHADING_RATE_ATTACHMENT_BIT_KHR | VK_IMAGE_USAGE_FRAGMENT_DENSITY_MAP_BIT_EXT |
    VK_IMAGE_USAGE_ATTACHMENT_FEEDBACK_LOOP_BIT_EXT;

constexpr VkImageCreateFlags kSharesLayouts =
    VK_IMAGE_CREATE_ALIAS_BIT | VK_IMAGE_CREATE_SPARSE_BINDING_BIT | VK_IMAGE_CREATE_SPARSE_ALIASED_BIT;

/// With VK_KHR_maintenance9, which a later registry knows, each slice of a 3D image can have a layout of its own.
bool mayHaveSliceLayouts(Device& device) {
  static const Extension kMaintenance9 = findExtension("VK_KHR_maintenance9");
  return kMaintenance9 != Extension::none ? device.has(kMaintenance9) : device.state<objects::Store>().mayMissObjects;
}

/// Any other struct, such as that of external memory or of a swapchain, may let something else change the layouts.
bool hasPlainChain(const VkImageCreateInfo& info) {
  const auto* stencil = findInChain<VkImageStencilUsageCreateInfo>(info.pNext);
  if (stencil != nullptr && (stencil->stencilUsage & ~kFollowedUsage) != 0) return false;
  const bool hasFormats = findInChain<VkImageFormatListCreateInfo>(info.pNext) != nullptr;
  return chainLength(info.pNext) == (stencil != nullptr ? 1U : 0U) + (hasFormats ? 1U : 0U);
}

/// They are few, and std::popcount is a call into a library on plain x86-64.
uint32_t countAspects(VkImageAspectFlags aspects) {
  uint32_t count = 0;
  for (; aspects != 0; aspects &= aspects - 1) ++count;
  return count;
}

Parts partsOfImage(Device& device, const objects::Object& image) {
  const VkImageCreateInfo& info = infoOfImage(image);
  if ((info.usage & ~kFollowedUsage) != 0 || (info.flags & kSharesLayouts) != 0) return {};
  if (info.pNext != nullptr && !hasPlainChain(info)) return {};
  if (image.pool != nullptr && image.pool->notes.find<HasAliases>() != nullptr) return {};
  if ((info.flags & VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT) != 0 && mayHaveSliceLayouts(device)) return {};
  // No valid image comes near these.
  if (info.mipLevels > 32 || info.arrayLayers > (1U << 24)) return {};
  const VkImageAspectFlags aspects = aspectsOf(info.format);
  return {countAspects(aspects) * info.mipLevels * info.arrayLayers, aspects};
}

enum Meaning : uint8_t { kOwn = 0, kAttachment = 1, kShaderRead = 2, kReadOnlyTests = 4, kAnything = 0xff };

/// Layouts that have a meaning in common serve for each other.
int meaningOf(VkImageLayout layout, VkImageAspectFlags aspect) {
  const auto byAspect = [&](Meaning depth, Meaning stencil) {
    if (aspect == VK_IMAGE_ASPECT_DEPTH_BIT) return depth;
    return aspect == VK_IMAGE_ASPECT_STENCIL_BIT ? stencil : kOwn;
  };
  switch (layout) {
    case VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL:
    case VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL:
      return kAttachment;
    case VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL:
      return kShaderRead | kReadOnlyTests;
    case VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL:
      return kShaderRead;
    case VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL:
      return byAspect(kAttachment, kAttachment);
    case VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL:
      return byAspect(kReadOnlyTests, kReadOnlyTests);
    case VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL:
      return byAspect(kReadOnlyTests, kAttachment);
    case VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL:
      return byAspect(kAttachment, kReadOnlyTests);
    // These say nothing of the other aspect.
    case VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL:
      return byAspect(kAttachment, kAnything);
    case VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL:
      return byAspect(kReadOnlyTests, kAnything);
    case VK_IMAGE_LAYOUT_STENCIL_ATTACHMENT_OPTIMAL:
      return byAspect(kAnything, kAttachment);
    case VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL:
      return byAspect(kAnything, kReadOnlyTests);
    default:
      return kOwn;
  }
}

uint32_t aspectSize(Parts parts) { return parts.size / countAspects(parts.detail); }

VkImageAspectFlags aspectAt(Parts parts, uint32_t index) {
  VkImageAspectFlags left = parts.detail;
  for (uint32_t skipped = index / aspectSize(parts); skipped > 0; --skipped) left &= left - 1;
  return left & ~(left - 1);
}

/// The first part of the span whose aspect fails the test, or else its end.
template <typename Test>
uint32_t firstFailing(Parts parts, Span span, Test test) {
  const uint32_t size = aspectSize(parts);
  for (uint32_t index = span.begin; index < span.end; index = (index / size + 1) * size) {
    if (!test(aspectAt(parts, index))) return index;
  }
  return span.end;
}

uint32_t firstWrongLayout(Parts parts, Span span, uint32_t wanted, uint32_t found) {
  return firstFailing(parts, span, [&](VkImageAspectFlags aspect) {
    return areEquivalent(VkImageLayout(wanted), VkImageLayout(found), aspect);
  });
}

uint32_t firstConflictOfLayouts(Parts parts, Span span, uint32_t one, uint32_t other) {
  return firstFailing(parts, span, [&](VkImageAspectFlags aspect) {
    const auto servesBoth = [&](VkImageLayout actual) {
      return areEquivalent(VkImageLayout(one), actual, aspect) && areEquivalent(VkImageLayout(other), actual, aspect);
    };
    // No other layout has two meanings.
    return servesBoth(VkImageLayout(one)) || servesBoth(VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL);
  });
}

std::string describeLayouts(const objects::Object& image, Parts parts, const journal::Mismatch& mismatch) {
  const uint32_t layers = std::max(infoOfImage(image).arrayLayers, 1U);
  const uint32_t index = mismatch.index % aspectSize(parts);
  return formatText("the image must be in {}, but level {}, layer {} of {} is in {}",
                    enumText(VkImageLayout(mismatch.wanted)), index / layers, index % layers,
                    flagsText<EnumId::VkImageAspectFlagBits>(aspectAt(parts, mismatch.index)),
                    enumText(VkImageLayout(mismatch.found)));
}

uint32_t initialLayoutOf(const objects::Object& image) {
  return std::min<uint32_t>(infoOfImage(image).initialLayout, journal::kUnknown);
}

}  // namespace

const journal::Subject kImages{VK_OBJECT_TYPE_IMAGE,   "image",        partsOfImage, initialLayoutOf, firstWrongLayout,
                               firstConflictOfLayouts, describeLayouts};

VkImageAspectFlags aspectsOf(VkFormat format) {
  const rules::FormatFacts* facts = rules::findFormat(format);
  if (facts == nullptr) return 0;
  if (facts->planeCount > 1) return ((1U << facts->planeCount) - 1) * VK_IMAGE_ASPECT_PLANE_0_BIT;
  VkImageAspectFlags aspects = 0;
  if (facts->depthBits > 0) aspects |= VK_IMAGE_ASPECT_DEPTH_BIT;
  if (facts->stencilBits > 0) aspects |= VK_IMAGE_ASPECT_STENCIL_BIT;
  return aspects != 0 ? aspects : VkImageAspectFlags{VK_IMAGE_ASPECT_COLOR_BIT};
}

bool areEquivalent(VkImageLayout one, VkImageLayout other, VkImageAspectFlags aspects) {
  for (; aspects != 0 && one != other; aspects &= aspects - 1) {
    const int first = meaningOf(one, aspects & ~(aspects - 1));
    const int second = meaningOf(other, aspects & ~(aspects - 1));
    if ((first & second) == 0 && first != kAnything && second != kAnything) return false;
  }
  return true;
}

}  // namespace strata::layouts
