// Asks the driver when a rule needs to know, so that creating a buffer or an image stores nothing.
#include "rules/resources/driver-facts.h"

#include <optional>

#include "resources/answer.h"
#include "strata/modules/rules/format_facts.h"
#include "strata/modules/rules/tracked_objects.h"

namespace strata::rules {
namespace {

/// The core command, or the extension's in Vulkan 1.0, or null.
template <typename Function>
Function promoted(Context& c, bool hasExtension, Function core, Function ofExtension) {
  if (c.apiVersion() >= VK_API_VERSION_1_1) return core;
  return hasExtension ? ofExtension : nullptr;
}

struct Needs {
  VkMemoryRequirements memory{};
  bool dedicated = false;
};

template <typename Query, typename Info>
Needs askWithChain(Context& c, Query query, const Info& info) {
  auto dedicated = makeStruct<VkMemoryDedicatedRequirements>();
  auto all = makeStruct<VkMemoryRequirements2>();
  if (c.has(Extension::KHR_dedicated_allocation)) all.pNext = &dedicated;
  query(c.call.device().handle, &info, &all);
  return {all.memoryRequirements, dedicated.requiresDedicatedAllocation != VK_FALSE};
}

Needs needsOf(Context& c, VkBuffer buffer) {
  if (findObject(c, buffer) == nullptr) return {};
  const Device& device = c.call.device();
  const auto query =
      promoted(c, c.has(Extension::KHR_get_memory_requirements2), device.next.vkGetBufferMemoryRequirements2,
               device.next.vkGetBufferMemoryRequirements2KHR);
  if (query != nullptr) {
    return askWithChain(
        c, query, VkBufferMemoryRequirementsInfo2{kStructureType<VkBufferMemoryRequirementsInfo2>, nullptr, buffer});
  }
  Needs needs;
  device.next.vkGetBufferMemoryRequirements(device.handle, buffer, &needs.memory);
  return needs;
}

bool isDisjoint(const VkImageCreateInfo& info) { return (info.flags & VK_IMAGE_CREATE_DISJOINT_BIT) != 0; }

/// A disjoint image of one plane, which exists to alias a plane of another, is asked about as a whole.
bool isAskedByPlane(const VkImageCreateInfo& info) {
  if (!isDisjoint(info)) return false;
  const FormatFacts* format = findFormat(info.format);
  return format == nullptr || format->planeCount > 1;
}

bool mayAskAbout(const objects::Tracked<VkImage>& image, uint32_t plane) {
  const auto* external = findInChain<VkExternalMemoryImageCreateInfo>(image.info.pNext);
  // Such an image has no requirements until it is bound.
  constexpr VkFlags kLate = VK_EXTERNAL_MEMORY_HANDLE_TYPE_ANDROID_HARDWARE_BUFFER_BIT_ANDROID;
  if (image.retrieved || (external != nullptr && (external->handleTypes & kLate) != 0)) return false;
  if (!isDisjoint(image.info)) return plane == 0;
  // A DRM modifier has planes of its own.
  return image.info.tiling <= VK_IMAGE_TILING_LINEAR && (plane != 0 || !isAskedByPlane(image.info));
}

Needs needsOf(Context& c, VkImage image, uint32_t plane) {
  const auto* object = findObject(c, image);
  if (object == nullptr || !mayAskAbout(*object, plane)) return c.doubt<Needs>();
  const Device& device = c.call.device();
  const auto query = promoted(c, c.has(Extension::KHR_get_memory_requirements2),
                              device.next.vkGetImageMemoryRequirements2, device.next.vkGetImageMemoryRequirements2KHR);
  if (query != nullptr) {
    auto ofPlane = makeStruct<VkImagePlaneMemoryRequirementsInfo>();
    ofPlane.planeAspect = static_cast<VkImageAspectFlagBits>(plane);
    return askWithChain(c, query,
                        VkImageMemoryRequirementsInfo2{kStructureType<VkImageMemoryRequirementsInfo2>,
                                                       isAskedByPlane(object->info) ? &ofPlane : nullptr, image});
  }
  if (isDisjoint(object->info)) return c.doubt<Needs>();
  Needs needs;
  device.next.vkGetImageMemoryRequirements(device.handle, image, &needs.memory);
  return needs;
}

/// Puts a copy of the image's `T`, if it has one, at the head of the query's chain.
template <typename T>
size_t passOn(const VkImageCreateInfo& image, T& copy, VkPhysicalDeviceImageFormatInfo2& query) {
  const T* given = findInChain<T>(image.pNext);
  if (given == nullptr) return 0;
  copy = *given;
  copy.pNext = query.pNext;
  query.pNext = &copy;
  return 1;
}

/// Empty where the driver cannot be asked.
std::optional<VkResult> askAboutImage(Context& c, const VkImageCreateInfo& info, uint32_t handleType,
                                      VkImageFormatProperties2& limits) {
  VkPhysicalDeviceImageFormatInfo2 asked{kStructureType<VkPhysicalDeviceImageFormatInfo2>,
                                         nullptr,
                                         info.format,
                                         info.imageType,
                                         info.tiling,
                                         info.usage,
                                         info.flags};
  VkImageFormatListCreateInfo formats{};
  VkImageStencilUsageCreateInfo stencil{};
  // External memory can only narrow the limits. Any other struct might widen them.
  const size_t understood = passOn(info, formats, asked) + passOn(info, stencil, asked) +
                            (findInChain<VkExternalMemoryImageCreateInfo>(info.pNext) != nullptr ? 1 : 0);
  if (understood != chainLength(info.pNext) || info.tiling > VK_IMAGE_TILING_LINEAR) return std::nullopt;

  const Device& device = c.call.device();
  const DispatchTable& vk = device.instance.next;
  const auto query =
      promoted(c, device.instance.has(Extension::KHR_get_physical_device_properties2),
               vk.vkGetPhysicalDeviceImageFormatProperties2, vk.vkGetPhysicalDeviceImageFormatProperties2KHR);
  VkPhysicalDeviceExternalImageFormatInfo external{kStructureType<VkPhysicalDeviceExternalImageFormatInfo>, asked.pNext,
                                                   static_cast<VkExternalMemoryHandleTypeFlagBits>(handleType)};
  if (handleType != 0) asked.pNext = &external;
  if (query != nullptr) return query(device.physicalDevice, &asked, &limits);
  if (handleType != 0) return std::nullopt;
  return vk.vkGetPhysicalDeviceImageFormatProperties(device.physicalDevice, info.format, info.imageType, info.tiling,
                                                     info.usage, info.flags, &limits.imageFormatProperties);
}

}  // namespace

const VkMemoryRequirements* bufferRequirements(Context& c, VkBuffer buffer) {
  return answer(needsOf(c, buffer).memory);
}

const VkMemoryRequirements* imageRequirements(Context& c, VkImage image, uint32_t plane) {
  return answer(needsOf(c, image, plane).memory);
}

bool bufferNeedsOwnMemory(Context& c, VkBuffer buffer) { return needsOf(c, buffer).dedicated; }

bool imageNeedsOwnMemory(Context& c, VkImage image) { return needsOf(c, image, 0).dedicated; }

const VkImageFormatProperties* imageCreationLimits(Context& c, const VkImageCreateInfo& info) {
  auto limits = makeStruct<VkImageFormatProperties2>();
  const std::optional<VkResult> result = askAboutImage(c, info, 0, limits);
  if (result == VK_SUCCESS) return answer(limits.imageFormatProperties);
  return result == VK_ERROR_FORMAT_NOT_SUPPORTED ? nullptr : c.doubt<const VkImageFormatProperties*>();
}

const VkExternalMemoryProperties* externalImageSupport(Context& c, const VkImageCreateInfo& info, uint32_t handleType) {
  auto external = makeStruct<VkExternalImageFormatProperties>();
  auto limits = makeStruct<VkImageFormatProperties2>();
  limits.pNext = &external;
  const std::optional<VkResult> result = askAboutImage(c, info, handleType, limits);
  if (result == VK_SUCCESS) return answer(external.externalMemoryProperties);
  return result == VK_ERROR_FORMAT_NOT_SUPPORTED ? answer(VkExternalMemoryProperties{}) : nullptr;
}

const VkExternalMemoryProperties* externalBufferSupport(Context& c, const VkBufferCreateInfo& info,
                                                        uint32_t handleType) {
  const DispatchTable& vk = c.call.instance().next;
  const auto query = promoted(c, c.has(Extension::KHR_external_memory), vk.vkGetPhysicalDeviceExternalBufferProperties,
                              vk.vkGetPhysicalDeviceExternalBufferPropertiesKHR);
  const VkPhysicalDeviceExternalBufferInfo asked{kStructureType<VkPhysicalDeviceExternalBufferInfo>, nullptr,
                                                 info.flags, info.usage,
                                                 static_cast<VkExternalMemoryHandleTypeFlagBits>(handleType)};
  auto support = makeStruct<VkExternalBufferProperties>();
  if (query == nullptr) return nullptr;
  query(c.call.device().physicalDevice, &asked, &support);
  return answer(support.externalMemoryProperties);
}

}  // namespace strata::rules
