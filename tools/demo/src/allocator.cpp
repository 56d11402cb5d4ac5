#include "allocator.h"

#include <stdexcept>

namespace strata::demo {
namespace {

constexpr VkDeviceSize kBlockSize = 16 << 20;
constexpr VkMemoryPropertyFlags kMappable = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;

VkDeviceSize roundUp(VkDeviceSize value, VkDeviceSize step) { return (value + step - 1) / step * step; }

}  // namespace

Allocator::Allocator(Gpu& gpu) : gpu_(gpu) {
  vkGetPhysicalDeviceMemoryProperties(gpu.physicalDevice(), &properties_);
  VkPhysicalDeviceProperties device;
  vkGetPhysicalDeviceProperties(gpu.physicalDevice(), &device);
  granularity_ = device.limits.bufferImageGranularity;
}

Buffer Allocator::createBuffer(const char* name, VkDeviceSize size, VkBufferUsageFlags usage, Visibility visibility) {
  const VkBufferCreateInfo info{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size, .usage = usage};
  VkBuffer buffer = gpu_.create<vkDestroyBuffer>(vkCreateBuffer, name, info);
  VkMemoryRequirements needs;
  vkGetBufferMemoryRequirements(gpu_.device(), buffer, &needs);
  const bool isForHost = visibility == Visibility::kHost;
  const Place at = isForHost ? place(needs, kMappable, VK_MEMORY_PROPERTY_HOST_CACHED_BIT)
                             : place(needs, 0, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
  check(vkBindBufferMemory(gpu_.device(), buffer, at.memory, at.offset), "bind a buffer");
  return {buffer, at.mapped};
}

Image Allocator::createImage(const char* name, VkFormat format, VkExtent2D extent, VkImageUsageFlags usage) {
  const VkImageCreateInfo info{.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                               .imageType = VK_IMAGE_TYPE_2D,
                               .format = format,
                               .extent = {extent.width, extent.height, 1},
                               .mipLevels = 1,
                               .arrayLayers = 1,
                               .samples = VK_SAMPLE_COUNT_1_BIT,
                               .usage = usage};
  VkImage image = gpu_.create<vkDestroyImage>(vkCreateImage, name, info);
  VkMemoryRequirements needs;
  vkGetImageMemoryRequirements(gpu_.device(), image, &needs);
  // On a tiled GPU, an attachment that is neither loaded nor stored needs no real memory.
  VkMemoryPropertyFlags preferred = 0;
  if (usage & VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT) preferred = VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT;
  const Place at = place(needs, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, preferred);
  check(vkBindImageMemory(gpu_.device(), image, at.memory, at.offset), "bind an image");

  const bool isDepth = usage & VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
  if (!isDepth && !(usage & VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT)) return {image, VK_NULL_HANDLE};
  const VkImageAspectFlags aspect = isDepth ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
  const VkImageViewCreateInfo view{.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                   .image = image,
                                   .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                   .format = format,
                                   .subresourceRange = {aspect, 0, 1, 0, 1}};
  return {image, gpu_.create<vkDestroyImageView>(vkCreateImageView, name, view)};
}

Allocator::Place Allocator::place(const VkMemoryRequirements& needs, VkMemoryPropertyFlags required,
                                  VkMemoryPropertyFlags preferred) {
  const uint32_t type = chooseType(needs.memoryTypeBits, required, preferred);
  Block& block = blocks_[type];
  // Buffers and images share blocks, so each starts on a page of its own.
  VkDeviceSize offset = roundUp(roundUp(block.used, granularity_), needs.alignment);
  if (offset + needs.size > block.size) {
    const VkMemoryAllocateInfo info{.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                    .allocationSize = roundUp(needs.size, kBlockSize),
                                    .memoryTypeIndex = type};
    block = {.memory = gpu_.create<vkFreeMemory>(vkAllocateMemory, "memory block", info), .size = info.allocationSize};
    offset = 0;
  }
  block.used = offset + needs.size;
  if (required != kMappable) return {block.memory, offset, nullptr};

  if (block.mapped == nullptr) {
    void* mapped = nullptr;
    check(vkMapMemory(gpu_.device(), block.memory, 0, VK_WHOLE_SIZE, 0, &mapped), "map memory");
    block.mapped = static_cast<uint8_t*>(mapped);
  }
  return {block.memory, offset, block.mapped + offset};
}

uint32_t Allocator::chooseType(uint32_t allowed, VkMemoryPropertyFlags required,
                               VkMemoryPropertyFlags preferred) const {
  for (const VkMemoryPropertyFlags wanted : {required | preferred, required}) {
    for (uint32_t type = 0; type < properties_.memoryTypeCount; ++type) {
      if ((allowed >> type & 1) && (properties_.memoryTypes[type].propertyFlags & wanted) == wanted) return type;
    }
  }
  throw std::runtime_error("the device has no suitable type of memory");
}

}  // namespace strata::demo
