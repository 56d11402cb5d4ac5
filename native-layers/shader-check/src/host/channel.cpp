#include "host/channel.h"

#include <algorithm>

#include "probes/buffers.h"
#include "vk/names.h"

namespace strata::shader_check {
namespace {

// Lavapipe also finishes its draws once their buffers add up to 64 MiB, and counts the log and a page for each alias.
constexpr uint32_t kChunksInPage = 64;
constexpr uint32_t kAliasesOnCpu = 64;
constexpr uint32_t kSlotRange = probes::slot::kMostWords * sizeof(uint32_t);
constexpr VkDescriptorType kOwnTypes[] = {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC};

}  // namespace

Channel::Channel(Device& device)
    : setIndex(std::clamp(device.properties.limits.maxBoundDescriptorSets, 1U, 32U) - 1),
      device_(device),
      setsInPage_(device.properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU ? kAliasesOnCpu : 1) {}

Channel::SetLayouts Channel::setLayouts() {
  constexpr VkFlags kStages = VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT | VK_SHADER_STAGE_COMPUTE_BIT;
  const VkDescriptorSetLayoutBinding bindings[] = {{0, kOwnTypes[0], 1, kStages}, {1, kOwnTypes[1], 1, kStages}};
  const auto create = [&](VkDescriptorSetLayout& kept, uint32_t count) {
    const VkDescriptorSetLayoutCreateInfo info{kStructureType<VkDescriptorSetLayoutCreateInfo>, nullptr, 0, count,
                                               bindings};
    VkDescriptorSetLayout made = VK_NULL_HANDLE;
    if (device_.next.vkCreateDescriptorSetLayout(device_.handle, &info, nullptr, &made) == VK_SUCCESS) kept = made;
  };
  const std::lock_guard lock(mutex_);
  if (setLayouts_.own == VK_NULL_HANDLE) create(setLayouts_.own, std::size(bindings));
  if (setLayouts_.empty == VK_NULL_HANDLE) create(setLayouts_.empty, 0);
  return setLayouts_;
}

bool Channel::open() {
  const std::lock_guard lock(mutex_);
  if (log() != nullptr || hasFailed_) return log() != nullptr;
  const uint32_t counters = settings(device_.instance).coverage ? probes::log::kCounters : 0;
  VkResult result = log_.create(device_, (probes::log::kFirstCounter + counters) * sizeof(uint32_t), setsInPage_);
  if (result == VK_SUCCESS) result = addPage();
  if (result != VK_SUCCESS) {
    hasFailed_ = true;
    warnOnce("there is no memory for the log of faults (" + enumText(result) + "), so shaders run unchecked");
    return false;
  }
  spare_ = free_.back();
  free_.pop_back();
  std::fill_n(std::exchange(spare_.words, nullptr), probes::slot::kMostWords, probes::slot::kUnknown);
  logWords_.store(log_.words(), std::memory_order_release);
  return true;
}

VkResult Channel::addPage() {
  const DispatchTable& vk = device_.next;
  // So that giving chunks back, which a destructor does, never allocates.
  free_.reserve((pages_.size() + 1) * kChunksInPage);
  Page& page = pages_.emplace_back();
  // The descriptor's range reaches past a short slot at the very end.
  VkResult result = page.memory.create(device_, kChunksInPage * Chunk::kBytes + kSlotRange, setsInPage_);
  if (result != VK_SUCCESS) return result;

  const VkDescriptorPoolSize sizes[] = {{kOwnTypes[0], setsInPage_}, {kOwnTypes[1], setsInPage_}};
  const VkDescriptorPoolCreateInfo poolInfo{
      kStructureType<VkDescriptorPoolCreateInfo>, nullptr, 0, setsInPage_, 2, sizes};
  VkDescriptorPool pool = VK_NULL_HANDLE;
  result = vk.vkCreateDescriptorPool(device_.handle, &poolInfo, nullptr, &pool);
  if (result != VK_SUCCESS) return result;
  page.pool = pool;
  const VkDescriptorSetAllocateInfo info{kStructureType<VkDescriptorSetAllocateInfo>, nullptr, pool, 1,
                                         &setLayouts_.own};
  for (uint32_t index = 0; index < setsInPage_; ++index) {
    VkDescriptorSet& set = page.sets.emplace_back();
    result = vk.vkAllocateDescriptorSets(device_.handle, &info, &set);
    if (result != VK_SUCCESS) return result;
    const VkDescriptorBufferInfo ranges[] = {{log_.handle(index), 0, VK_WHOLE_SIZE},
                                             {page.memory.handle(index), 0, kSlotRange}};
    for (const uint32_t binding : {0, 1}) {
      const VkWriteDescriptorSet write{kStructureType<VkWriteDescriptorSet>,
                                       nullptr,
                                       set,
                                       binding,
                                       0,
                                       1,
                                       kOwnTypes[binding],
                                       nullptr,
                                       &ranges[binding]};
      vk.vkUpdateDescriptorSets(device_.handle, 1, &write, 0, nullptr);
    }
  }
  for (uint32_t offset = 0; offset < kChunksInPage * Chunk::kBytes; offset += Chunk::kBytes) {
    free_.push_back({page.sets, offset, page.memory.words() + offset / sizeof(uint32_t)});
  }
  return VK_SUCCESS;
}

Chunk Channel::takeChunk() {
  const std::lock_guard lock(mutex_);
  if (free_.empty() && !hasFailed_) {
    const VkResult result = addPage();
    hasFailed_ = result != VK_SUCCESS;
    if (hasFailed_) warnOnce("there is no more memory (" + enumText(result) + "), so some faults will go unreported");
  }
  if (free_.empty()) return spare_;
  const Chunk chunk = free_.back();
  free_.pop_back();
  return chunk;
}

void Channel::giveBack(std::span<const Chunk> chunks) {
  const std::lock_guard lock(mutex_);
  free_.insert(free_.end(), chunks.begin(), chunks.end());
}

void Channel::destroy() {
  const DispatchTable& vk = device_.next;
  logWords_ = nullptr;
  for (Page& page : pages_) {
    if (page.pool != VK_NULL_HANDLE) vk.vkDestroyDescriptorPool(device_.handle, page.pool, nullptr);
    page.memory.destroy(device_);
  }
  log_.destroy(device_);
  for (VkDescriptorSetLayout layout : {setLayouts_.own, setLayouts_.empty}) {
    if (layout != VK_NULL_HANDLE) vk.vkDestroyDescriptorSetLayout(device_.handle, layout, nullptr);
  }
}

}  // namespace strata::shader_check
