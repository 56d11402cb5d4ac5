#pragma once

#include <vector>

#include "draws/clean_draws.h"
#include "pipelines/pipeline_summary.h"

namespace strata::draws {

/// Which draw-time rules must run again. rules/draws/draw-facts.ts has the same numbers.
enum Change : uint8_t {
  kTargetsChanged = 1,
  kStatesChanged = 2,
  kVerticesChanged = 4,
  kAllChanged = 7,
  kCountsExceeded = 8
};

/// Far beyond any device's maxVertexInputBindings.
inline constexpr uint64_t kMaxVertexBuffers = 1024;

struct VertexBuffer {
  enum class Kind : uint8_t { kUnbound, kNull, kBuffer, kUnknown };

  Kind kind = Kind::kUnbound;
  uint32_t stride = 0;
  VkDeviceSize offset = 0;
  /// From the offset on.
  VkDeviceSize size = 0;
};

/// What the bound buffers give the attributes that the vertex shader reads.
struct VertexVerdict {
  uint64_t vertices = UINT64_MAX;
  uint64_t instances = UINT64_MAX;
  /// The first attribute with each fault, or null.
  const pipelines::Attribute* unbound = nullptr;
  const pipelines::Attribute* null = nullptr;
  const pipelines::Attribute* misaligned = nullptr;
};

/// What commands have set since the buffer began, or since it executed others.
struct Commanded {
  pipelines::StateSet validStates = 0;
  /// Static in the bound pipeline, and set since that was bound.
  pipelines::StateSet overwrittenStates = 0;
  pipelines::Switches switches;
  /// A bit for each one that is set.
  uint32_t viewports = 0;
  uint32_t scissors = 0;
  bool hasIndexBuffer = false;
  /// How many the index buffer holds.
  uint64_t indices = UINT64_MAX;
  /// Since a call with an error, or one that is not followed, nothing but the pipeline is known.
  bool isUnknown = false;
};

/// State of a command buffer.
struct DrawState {
  explicit DrawState(CommandBuffer& buffer) : bound(buffer.state<pipelines::BoundPipelines>()) {}

  void set(pipelines::StateSet states) {
    commanded.validStates |= states;
    commanded.overwrittenStates |= states & staticStates;
    changes |= kStatesChanged;
  }

  uint8_t changes = kAllChanged;
  Commanded commanded;
  pipelines::BoundPipelines& bound;
  /// Those of the bound pipeline.
  pipelines::StateSet staticStates = 0;

  // As of the last draw.
  /// Null unless it is known.
  const pipelines::PipelineSummary* pipeline = nullptr;
  /// The pipeline's and the commanded ones together.
  pipelines::Switches effective;
  pipelines::StateSet unsetStates = 0;
  VertexVerdict vertices;
  /// The least of what the buffers hold and what multiview allows.
  uint64_t instanceLimit = UINT64_MAX;

  std::vector<VertexBuffer> vertexBuffers;
  /// From vkCmdSetVertexInputEXT.
  std::vector<pipelines::Attribute> attributes;

  pipelines::Targets targets;
  /// By colour attachment; null where it is not known.
  std::array<VkImageView, pipelines::Targets::kMaxColors> colorViews{};
  /// Those of the framebuffer. In dynamic rendering, the colours and then depth. Empty in a secondary.
  std::vector<VkImageView> attachments;
  /// Those of the first pipeline that was bound in this subpass, or 0.
  VkSampleCountFlags subpassSamples = 0;

  /// The verdict of this draw rests on no more than CleanDraws compares.
  bool isRepeatable = false;
  CleanDraws clean;
};

/// Of pipelines, buffers and dynamic state, but not the attachments.
void forgetBindings(DrawState& state);

/// These work out the state as of a draw, for a known pipeline.
void settleStates(Device& device, DrawState& state);
void settleVertices(DrawState& state);

inline DrawState& stateOf(const CallContext& call) { return call.commandBuffer().state<DrawState>(); }

}  // namespace strata::draws
