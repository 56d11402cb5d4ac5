#include "frames.h"

#include <memory>

namespace strata::bench {
namespace {

constexpr uint32_t kReplaced = 10;
constexpr uint32_t kDrawn = 100;
/// A model's share of the memory: one half for its buffer, and one for its image.
constexpr VkDeviceSize kModelBytes = 2048;
/// A prime, so that steps of it reach every model, and not in the order of their addresses.
constexpr size_t kStride = 7919;

constexpr VkImageCreateInfo kImageInfo{.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                       .imageType = VK_IMAGE_TYPE_2D,
                                       .format = VK_FORMAT_R8G8B8A8_UNORM,
                                       .extent = {4, 4, 1},
                                       .mipLevels = 1,
                                       .arrayLayers = 1,
                                       .samples = VK_SAMPLE_COUNT_1_BIT,
                                       .usage = VK_IMAGE_USAGE_SAMPLED_BIT};

struct Model {
  VkBuffer buffer = VK_NULL_HANDLE;
  VkImage image = VK_NULL_HANDLE;
  VkImageView view = VK_NULL_HANDLE;
  VkDescriptorSet set = VK_NULL_HANDLE;
  VkImageLayout layout = VK_IMAGE_LAYOUT_UNDEFINED;
};

class World {
 public:
  World(Scene& scene, uint32_t count)
      : scene_(scene), device_(scene.gpu.device), commands_(scene.gpu.commandBuffer()), models_(count) {
    Gpu& gpu = scene.gpu;
    VkMemoryRequirements requirements;
    vkGetImageMemoryRequirements(device_, scene.image, &requirements);
    requirements.size = count * kModelBytes;
    memory_ = gpu.memory(requirements);
    const VkDescriptorPoolSize size{VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, count};
    pool_ = gpu.make(vkCreateDescriptorPool, vkDestroyDescriptorPool,
                     {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr,
                      VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT, count, 1, &size});
    fence_ = gpu.make(vkCreateFence, vkDestroyFence, {VK_STRUCTURE_TYPE_FENCE_CREATE_INFO});
    for (Model& model : models_) create(model);
  }

  void destroyAll() {
    for (Model& model : models_) destroy(model);
  }

  void frame() {
    for (uint32_t count = 0; count < kReplaced; ++count) {
      Model& model = advance(replaced_);
      destroy(model);
      create(model);
    }
    record();
    const VkSubmitInfo info{
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands_};
    check(vkQueueSubmit(scene_.gpu.queue, 1, &info, fence_));
    check(vkWaitForFences(device_, 1, &fence_, VK_TRUE, UINT64_MAX));
    check(vkResetFences(device_, 1, &fence_));
  }

 private:
  Model& advance(size_t& cursor) {
    cursor = (cursor + kStride) % models_.size();
    return models_[cursor];
  }

  void create(Model& model) {
    const VkDeviceSize offset = (&model - models_.data()) * kModelBytes;
    check(vkCreateBuffer(device_, &kBufferInfo, nullptr, &model.buffer));
    check(vkBindBufferMemory(device_, model.buffer, memory_, offset));
    check(vkCreateImage(device_, &kImageInfo, nullptr, &model.image));
    check(vkBindImageMemory(device_, model.image, memory_, offset + kModelBytes / 2));
    const VkImageViewCreateInfo view{.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                     .image = model.image,
                                     .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                     .format = kImageInfo.format,
                                     .subresourceRange = kWholeImage};
    check(vkCreateImageView(device_, &view, nullptr, &model.view));
    const VkDescriptorSetAllocateInfo set{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr, pool_, 1,
                                          &scene_.setLayout};
    check(vkAllocateDescriptorSets(device_, &set, &model.set));
    scene_.writeSet(model.set, 0, 0, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, model.buffer);
  }

  void destroy(Model& model) {
    check(vkFreeDescriptorSets(device_, pool_, 1, &model.set));
    vkDestroyImageView(device_, model.view, nullptr);
    vkDestroyImage(device_, model.image, nullptr);
    vkDestroyBuffer(device_, model.buffer, nullptr);
    model = {};
  }

  static VkImageMemoryBarrier transition(Model& model) {
    const VkImageLayout old = model.layout;
    model.layout = old == VK_IMAGE_LAYOUT_GENERAL ? VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL : VK_IMAGE_LAYOUT_GENERAL;
    return {.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
            .oldLayout = old,
            .newLayout = model.layout,
            .image = model.image,
            .subresourceRange = kWholeImage};
  }

  void record() {
    std::array<VkImageMemoryBarrier, kDrawn> barriers{};
    std::array<VkDescriptorSet, kDrawn> sets{};
    for (uint32_t index = 0; index < kDrawn; ++index) {
      Model& model = advance(drawn_);
      barriers[index] = transition(model);
      sets[index] = model.set;
    }
    begin(commands_);
    vkCmdPipelineBarrier(commands_, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0,
                         nullptr, 0, nullptr, kDrawn, barriers.data());
    scene_.recordDraws(commands_, sets, kDrawn);
    check(vkEndCommandBuffer(commands_));
  }

  Scene& scene_;
  VkDevice device_;
  VkCommandBuffer commands_;
  VkDeviceMemory memory_ = VK_NULL_HANDLE;
  VkDescriptorPool pool_ = VK_NULL_HANDLE;
  VkFence fence_ = VK_NULL_HANDLE;
  std::vector<Model> models_;
  size_t replaced_ = 0;
  size_t drawn_ = 0;
};

}  // namespace

Batch framesAmong(Scene& scene, uint32_t models) {
  const auto world = std::make_shared<World>(scene, models);
  scene.gpu.atEnd([world] { world->destroyAll(); });
  return [world](uint32_t iterations) {
    for (uint32_t i = 0; i < iterations; ++i) world->frame();
  };
}

}  // namespace strata::bench
