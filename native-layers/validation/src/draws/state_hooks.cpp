// Dynamic state. A call with an error still counts as setting its state, so that one mistake has no sequels.
#include <algorithm>
#include <array>

#include "draws/draw_state.h"
#include "modules/draws.h"
#include "pipelines/drafts.h"

namespace strata::draws {
namespace {

using pipelines::FollowedState;
using pipelines::kStates;

/// By command, the place of its state.
constexpr auto kPlaceOfSetter = [] {
  std::array<uint8_t, kCommandCount> places{};
  uint8_t place = 0;
  for (const FollowedState& each : pipelines::kFollowedStates) places[static_cast<size_t>(each.setter)] = place++;
  return places;
}();

Commanded& noteSet(const CallContext& call) {
  DrawState& state = stateOf(call);
  state.set(pipelines::StateSet{1} << kPlaceOfSetter[static_cast<size_t>(infoOf(call.command()).canonical)]);
  if (call.hasErrors()) state.commanded.isUnknown = true;
  return state.commanded;
}

/// Those past the 32nd are not followed.
uint32_t bitRange(uint32_t first, uint32_t count) {
  return first < 32 ? static_cast<uint32_t>(((uint64_t{1} << std::min(count, 32U)) - 1) << first) : 0;
}

void assignBits(uint32_t& mask, uint32_t bits, bool value) { mask = value ? mask | bits : mask & ~bits; }

}  // namespace

void hooks::onPlainSetter(AnyCall& call) { noteSet(call.context); }

#define STRATA_SWITCH_HOOK(command, Type, member)                                              \
  void hooks::command(Call<PFN_##command>& call, VkCommandBuffer commandBuffer, Type value) {  \
    noteSet(call).switches.member = static_cast<decltype(pipelines::Switches::member)>(value); \
    call.next(commandBuffer, value);                                                           \
  }
STRATA_SWITCH_HOOK(vkCmdSetPrimitiveTopology, VkPrimitiveTopology, topology)
STRATA_SWITCH_HOOK(vkCmdSetRasterizerDiscardEnable, VkBool32, discards)
STRATA_SWITCH_HOOK(vkCmdSetDepthBiasEnable, VkBool32, biasesDepth)
STRATA_SWITCH_HOOK(vkCmdSetDepthTestEnable, VkBool32, testsDepth)
STRATA_SWITCH_HOOK(vkCmdSetDepthWriteEnable, VkBool32, writesDepth)
STRATA_SWITCH_HOOK(vkCmdSetDepthBoundsTestEnable, VkBool32, testsDepthBounds)
STRATA_SWITCH_HOOK(vkCmdSetStencilTestEnable, VkBool32, testsStencil)
STRATA_SWITCH_HOOK(vkCmdSetRasterizationSamplesEXT, VkSampleCountFlagBits, samples)
STRATA_SWITCH_HOOK(vkCmdSetLogicOpEnableEXT, VkBool32, usesLogicOp)
#undef STRATA_SWITCH_HOOK

void hooks::vkCmdSetViewport(Call<PFN_vkCmdSetViewport>& call, VkCommandBuffer commandBuffer, uint32_t firstViewport,
                             uint32_t viewportCount, const VkViewport* pViewports) {
  noteSet(call).viewports |= bitRange(firstViewport, viewportCount);
  call.next(commandBuffer, firstViewport, viewportCount, pViewports);
}

void hooks::vkCmdSetScissor(Call<PFN_vkCmdSetScissor>& call, VkCommandBuffer commandBuffer, uint32_t firstScissor,
                            uint32_t scissorCount, const VkRect2D* pScissors) {
  noteSet(call).scissors |= bitRange(firstScissor, scissorCount);
  call.next(commandBuffer, firstScissor, scissorCount, pScissors);
}

void hooks::vkCmdSetViewportWithCount(Call<PFN_vkCmdSetViewportWithCount>& call, VkCommandBuffer commandBuffer,
                                      uint32_t viewportCount, const VkViewport* pViewports) {
  Commanded& commanded = noteSet(call);
  commanded.validStates |= kStates<VK_DYNAMIC_STATE_VIEWPORT>;
  commanded.viewports |= bitRange(0, viewportCount);
  commanded.switches.viewportCount = viewportCount;
  call.next(commandBuffer, viewportCount, pViewports);
}

void hooks::vkCmdSetScissorWithCount(Call<PFN_vkCmdSetScissorWithCount>& call, VkCommandBuffer commandBuffer,
                                     uint32_t scissorCount, const VkRect2D* pScissors) {
  Commanded& commanded = noteSet(call);
  commanded.validStates |= kStates<VK_DYNAMIC_STATE_SCISSOR>;
  commanded.scissors |= bitRange(0, scissorCount);
  commanded.switches.scissorCount = scissorCount;
  call.next(commandBuffer, scissorCount, pScissors);
}

void hooks::vkCmdSetStencilOp(Call<PFN_vkCmdSetStencilOp>& call, VkCommandBuffer commandBuffer,
                              VkStencilFaceFlags faceMask, VkStencilOp failOp, VkStencilOp passOp,
                              VkStencilOp depthFailOp, VkCompareOp compareOp) {
  constexpr VkStencilOp kKeep = VK_STENCIL_OP_KEEP;
  assignBits(noteSet(call).switches.changingFaces, faceMask,
             failOp != kKeep || passOp != kKeep || depthFailOp != kKeep);
  call.next(commandBuffer, faceMask, failOp, passOp, depthFailOp, compareOp);
}

void hooks::vkCmdSetStencilWriteMask(Call<PFN_vkCmdSetStencilWriteMask>& call, VkCommandBuffer commandBuffer,
                                     VkStencilFaceFlags faceMask, uint32_t writeMask) {
  assignBits(noteSet(call).switches.writableFaces, faceMask, writeMask != 0);
  call.next(commandBuffer, faceMask, writeMask);
}

void hooks::vkCmdSetColorBlendEnableEXT(Call<PFN_vkCmdSetColorBlendEnableEXT>& call, VkCommandBuffer commandBuffer,
                                        uint32_t firstAttachment, uint32_t attachmentCount,
                                        const VkBool32* pColorBlendEnables) {
  Commanded& commanded = noteSet(call);
  for (uint32_t index = 0; !call.hasErrors() && index < attachmentCount; ++index) {
    assignBits(commanded.switches.blending, bitRange(firstAttachment + index, 1),
               pColorBlendEnables[index] != VK_FALSE);
  }
  call.next(commandBuffer, firstAttachment, attachmentCount, pColorBlendEnables);
}

void hooks::vkCmdSetColorBlendEquationEXT(Call<PFN_vkCmdSetColorBlendEquationEXT>& call, VkCommandBuffer commandBuffer,
                                          uint32_t firstAttachment, uint32_t attachmentCount,
                                          const VkColorBlendEquationEXT* pColorBlendEquations) {
  Commanded& commanded = noteSet(call);
  for (uint32_t index = 0; !call.hasErrors() && index < attachmentCount; ++index) {
    assignBits(commanded.switches.constantBlending, bitRange(firstAttachment + index, 1),
               pipelines::usesBlendConstants(pColorBlendEquations[index]));
  }
  call.next(commandBuffer, firstAttachment, attachmentCount, pColorBlendEquations);
}

void hooks::vkCmdSetVertexInputEXT(Call<PFN_vkCmdSetVertexInputEXT>& call, VkCommandBuffer commandBuffer,
                                   uint32_t bindingCount, const VkVertexInputBindingDescription2EXT* pBindings,
                                   uint32_t attributeCount, const VkVertexInputAttributeDescription2EXT* pAttributes) {
  noteSet(call).validStates |= kStates<VK_DYNAMIC_STATE_VERTEX_INPUT_BINDING_STRIDE>;
  DrawState& state = stateOf(call);
  state.changes |= kVerticesChanged;
  state.attributes.clear();
  const auto bindings = items(pBindings, bindingCount);
  for (const auto& each : items(pAttributes, call.hasErrors() ? 0 : attributeCount)) {
    const auto binding = std::ranges::find(bindings, each.binding, &VkVertexInputBindingDescription2EXT::binding);
    if (binding == bindings.end() || each.binding >= kMaxVertexBuffers) continue;
    const bool isDivided = binding->inputRate == VK_VERTEX_INPUT_RATE_INSTANCE && binding->divisor != 1;
    state.attributes.push_back(
        {{each.location, each.binding, each.format, each.offset}, binding->stride, binding->inputRate, isDivided});
    // This command and vkCmdBindVertexBuffers2 set the same strides, and the later one wins.
    if (state.vertexBuffers.size() <= each.binding) state.vertexBuffers.resize(each.binding + 1);
    state.vertexBuffers[each.binding].stride = binding->stride;
  }
  call.next(commandBuffer, bindingCount, pBindings, attributeCount, pAttributes);
}

}  // namespace strata::draws
