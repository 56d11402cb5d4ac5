#include "dump/bindings.h"

namespace strata::recorder {
namespace {

#ifdef VK_VERSION_1_4
using PushDescriptors = params::vkCmdPushDescriptorSet;
#else
using PushDescriptors = params::vkCmdPushDescriptorSetKHR;
#endif

template <typename Info>
void bindSets(std::map<uint32_t, VkDescriptorSet>& sets, const Info& info) {
  uint32_t number = info.firstSet;
  for (VkDescriptorSet set : items(info.pDescriptorSets, info.descriptorSetCount)) {
    sets.erase(number);
    if (set != VK_NULL_HANDLE) sets[number] = set;
    ++number;
  }
}

}  // namespace

Bindings::Bound& Bindings::at(VkPipelineBindPoint point) {
  if (point == VK_PIPELINE_BIND_POINT_GRAPHICS) return bound_[kGraphics];
  if (point == VK_PIPELINE_BIND_POINT_COMPUTE) return bound_[kCompute];
  return bound_[point == VK_PIPELINE_BIND_POINT_RAY_TRACING_KHR ? kRayTracing : kOther];
}

template <typename Change>
void Bindings::forStages(VkShaderStageFlags stages, Change change) {
  constexpr VkShaderStageFlags kDrawing =
      VK_SHADER_STAGE_ALL_GRAPHICS | VK_SHADER_STAGE_TASK_BIT_EXT | VK_SHADER_STAGE_MESH_BIT_EXT;
  if ((stages & kDrawing) != 0) change(bound_[kGraphics]);
  if ((stages & VK_SHADER_STAGE_COMPUTE_BIT) != 0) change(bound_[kCompute]);
  if ((stages & ~(kDrawing | VK_SHADER_STAGE_COMPUTE_BIT)) != 0) change(bound_[kRayTracing]);
}

void Bindings::apply(const Entry& entry) {
  if (const auto* bind = entry.parametersOf<params::vkCmdBindPipeline>()) {
    at(bind->pipelineBindPoint).pipeline = bind->pipeline;
    at(bind->pipelineBindPoint).shaderObjects.clear();
  }
  if (const auto* bind = entry.parametersOf<params::vkCmdBindDescriptorSets>()) {
    bindSets(at(bind->pipelineBindPoint).sets, *bind);
  }
  if (const auto* push = entry.parametersOf<PushDescriptors>()) {
    at(push->pipelineBindPoint).sets[push->set] = VK_NULL_HANDLE;
  }
#ifdef VK_VERSION_1_4
  if (const auto* bind = entry.parametersOf<params::vkCmdBindDescriptorSets2>()) {
    const auto* info = bind->pBindDescriptorSetsInfo;
    if (info != nullptr) forStages(info->stageFlags, [&](Bound& bound) { bindSets(bound.sets, *info); });
  }
  if (const auto* push = entry.parametersOf<params::vkCmdPushDescriptorSet2>()) {
    const auto* info = push->pPushDescriptorSetInfo;
    if (info != nullptr) forStages(info->stageFlags, [&](Bound& bound) { bound.sets[info->set] = VK_NULL_HANDLE; });
  }
#endif
#ifdef VK_EXT_shader_object
  if (const auto* bind = entry.parametersOf<params::vkCmdBindShadersEXT>()) {
    for (uint32_t index = 0; bind->pStages != nullptr && index < bind->stageCount; ++index) {
      const uint64_t shader = bind->pShaders != nullptr ? handleValue(bind->pShaders[index]) : 0;
      forStages(bind->pStages[index], [&](Bound& bound) {
        bound.pipeline = VK_NULL_HANDLE;
        bound.shaderObjects[bind->pStages[index]] = Shaders::Key(VK_OBJECT_TYPE_SHADER_EXT, shader);
      });
    }
  }
#endif
}

const Bindings::Bound* Bindings::usedBy(std::string_view command) const {
  if (command.starts_with("vkCmdDraw")) return &bound_[kGraphics];
  if (command.starts_with("vkCmdTraceRays")) return &bound_[kRayTracing];
  const bool computes = command.starts_with("vkCmdDispatch") && command.find("Graph") == std::string_view::npos;
  return computes ? &bound_[kCompute] : nullptr;
}

void Bindings::describe(Storage& storage, records::CrashCommand& command) const {
  const Bound* bound = usedBy(command.command);
  if (bound == nullptr) return;
  if (bound->pipeline != VK_NULL_HANDLE) command.pipeline = storage.object(bound->pipeline);
  std::vector<records::ObjectReference> sets;
  for (const auto& [number, set] : bound->sets) {
    sets.push_back(storage.object(set));
    sets.back().role = storage.text(formatText("set {}{}", number, set == VK_NULL_HANDLE ? ", pushed" : ""));
  }
  command.descriptorSets = storage.list(sets);
}

void Bindings::describeShaders(Storage& storage, Recorder& recorder, records::CrashCommand& command) const {
  const Bound* bound = usedBy(command.command);
  if (bound == nullptr) return;
  std::vector<Shaders::Key> owners{Shaders::Key(VK_OBJECT_TYPE_PIPELINE, handleValue(bound->pipeline))};
  for (const auto& entry : bound->shaderObjects) owners.push_back(entry.second);

  std::vector<records::CrashShader> shaders;
  for (const Shaders::Key& owner : owners) {
    for (const ShaderStage& stage : recorder.shaders.describe(owner, recorder.settings.shadersDumpOnCrash)) {
      const ShaderSource& source = *stage.source;
      shaders.push_back({storage.text(flagsText<EnumId::VkShaderStageFlagBits>(stage.stage)),
                         storage.text(stage.entryPoint),
                         {textOf(handleTypeName(source.type)), source.handle, storage.text(source.name)}});
      if (!source.file.empty()) shaders.back().file = storage.text(source.file);
    }
  }
  command.shaders = storage.list(shaders);
}

}  // namespace strata::recorder
