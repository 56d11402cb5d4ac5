#include "compression.h"

#include <algorithm>

#include "hooks.h"
#include "strata/modules/rules/format_facts.h"

namespace strata {
namespace {

using Compression = Settings::ImageCompressionChoice;

/// State of a device, fixed once it is created.
struct CompressionControl {
  bool ofImages = false;
  bool ofSwapchains = false;
};

/// Such an image's layout is agreed with someone else, who knows nothing of the override.
bool hasAgreedLayout(const VkImageCreateInfo& info) {
  const auto* external = findInChain<VkExternalMemoryImageCreateInfo>(info.pNext);
  const auto* alias = findInChain<VkImageSwapchainCreateInfoKHR>(info.pNext);
  return info.tiling == VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT ||
         (external != nullptr && external->handleTypes != 0) ||
         (alias != nullptr && alias->swapchain != VK_NULL_HANDLE);
}

/// Replaces any control that the program gave. `chain` is in the layer's own copy of a create info.
void chainControl(const Settings& chosen, Scratch& scratch, const void*& chain, VkFormat format) {
  const bool isExplicit = chosen.imageCompression == Compression::fixed_rate && !chosen.fixedRates.empty();
  const rules::FormatFacts* facts = rules::findFormat(format);
  // Rates are given for each plane, and a format newer than the registry has an unknown number of those.
  if (isExplicit && facts == nullptr) return;

  ChainEditor editor(scratch, chain);
  constexpr VkStructureType kType = kStructureType<VkImageCompressionControlEXT>;
  editor.remove(kType);
  // No control means the same as the default one, whose flags of 0 some releases of Khronos' layer refuse.
  if (chosen.imageCompression == Compression::default_) return;
  auto& control = *reinterpret_cast<VkImageCompressionControlEXT*>(editor.prepend(kType));
  if (!isExplicit) {
    control.flags = chosen.imageCompression == Compression::off ? VK_IMAGE_COMPRESSION_DISABLED_EXT
                                                                : VK_IMAGE_COMPRESSION_FIXED_RATE_DEFAULT_EXT;
    return;
  }
  VkFlags rates = 0;
  for (const int64_t bits : chosen.fixedRates)
    rates |= VkFlags{VK_IMAGE_COMPRESSION_FIXED_RATE_1BPC_BIT_EXT} << (bits - 1);
  control.flags = VK_IMAGE_COMPRESSION_FIXED_RATE_EXPLICIT_EXT;
  control.compressionControlPlaneCount = std::max<uint32_t>(facts->planeCount, 1);
  control.pFixedRateFlags =
      std::pmr::polymorphic_allocator<>(&scratch).allocate_object<VkFlags>(control.compressionControlPlaneCount);
  std::fill_n(control.pFixedRateFlags, control.compressionControlPlaneCount, rates);
}

const VkImageCreateInfo* withCompression(const CallContext& call, Scratch& scratch, const VkImageCreateInfo* info) {
  if (info == nullptr || !call.device().state<CompressionControl>().ofImages || hasAgreedLayout(*info)) return info;
  auto* copy = std::pmr::polymorphic_allocator<>(&scratch).new_object<VkImageCreateInfo>(*info);
  chainControl(settings(call), scratch, copy->pNext, copy->format);
  return copy;
}

/// A question about an image that does not exist yet must describe the one that would be created.
template <typename Function, typename Question, typename... Answers>
void askAboutImage(Call<Function>& call, VkDevice device, const Question* question, Answers... answers) {
  if (question == nullptr) return call.next(device, question, answers...);
  Scratch scratch;
  Question changed = *question;
  changed.pCreateInfo = withCompression(call, scratch, question->pCreateInfo);
  call.next(device, &changed, answers...);
}

}  // namespace

bool forcesCompression(Instance& instance) { return settings(instance).imageCompression != Compression::unchanged; }

void requestCompressionControl(Device& device, DeviceRequest& request) {
  const Settings& chosen = settings(device.instance);
  if (!chosen.fixedRates.empty() && chosen.imageCompression != Compression::fixed_rate) {
    warnOnce("fixed_rates has no effect unless image_compression is fixed_rate");
  }
  if (!forcesCompression(device.instance)) return;

  using OfImages = VkPhysicalDeviceImageCompressionControlFeaturesEXT;
  using OfSwapchains = VkPhysicalDeviceImageCompressionControlSwapchainFeaturesEXT;
  auto& control = device.state<CompressionControl>();
  control.ofImages = request.enable(Extension::EXT_image_compression_control,
                                    {kStructureType<OfImages>, offsetof(OfImages, imageCompressionControl)});
  if (!control.ofImages) {
    warnOnce("image_compression has no effect: the device lacks VK_EXT_image_compression_control");
  } else if (device.has(Extension::KHR_swapchain)) {
    control.ofSwapchains =
        request.enable(Extension::EXT_image_compression_control_swapchain,
                       {kStructureType<OfSwapchains>, offsetof(OfSwapchains, imageCompressionControlSwapchain)});
    if (!control.ofSwapchains) {
      warnOnce("image_compression leaves out swapchains: the device lacks VK_EXT_image_compression_control_swapchain");
    }
  }
}

VkResult hooks::vkCreateImage(Call<PFN_vkCreateImage>& call, VkDevice device, const VkImageCreateInfo* pCreateInfo,
                              const VkAllocationCallbacks* pAllocator, VkImage* pImage) {
  Scratch scratch;
  return call.next(device, withCompression(call, scratch, pCreateInfo), pAllocator, pImage);
}

void hooks::vkGetDeviceImageMemoryRequirements(Call<PFN_vkGetDeviceImageMemoryRequirements>& call, VkDevice device,
                                               const VkDeviceImageMemoryRequirements* pInfo,
                                               VkMemoryRequirements2* pMemoryRequirements) {
  askAboutImage(call, device, pInfo, pMemoryRequirements);
}

void hooks::vkGetDeviceImageSparseMemoryRequirements(Call<PFN_vkGetDeviceImageSparseMemoryRequirements>& call,
                                                     VkDevice device, const VkDeviceImageMemoryRequirements* pInfo,
                                                     uint32_t* pCount,
                                                     VkSparseImageMemoryRequirements2* pRequirements) {
  askAboutImage(call, device, pInfo, pCount, pRequirements);
}

#ifdef VK_KHR_maintenance5
void hooks::vkGetDeviceImageSubresourceLayoutKHR(Call<PFN_vkGetDeviceImageSubresourceLayoutKHR>& call, VkDevice device,
                                                 const VkDeviceImageSubresourceInfoKHR* pInfo,
                                                 VkSubresourceLayout2KHR* pLayout) {
  askAboutImage(call, device, pInfo, pLayout);
}
#endif

VkResult hooks::vkCreateSwapchainKHR(Call<PFN_vkCreateSwapchainKHR>& call, VkDevice device,
                                     const VkSwapchainCreateInfoKHR* pCreateInfo,
                                     const VkAllocationCallbacks* pAllocator, VkSwapchainKHR* pSwapchain) {
  if (pCreateInfo == nullptr || !call.device().state<CompressionControl>().ofSwapchains) {
    return call.next(device, pCreateInfo, pAllocator, pSwapchain);
  }
  Scratch scratch;
  VkSwapchainCreateInfoKHR info = *pCreateInfo;
  chainControl(settings(call), scratch, info.pNext, info.imageFormat);
  return call.next(device, &info, pAllocator, pSwapchain);
}

}  // namespace strata
