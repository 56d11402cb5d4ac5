// What a graphics or compute pipeline is, with all that its libraries gave it, and which one is bound.
#pragma once

#include <memory>
#include <vector>

#include "pipelines/dynamic_states.h"
#include "pipelines/targets.h"
#include "shaders/shader.h"
#include "strata/modules/objects/tracked.h"

namespace strata::pipelines {

struct StageSummary {
  VkShaderStageFlagBits stage;
  /// Null if it is not known.
  std::shared_ptr<const shaders::Stage> code;
};

/// One shader variable that is statically used. A binding has one for each stage and variable that uses it.
struct UsedResource {
  VkShaderStageFlagBits stage;
  const spirv::Resource* resource;
  /// Its stage's, whose `samplings` pair images with samplers.
  const spirv::Reflection* reflection;
};

struct Attribute {
  VkVertexInputAttributeDescription description;
  uint32_t stride;
  VkVertexInputRate rate;
  /// It is per instance, with a divisor other than 1.
  bool isDivided;
};

/// The values on which it depends what a draw needs. Each comes from the pipeline or from a command.
struct Switches {
  bool operator==(const Switches&) const = default;

  VkPrimitiveTopology topology{};

  bool discards = false;
  bool biasesDepth = false;
  uint32_t viewportCount = 0;
  uint32_t scissorCount = 0;

  bool testsDepth = false;
  bool writesDepth = false;
  bool testsDepthBounds = false;
  bool testsStencil = false;
  /// The faces with an operation other than VK_STENCIL_OP_KEEP, and those whose write mask is not 0.
  VkStencilFaceFlags changingFaces = 0;
  VkStencilFaceFlags writableFaces = 0;

  VkSampleCountFlags samples = 0;
  bool usesLogicOp = false;
  /// A bit for each colour attachment: those that blend, and those whose equation has a constant factor.
  uint32_t blending = 0;
  uint32_t constantBlending = 0;
};

struct PipelineSummary {
  /// Null if it has no such stage, or if that is not known.
  const shaders::Stage* codeOf(VkShaderStageFlagBits stage) const {
    for (const StageSummary& each : stages) {
      if (each.stage == stage) return each.code.get();
    }
    return nullptr;
  }

  VkPipelineCreateFlags flags = 0;
  std::vector<StageSummary> stages;
  VkShaderStageFlags stageMask = 0;

  /// By set and binding. Those of a stage whose code is not known are missing.
  std::vector<UsedResource> resources;
  /// The stages that write to a resource.
  VkShaderStageFlags writingStages = 0;

  // Of a graphics pipeline.
  VkGraphicsPipelineLibraryFlagsEXT subsets = 0;
  StateSet dynamicStates = 0;
  /// Those that binding it overwrites. A state of a struct that it lacks is neither dynamic nor static.
  StateSet staticStates = 0;
  Switches switches;
  std::vector<Attribute> attributes;
  /// A bit for each location that the vertex shader reads.
  uint64_t vertexLocations = 0;
  /// And for each input attachment index that the fragment shader reads.
  uint64_t inputAttachments = 0;
  /// Its formats count only with `hasOutput`.
  Targets targets;
  /// It has fragment output state, and does not statically discard all primitives.
  bool hasOutput = false;
};

/// The note of a VkPipeline. There is none for other kinds than graphics and compute, or after a call with an error.
using SharedSummary = std::shared_ptr<const PipelineSummary>;

/// Null if it is not known.
inline const PipelineSummary* findSummary(const CallContext& call, VkPipeline pipeline) {
  const auto* note = objects::findNote<SharedSummary>(call, pipeline);
  return note != nullptr ? note->get() : nullptr;
}

/// What is bound at one bind point of a command buffer.
struct BoundPipeline {
  /// Null if none is bound, if it is not known, or if it has been destroyed.
  const PipelineSummary* summary() const { return object.wasDestroyed() ? nullptr : lastSummary; }
  /// False also where that is not known.
  bool isMissing() const { return handle == VK_NULL_HANDLE && !isUnknown; }

  /// It rises at each change, and never starts again.
  uint64_t version = 1;
  VkPipeline handle = VK_NULL_HANDLE;
  objects::Ref<VkPipeline> object;
  const PipelineSummary* lastSummary = nullptr;
  /// Since a bind with an error, or a command that is not followed, such as one that binds shader objects.
  bool isUnknown = false;
};

/// State of a command buffer.
struct BoundPipelines {
  /// Null for any other bind point.
  BoundPipeline* at(VkPipelineBindPoint point) {
    return point == VK_PIPELINE_BIND_POINT_GRAPHICS  ? &graphics
           : point == VK_PIPELINE_BIND_POINT_COMPUTE ? &compute
                                                     : nullptr;
  }

  BoundPipeline graphics;
  BoundPipeline compute;
};

}  // namespace strata::pipelines
