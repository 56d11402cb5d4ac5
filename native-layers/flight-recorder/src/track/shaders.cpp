#include "track/shaders.h"

#include "dump/run_folder.h"
#include "track/log.h"

namespace strata::recorder {
namespace {

std::string_view codeOf(const VkShaderModuleCreateInfo* info) {
  if (info == nullptr || info->pCode == nullptr) return {};
  return {reinterpret_cast<const char*>(info->pCode), info->codeSize};
}

}  // namespace

std::shared_ptr<ShaderSource> Shaders::makeSource(VkObjectType type, uint64_t handle, std::string_view spirv) const {
  const Settings& chosen = settings(device_.instance);
  auto source = std::make_shared<ShaderSource>(ShaderSource{type, handle});
  if (chosen.shadersDump || chosen.shadersDumpOnBind || chosen.shadersDumpOnCrash) source->code = spirv;
  if (chosen.shadersDump) save(*source);
  return source;
}

void Shaders::save(ShaderSource& source) const {
  if (source.code.empty()) return;
  // Named by content, so that a shader which is created again and again takes one file.
  const std::string name = formatText("shader-{:016x}.spv", std::hash<std::string>()(source.code));
  source.file = saveInRunFolder(outputRoot_, name, source.code, Durability::kCached);
  std::string().swap(source.code);
}

void Shaders::saveAll(Key owner) const {
  const auto found = stages_.find(owner);
  if (found == stages_.end()) return;
  for (const ShaderStage& stage : found->second) save(*stage.source);
}

void Shaders::addModule(VkShaderModule module, const VkShaderModuleCreateInfo& info) {
  const std::lock_guard lock(mutex_);
  modules_[module] = makeSource(VK_OBJECT_TYPE_SHADER_MODULE, handleValue(module), codeOf(&info));
}

void Shaders::removeModule(VkShaderModule module) {
  const std::lock_guard lock(mutex_);
  const auto entry = modules_.extract(module);
  if (!entry) return;
  entry.mapped()->destroyed = true;
  entry.mapped()->name = debugName(device_, VK_OBJECT_TYPE_SHADER_MODULE, handleValue(module));
}

void Shaders::addPipeline(VkPipeline pipeline, std::span<const VkPipelineShaderStageCreateInfo> stages,
                          const void* chain, const VkPipelineLibraryCreateInfoKHR* libraries) {
  const std::lock_guard lock(mutex_);
  std::vector<ShaderStage> all;
  for (const VkPipelineShaderStageCreateInfo& info : stages) {
    const auto module = modules_.find(info.module);
    const auto* inlineCode = findInChain<VkShaderModuleCreateInfo>(info.pNext);
    all.push_back(
        {info.stage, std::string(textOf(info.pName)),
         module != modules_.end() ? module->second : makeSource(VK_OBJECT_TYPE_SHADER_MODULE, 0, codeOf(inlineCode))});
  }
  for (const auto* linked : {libraries, findInChain<VkPipelineLibraryCreateInfoKHR>(chain)}) {
    if (linked == nullptr) continue;
    for (VkPipeline library : items(linked->pLibraries, linked->libraryCount)) {
      const auto found = stages_.find({VK_OBJECT_TYPE_PIPELINE, handleValue(library)});
      if (found != stages_.end()) all.insert(all.end(), found->second.begin(), found->second.end());
    }
  }
  stages_[{VK_OBJECT_TYPE_PIPELINE, handleValue(pipeline)}] = std::move(all);
}

void Shaders::addShaderObject(Key shader, VkShaderStageFlagBits stage, const char* entryPoint, std::string_view spirv) {
  const std::lock_guard lock(mutex_);
  stages_[shader] = {{stage, std::string(textOf(entryPoint)), makeSource(shader.first, shader.second, spirv)}};
}

void Shaders::remove(Key owner) {
  const std::lock_guard lock(mutex_);
  stages_.erase(owner);
}

void Shaders::saveBound(const Entry& entry) {
  if (const auto* bind = entry.parametersOf<params::vkCmdBindPipeline>()) {
    const std::lock_guard lock(mutex_);
    saveAll({VK_OBJECT_TYPE_PIPELINE, handleValue(bind->pipeline)});
  }
#ifdef VK_EXT_shader_object
  if (const auto* bind = entry.parametersOf<params::vkCmdBindShadersEXT>()) {
    const std::lock_guard lock(mutex_);
    for (VkShaderEXT shader : items(bind->pShaders, bind->stageCount)) {
      saveAll({VK_OBJECT_TYPE_SHADER_EXT, handleValue(shader)});
    }
  }
#endif
}

std::vector<ShaderStage> Shaders::describe(Key owner, bool save) {
  const std::lock_guard lock(mutex_);
  if (save) saveAll(owner);
  const auto found = stages_.find(owner);
  std::vector<ShaderStage> stages = found != stages_.end() ? found->second : std::vector<ShaderStage>();
  for (ShaderStage& stage : stages) {
    const ShaderSource& source = *stage.source;
    const std::string name = source.destroyed ? source.name : debugName(device_, source.type, source.handle);
    stage.source = std::make_shared<ShaderSource>(
        ShaderSource{.type = source.type, .handle = source.handle, .name = name, .file = source.file});
  }
  return stages;
}

}  // namespace strata::recorder
