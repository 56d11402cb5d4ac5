#include "host/pipelines.h"

#include "host/channel.h"
#include "host/fault_log.h"
#include "host/shader_cache.h"
#include "host/unchecked.h"
#include "probes/buffers.h"
#include "strata/support/chain_editor.h"
#include "vk/conditions.h"

namespace strata::shader_check {
namespace {

template <typename Info>
bool usesDescriptorBuffers(const Info& info) {
  uint64_t flags = info.flags;
#ifdef VK_KHR_maintenance5
  if (const auto* wider = findInChain<VkPipelineCreateFlags2CreateInfoKHR>(info.pNext)) flags = wider->flags;
#endif
  return (flags & VK_PIPELINE_CREATE_DESCRIPTOR_BUFFER_BIT_EXT) != 0;
}

/// One call that creates pipelines, with what must last until it returns.
class Creation {
 public:
  explicit Creation(const CallContext& call) : call_(call), device_(call.device()) {}
  Creation(const Creation&) = delete;
  Creation& operator=(const Creation&) = delete;
  ~Creation() {
    for (VkShaderModule module : modules_) device_.next.vkDestroyShaderModule(device_.handle, module, nullptr);
  }

  void add(VkComputePipelineCreateInfo& info) {
    Pipeline& pipeline = start(info.layout);
    const bool hasGaps = pipeline.layout && pipeline.layout->hasGaps;
    if (hasGaps) pipeline.layout = std::shared_ptr(pipeline.layout->withoutGaps);
    rewriteStages(pipeline, usesDescriptorBuffers(info), info.layout, {&info.stage, 1});
    if (hasGaps && pipeline.layout->twin != VK_NULL_HANDLE) info.layout = pipeline.layout->twin;
  }

  void add(VkGraphicsPipelineCreateInfo& info) {
    Pipeline& pipeline = start(info.layout);
    const ReadContext context{.objects = &objects::storeOf(call_)};
    if (conditions::listsPreRasterization(info, context) || conditions::listsFragmentShader(info, context)) {
      const auto given = items(info.pStages, info.stageCount);
      auto& stages = stages_.emplace_back(given.begin(), given.end());
      if (!stages.empty()) info.pStages = stages.data();
      rewriteStages(pipeline, usesDescriptorBuffers(info), info.layout, stages);
    }
    if (const auto* linked = findInChain<VkPipelineLibraryCreateInfoKHR>(info.pNext)) {
      for (VkPipeline library : items(linked->pLibraries, linked->libraryCount)) inherit(pipeline, library);
    }
  }

  /// Some may have failed, and are null.
  void finish(std::span<const VkPipeline> handles) {
    for (size_t index = 0; index < handles.size(); ++index) {
      if (handles[index] == VK_NULL_HANDLE || !pipelines_[index]->layout) continue;
      Pipeline& pipeline = *pipelines_[index];
      pipeline.handle = handles[index];
      pipeline.slotBytes = slotBytesOf(pipeline);
      if (pipeline.isChecked()) device_.state<FaultLog>().remember(pipelines_[index]);
      share<Pipeline>(call_, pipeline.handle, pipelines_[index]);
    }
  }

 private:
  Pipeline& start(VkPipelineLayout layout) {
    return *pipelines_.emplace_back(std::make_shared<Pipeline>(Pipeline{.layout = sharedOf<Layout>(call_, layout)}));
  }

  void inherit(Pipeline& pipeline, VkPipeline handle) const {
    const auto& library = sharedOf<Pipeline>(call_, handle);
    if (!library) return;
    if (!pipeline.layout) pipeline.layout = library->layout;
    for (size_t lane = 0; lane < pipeline.lanes.size(); ++lane) {
      if (library->lanes[lane] && pipeline.layout->obstacle == nullptr) pipeline.lanes[lane] = library->lanes[lane];
    }
  }

  void noteObstacle(const std::string& obstacle, const messages::Object& object) const {
    device_.state<Unchecked>().note(call_, obstacle, "a pipeline runs unchecked, as will others like it: " + obstacle,
                                    object);
  }

  void rewriteStages(Pipeline& pipeline, bool usesBuffers, VkPipelineLayout layout,
                     std::span<VkPipelineShaderStageCreateInfo> stages) {
    if (stages.empty()) return;
    if (!pipeline.layout) return noteObstacle("it has no layout", {});
    if (const char* obstacle = usesBuffers ? "it uses descriptor buffers" : pipeline.layout->obstacle) {
      return noteObstacle(obstacle, {VK_OBJECT_TYPE_PIPELINE_LAYOUT, handleValue(layout), "layout"});
    }
    for (VkPipelineShaderStageCreateInfo& stage : stages) {
      std::shared_ptr<const Source> source = sharedOf<Source>(call_, stage.module);
      const auto* chained = findInChain<VkShaderModuleCreateInfo>(stage.pNext);
      if (stage.module == VK_NULL_HANDLE && chained != nullptr) source = std::make_shared<const Source>(*chained);
      if (!source) {
        noteObstacle("a stage is given without its code", {});
        continue;
      }
      const Rewritten& rewritten = *kept_.emplace_back(device_.state<ShaderCache>().get(call_, *source, stage));
      if (!rewritten.code.empty() && device_.state<Channel>().open() && replaceCode(stage, rewritten.code)) {
        pipeline.lanes[rewritten.shader->lane()] = rewritten.shader;
      }
    }
  }

  bool replaceCode(VkPipelineShaderStageCreateInfo& stage, std::span<const uint32_t> code) {
    VkShaderModuleCreateInfo info{kStructureType<VkShaderModuleCreateInfo>, nullptr, 0, code.size_bytes(), code.data()};
    if (stage.module == VK_NULL_HANDLE) {
      VkBaseOutStructure* chained = ChainEditor(scratch_, stage.pNext).edit(info.sType);
      if (chained == nullptr) return false;
      std::memcpy(&info, chained, sizeof(VkBaseOutStructure));
      std::memcpy(chained, &info, sizeof info);
      return true;
    }
    VkShaderModule module = VK_NULL_HANDLE;
    if (device_.next.vkCreateShaderModule(device_.handle, &info, nullptr, &module) != VK_SUCCESS) {
      warnOnce("the driver refused a rewritten module, so the shader runs unchecked");
      return false;
    }
    stage.module = modules_.emplace_back(module);
    return true;
  }

  uint32_t slotBytesOf(const Pipeline& pipeline) const {
    size_t facts = 0;
    for (const auto& shader : pipeline.lanes) facts = std::max(facts, shader ? shader->facts.size() : 0);
    const VkDeviceSize bytes = (probes::slot::kFirstFact + 2 * facts) * sizeof(uint32_t);
    const auto step = std::max<VkDeviceSize>(device_.properties.limits.minStorageBufferOffsetAlignment, 4);
    return static_cast<uint32_t>((bytes + step - 1) / step * step);
  }

  const CallContext& call_;
  Device& device_;
  Scratch scratch_;
  std::deque<std::vector<VkPipelineShaderStageCreateInfo>> stages_;
  std::vector<std::shared_ptr<const Rewritten>> kept_;
  std::vector<VkShaderModule> modules_;
  std::vector<std::shared_ptr<Pipeline>> pipelines_;
};

template <typename Function, typename Info>
VkResult createPipelines(Call<Function>& call, VkDevice device, VkPipelineCache cache, uint32_t count,
                         const Info* given, const VkAllocationCallbacks* allocator, VkPipeline* handles) {
  if (count == 0 || given == nullptr || handles == nullptr) {
    return call.next(device, cache, count, given, allocator, handles);
  }
  Creation creation(call);
  std::vector<Info> infos(given, given + count);
  for (Info& info : infos) creation.add(info);
  const VkResult result = call.next(device, cache, count, infos.data(), allocator, handles);
  // A layer below that refuses the call leaves the handles as they were.
  if (result != VK_ERROR_VALIDATION_FAILED_EXT) creation.finish({handles, count});
  return result;
}

}  // namespace
}  // namespace strata::shader_check

namespace strata {

using namespace shader_check;

VkResult hooks::vkCreateGraphicsPipelines(Call<PFN_vkCreateGraphicsPipelines>& call, VkDevice device,
                                          VkPipelineCache pipelineCache, uint32_t createInfoCount,
                                          const VkGraphicsPipelineCreateInfo* pCreateInfos,
                                          const VkAllocationCallbacks* pAllocator, VkPipeline* pPipelines) {
  return createPipelines(call, device, pipelineCache, createInfoCount, pCreateInfos, pAllocator, pPipelines);
}

VkResult hooks::vkCreateComputePipelines(Call<PFN_vkCreateComputePipelines>& call, VkDevice device,
                                         VkPipelineCache pipelineCache, uint32_t createInfoCount,
                                         const VkComputePipelineCreateInfo* pCreateInfos,
                                         const VkAllocationCallbacks* pAllocator, VkPipeline* pPipelines) {
  return createPipelines(call, device, pipelineCache, createInfoCount, pCreateInfos, pAllocator, pPipelines);
}

void hooks::vkDestroyPipeline(Call<PFN_vkDestroyPipeline>& call, VkDevice device, VkPipeline pipeline,
                              const VkAllocationCallbacks* pAllocator) {
  const auto& known = sharedOf<Pipeline>(call, pipeline);
  if (known && known->isChecked()) call.device().state<FaultLog>().forget(*known);
  call.next(device, pipeline, pAllocator);
}

}  // namespace strata
