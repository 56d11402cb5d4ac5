#include "host/layouts.h"

#include "host/channel.h"
#include "strata/modules/rules/device_facts.h"

namespace strata::shader_check {
namespace {

struct DeviceTwins {
  explicit DeviceTwins(Device& device) : twins(std::make_shared<Twins>(device)) {}
  std::shared_ptr<Twins> twins;
};

bool hasIndependentSets(Device& device, const VkPipelineLayoutCreateInfo& info) {
  return (info.flags & VK_PIPELINE_LAYOUT_CREATE_INDEPENDENT_SETS_BIT_EXT) != 0 &&
         device.state<rules::DeviceFacts>().has(rules::Feature::graphicsPipelineLibrary);
}

}  // namespace

void addTwin(Device& device, Layout& layout, const VkPipelineLayoutCreateInfo& info) {
  layout.twins = twinsOf(device);
  layout.twin = layout.twins->create(info);
  if (layout.twin == VK_NULL_HANDLE) layout.obstacle = "the layer's copy of its layout could not be made";
}

std::vector<Layout::Set> describeSets(const CallContext& call, const VkPipelineLayoutCreateInfo& info) {
  uint64_t hash = mix(0, {info.flags});
  for (const VkPushConstantRange& range : items(info.pPushConstantRanges, info.pushConstantRangeCount)) {
    hash += mix(0, {range.stageFlags, range.offset, range.size});
  }
  std::vector<Layout::Set> sets;
  for (VkDescriptorSetLayout handle : items(info.pSetLayouts, info.setLayoutCount)) {
    const auto& shape = sharedOf<SetShape>(call, handle);
    hash = mix(hash, {shape ? shape->identity : 0});
    sets.push_back({shape, hash});
  }
  return sets;
}

const std::shared_ptr<Twins>& twinsOf(Device& device) { return device.state<DeviceTwins>().twins; }

VkPipelineLayout Twins::create(const VkPipelineLayoutCreateInfo& info) {
  VkPipelineLayout twin = VK_NULL_HANDLE;
  if (device_.next.vkCreatePipelineLayout(device_.handle, &info, nullptr, &twin) != VK_SUCCESS) return VK_NULL_HANDLE;
  const std::lock_guard lock(mutex_);
  live_.insert(twin);
  return twin;
}

void Twins::destroy(VkPipelineLayout twin) {
  const std::lock_guard lock(mutex_);
  if (live_.extract(twin)) device_.next.vkDestroyPipelineLayout(device_.handle, twin, nullptr);
}

void Twins::destroyAll() {
  const std::lock_guard lock(mutex_);
  for (VkPipelineLayout twin : live_) device_.next.vkDestroyPipelineLayout(device_.handle, twin, nullptr);
  live_.clear();
}

}  // namespace strata::shader_check

namespace strata {

using namespace shader_check;

VkResult hooks::vkCreatePipelineLayout(Call<PFN_vkCreatePipelineLayout>& call, VkDevice device,
                                       const VkPipelineLayoutCreateInfo* pCreateInfo,
                                       const VkAllocationCallbacks* pAllocator, VkPipelineLayout* pPipelineLayout) {
  if (pCreateInfo == nullptr || pPipelineLayout == nullptr) {
    return call.next(device, pCreateInfo, pAllocator, pPipelineLayout);
  }
  auto layout = std::make_shared<Layout>();
  layout->sets = describeSets(call, *pCreateInfo);
  layout->obstacle = findObstacle(call.device(), layout->sets);

  VkPipelineLayoutCreateInfo info = *pCreateInfo;
  const auto given = items(info.pSetLayouts, info.setLayoutCount);
  std::vector<VkDescriptorSetLayout> setLayouts(given.begin(), given.end());
  if (layout->obstacle == nullptr) {
    auto& channel = call.device().state<Channel>();
    const Channel::SetLayouts added = channel.setLayouts();
    if (added.own != VK_NULL_HANDLE && added.empty != VK_NULL_HANDLE) {
      // Another library may have a set of its own in a gap.
      layout->hasGaps = hasIndependentSets(call.device(), info);
      setLayouts.resize(channel.setIndex, layout->hasGaps ? VK_NULL_HANDLE : added.empty);
      setLayouts.push_back(added.own);
      info.setLayoutCount = static_cast<uint32_t>(setLayouts.size());
      info.pSetLayouts = setLayouts.data();
    } else {
      layout->obstacle = "the layer's set layout could not be made";
    }
  }

  const VkResult result = call.next(device, &info, pAllocator, pPipelineLayout);
  if (result != VK_SUCCESS) return result;
  addTwin(call.device(), *layout, info);
  if (layout->hasGaps) {
    std::ranges::replace(setLayouts, VkDescriptorSetLayout{}, call.device().state<Channel>().setLayouts().empty);
    auto filled = std::make_shared<Layout>();
    filled->sets = layout->sets;
    addTwin(call.device(), *filled, info);
    layout->withoutGaps = std::move(filled);
  }
  share<Layout>(call, *pPipelineLayout, std::move(layout));
  return result;
}

}  // namespace strata
