// Pipelines, and vertex and index buffers.
#include "draws/draw_state.h"
#include "modules/draws.h"

namespace strata::draws {
namespace {

using pipelines::BoundPipeline;

void unbind(BoundPipeline& bound, bool isUnknown) { bound = {.version = bound.version + 1, .isUnknown = isUnknown}; }

/// Nothing, if the buffer is not known.
std::optional<VkDeviceSize> bytesFrom(const CallContext& call, VkBuffer handle, VkDeviceSize offset) {
  const auto* buffer = objects::findSure(call, handle);
  if (buffer == nullptr || offset > buffer->info.size) return std::nullopt;
  return buffer->info.size - offset;
}

void bindVertexBuffers(const CallContext& call, uint32_t first, uint32_t count, const VkBuffer* buffers,
                       const VkDeviceSize* offsets, const VkDeviceSize* sizes, const VkDeviceSize* strides) {
  DrawState& state = stateOf(call);
  state.changes |= kVerticesChanged;
  const uint64_t end = uint64_t{first} + count;
  if (buffers == nullptr || offsets == nullptr || end > kMaxVertexBuffers) {
    state.commanded.isUnknown = true;
    return;
  }
  if (state.vertexBuffers.size() < end) state.vertexBuffers.resize(end);
  for (uint32_t index = 0; index < count; ++index) {
    using enum VertexBuffer::Kind;
    VertexBuffer& bound = state.vertexBuffers[first + index];
    const auto bytes = bytesFrom(call, buffers[index], offsets[index]);
    bound.kind = bytes ? kBuffer : buffers[index] == VK_NULL_HANDLE ? kNull : kUnknown;
    bound.offset = offsets[index];
    bound.size = std::min<VkDeviceSize>(bytes.value_or(0), sizes != nullptr ? sizes[index] : VK_WHOLE_SIZE);
    if (strides != nullptr) bound.stride = static_cast<uint32_t>(strides[index]);
  }
  if (strides != nullptr) state.set(pipelines::kStates<VK_DYNAMIC_STATE_VERTEX_INPUT_BINDING_STRIDE>);
}

void applyGraphics(DrawState& state, const pipelines::PipelineSummary* summary) {
  using pipelines::kStates;
  Commanded& commanded = state.commanded;
  // What an unknown pipeline overwrites is taken to be nothing.
  state.staticStates = summary != nullptr ? summary->staticStates : 0;
  commanded.validStates &= ~state.staticStates;
  commanded.overwrittenStates = 0;
  if ((state.staticStates & kStates<VK_DYNAMIC_STATE_VIEWPORT>) != 0) commanded.viewports = 0;
  if ((state.staticStates & kStates<VK_DYNAMIC_STATE_SCISSOR>) != 0) commanded.scissors = 0;
  if (state.subpassSamples == 0 && (state.staticStates & kStates<VK_DYNAMIC_STATE_RASTERIZATION_SAMPLES_EXT>) != 0) {
    state.subpassSamples = summary->switches.samples;
  }
  state.changes = kAllChanged;
}

}  // namespace

void forgetBindings(DrawState& state) {
  unbind(state.bound.graphics, false);
  unbind(state.bound.compute, false);
  state.commanded = {};
  state.staticStates = 0;
  state.vertexBuffers.clear();
  state.attributes.clear();
  state.changes = kAllChanged;
}

void hooks::vkCmdBindPipeline(Call<PFN_vkCmdBindPipeline>& call, VkCommandBuffer commandBuffer,
                              VkPipelineBindPoint pipelineBindPoint, VkPipeline pipeline) {
  DrawState& state = stateOf(call);
  if (BoundPipeline* bound = state.bound.at(pipelineBindPoint)) {
    objects::Object* object = call.hasErrors() ? nullptr : objects::findSure(call, pipeline);
    const auto* note = object != nullptr ? object->notes.find<pipelines::SharedSummary>() : nullptr;
    const pipelines::PipelineSummary* summary = note != nullptr ? note->get() : nullptr;
    *bound = {bound->version + 1, pipeline, objects::Ref<VkPipeline>(object), summary, summary == nullptr};
    if (pipelineBindPoint == VK_PIPELINE_BIND_POINT_GRAPHICS) applyGraphics(state, summary);
  }
  call.next(commandBuffer, pipelineBindPoint, pipeline);
}

void hooks::vkCmdBindIndexBuffer(Call<PFN_vkCmdBindIndexBuffer>& call, VkCommandBuffer commandBuffer, VkBuffer buffer,
                                 VkDeviceSize offset, VkIndexType indexType) {
  Commanded& commanded = stateOf(call).commanded;
  const auto bytes = call.hasErrors() ? std::nullopt : bytesFrom(call, buffer, offset);
  const int shift = indexType == VK_INDEX_TYPE_UINT32 ? 2 : indexType == VK_INDEX_TYPE_UINT16 ? 1 : 0;
  commanded.hasIndexBuffer = true;
  commanded.indices = bytes ? *bytes >> shift : UINT64_MAX;
  call.next(commandBuffer, buffer, offset, indexType);
}

void hooks::vkCmdBindVertexBuffers(Call<PFN_vkCmdBindVertexBuffers>& call, VkCommandBuffer commandBuffer,
                                   uint32_t firstBinding, uint32_t bindingCount, const VkBuffer* pBuffers,
                                   const VkDeviceSize* pOffsets) {
  bindVertexBuffers(call, firstBinding, bindingCount, pBuffers, pOffsets, nullptr, nullptr);
  call.next(commandBuffer, firstBinding, bindingCount, pBuffers, pOffsets);
}

void hooks::vkCmdBindVertexBuffers2(Call<PFN_vkCmdBindVertexBuffers2>& call, VkCommandBuffer commandBuffer,
                                    uint32_t firstBinding, uint32_t bindingCount, const VkBuffer* pBuffers,
                                    const VkDeviceSize* pOffsets, const VkDeviceSize* pSizes,
                                    const VkDeviceSize* pStrides) {
  bindVertexBuffers(call, firstBinding, bindingCount, pBuffers, pOffsets, pSizes, pStrides);
  call.next(commandBuffer, firstBinding, bindingCount, pBuffers, pOffsets, pSizes, pStrides);
}

// The state of a command buffer is undefined once it has executed others.
void hooks::onExecuteCommands(AnyCall& call) { forgetBindings(stateOf(call.context)); }

void hooks::onUnfollowed(AnyCall& call) {
  DrawState& state = stateOf(call.context);
  state.commanded.isUnknown = true;
  state.changes = kAllChanged;
  const std::string_view name = call.commandName();
  if (name.find("Shader") == std::string_view::npos && name.find("Generated") == std::string_view::npos) return;
  unbind(state.bound.graphics, true);
  unbind(state.bound.compute, true);
}

}  // namespace strata::draws
