#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "track/recording.h"

namespace strata::recorder {

/// A shader's code. Pipelines share it, since its module is often destroyed as soon as they exist.
struct ShaderSource {
  VkObjectType type;
  /// 0 for code that was given inline.
  uint64_t handle;
  bool destroyed = false;
  /// Taken when it is destroyed.
  std::string name;
  /// Kept only while a setting may still ask for it.
  std::string code;
  std::string file;
};

struct ShaderStage {
  VkShaderStageFlagBits stage;
  std::string entryPoint;
  std::shared_ptr<ShaderSource> source;
};

/// The stages of a device's pipelines and shader objects, and the writing of their SPIR-V.
class Shaders {
 public:
  /// A pipeline or a shader object.
  using Key = std::pair<VkObjectType, uint64_t>;

  Shaders(const Device& device, const std::string& outputRoot) : device_(device), outputRoot_(outputRoot) {}

  void addModule(VkShaderModule module, const VkShaderModuleCreateInfo& info);
  void removeModule(VkShaderModule module);
  /// `chain` is that of its create info, and `libraries` are linked besides any that it names.
  void addPipeline(VkPipeline pipeline, std::span<const VkPipelineShaderStageCreateInfo> stages, const void* chain,
                   const VkPipelineLibraryCreateInfoKHR* libraries = nullptr);
  void addShaderObject(Key shader, VkShaderStageFlagBits stage, const char* entryPoint, std::string_view spirv);
  void remove(Key owner);

  /// Writes the SPIR-V of what the command binds, if it binds any.
  void saveBound(const Entry& entry);
  /// Copies, with each source's present name and without its code. With `save`, their SPIR-V is written first.
  std::vector<ShaderStage> describe(Key owner, bool save);

 private:
  std::shared_ptr<ShaderSource> makeSource(VkObjectType type, uint64_t handle, std::string_view spirv) const;
  void save(ShaderSource& source) const;
  void saveAll(Key owner) const;

  const Device& device_;
  const std::string& outputRoot_;
  std::mutex mutex_;
  std::map<VkShaderModule, std::shared_ptr<ShaderSource>> modules_;
  std::map<Key, std::vector<ShaderStage>> stages_;
};

}  // namespace strata::recorder
