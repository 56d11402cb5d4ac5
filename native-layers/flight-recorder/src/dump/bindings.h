#pragma once

#include <array>

#include "dump/storage.h"
#include "track/recorder.h"

namespace strata::recorder {

/// What is bound at one point of a command buffer. It is worked out at the dump, so that recording need not.
class Bindings {
 public:
  void apply(const Entry& entry);

  /// Fills in the pipeline and sets of a draw, dispatch or trace, and does nothing for other commands.
  void describe(Storage& storage, records::CrashCommand& command) const;
  void describeShaders(Storage& storage, Recorder& recorder, records::CrashCommand& command) const;

 private:
  enum Point { kGraphics, kCompute, kRayTracing, kOther, kPointCount };

  struct Bound {
    VkPipeline pipeline = VK_NULL_HANDLE;
    std::map<VkShaderStageFlagBits, Shaders::Key> shaderObjects;
    /// Null for pushed descriptors.
    std::map<uint32_t, VkDescriptorSet> sets;
  };

  Bound& at(VkPipelineBindPoint point);
  template <typename Change>
  void forStages(VkShaderStageFlags stages, Change change);
  const Bound* usedBy(std::string_view command) const;

  std::array<Bound, kPointCount> bound_;
};

}  // namespace strata::recorder
