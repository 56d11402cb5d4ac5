// Draws and dispatches.
#include <cstring>

#include "playback.h"
#include "recording.h"
#include "strata/support/format.h"

namespace strata::practice {
namespace {

Recording& beginDraw(const CallContext& call) {
  Recording& recording = recordingOf(call);
  ++recording.tallies.work;
  recording.pass.hasDraws = true;
  recording.useSets(call, recording.bound.graphics);
  return recording;
}

void noteVertices(Recording& recording, uint64_t vertices, int64_t least) {
  if (vertices >= static_cast<uint64_t>(least)) recording.pass.depthDraws.add(recording.bound.role, 1, vertices);
}

void noteIndexedDraw(CallContext& call, Recording& recording, uint32_t first, uint32_t count, uint32_t instances) {
  const Settings& given = recording.given;
  const uint64_t indices = uint64_t{count} * instances;
  noteVertices(recording, indices, given.depthPrePassMinIndices);
  if (indices <= static_cast<uint64_t>(given.smallIndexedDrawcallIndices) &&
      reaches(call, recording.tallies.smallIndexedDraws, given.maxSmallIndexedDrawcalls)) {
    rules::advise(call, advice::kSmallIndexedDraws, {},
                  [&](messages::Message& message) { message.text = describeSmallDraws(given); });
  }
  if (!given.indexBufferScanningEnable || count < given.indexBufferScanMinIndexCount) return;
  const IndexedDraw draw{recording.bound.indices, first, count, instances};
  if (given.indexBufferScanningInPlace) {
    scanInPlace(call, draw);
  } else {
    recording.add(call, draw);
  }
}

struct IndirectCall {
  VkBuffer buffer;
  VkDeviceSize offset;
  uint32_t most;
  uint32_t stride;
  VkBuffer countBuffer = VK_NULL_HANDLE;
  VkDeviceSize countOffset = 0;
};

void noteIndirectDraws(const CallContext& call, bool isIndexed, const IndirectCall& draws) {
  Recording& recording = beginDraw(call);
  recording.tallies.work += std::max(draws.most, 1U) - 1;
  const DepthRole role = recording.bound.role;
  if (role == kNoRole && !(isIndexed && recording.given.indexBufferScanningEnable)) return;
  recording.pass.hasIndirectDraws = true;
  recording.add(call, IndirectDraws{{refTo(call, draws.buffer), draws.offset},
                                    {refTo(call, draws.countBuffer), draws.countOffset},
                                    draws.most,
                                    draws.stride,
                                    isIndexed,
                                    role,
                                    recording.bound.indices});
}

template <typename Info, typename Visit>
void forEachDraw(const Info* first, uint32_t count, uint32_t stride, Visit visit) {
  for (size_t index = 0; first != nullptr && index < count; ++index) {
    Info info{};
    std::memcpy(&info, reinterpret_cast<const char*>(first) + index * stride, sizeof info);
    visit(info);
  }
}

}  // namespace

std::string describeSmallDraws(const Settings& given) {
  return formatText("{} draws in this recording have at most {} indices each", given.maxSmallIndexedDrawcalls,
                    given.smallIndexedDrawcallIndices);
}

}  // namespace strata::practice

namespace strata {

using namespace practice;

void hooks::vkCmdDraw(Call<PFN_vkCmdDraw>& call, VkCommandBuffer commandBuffer, uint32_t vertexCount,
                      uint32_t instanceCount, uint32_t firstVertex, uint32_t firstInstance) {
  Recording& recording = beginDraw(call);
  noteVertices(recording, uint64_t{vertexCount} * instanceCount, recording.given.depthPrePassMinVertices);
  call.next(commandBuffer, vertexCount, instanceCount, firstVertex, firstInstance);
}

void hooks::vkCmdDrawIndexed(Call<PFN_vkCmdDrawIndexed>& call, VkCommandBuffer commandBuffer, uint32_t indexCount,
                             uint32_t instanceCount, uint32_t firstIndex, int32_t vertexOffset,
                             uint32_t firstInstance) {
  noteIndexedDraw(call, beginDraw(call), firstIndex, indexCount, instanceCount);
  call.next(commandBuffer, indexCount, instanceCount, firstIndex, vertexOffset, firstInstance);
}

void hooks::vkCmdDrawMultiEXT(Call<PFN_vkCmdDrawMultiEXT>& call, VkCommandBuffer commandBuffer, uint32_t drawCount,
                              const VkMultiDrawInfoEXT* pVertexInfo, uint32_t instanceCount, uint32_t firstInstance,
                              uint32_t stride) {
  forEachDraw(pVertexInfo, drawCount, stride, [&](const VkMultiDrawInfoEXT& draw) {
    Recording& recording = beginDraw(call);
    noteVertices(recording, uint64_t{draw.vertexCount} * instanceCount, recording.given.depthPrePassMinVertices);
  });
  call.next(commandBuffer, drawCount, pVertexInfo, instanceCount, firstInstance, stride);
}

void hooks::vkCmdDrawMultiIndexedEXT(Call<PFN_vkCmdDrawMultiIndexedEXT>& call, VkCommandBuffer commandBuffer,
                                     uint32_t drawCount, const VkMultiDrawIndexedInfoEXT* pIndexInfo,
                                     uint32_t instanceCount, uint32_t firstInstance, uint32_t stride,
                                     const int32_t* pVertexOffset) {
  // Where pVertexOffset is given, programs pack only the first two members.
  forEachDraw(reinterpret_cast<const VkMultiDrawInfoEXT*>(pIndexInfo), drawCount, stride, [&](const auto& draw) {
    noteIndexedDraw(call, beginDraw(call), draw.firstVertex, draw.vertexCount, instanceCount);
  });
  call.next(commandBuffer, drawCount, pIndexInfo, instanceCount, firstInstance, stride, pVertexOffset);
}

void hooks::vkCmdDrawIndirect(Call<PFN_vkCmdDrawIndirect>& call, VkCommandBuffer commandBuffer, VkBuffer buffer,
                              VkDeviceSize offset, uint32_t drawCount, uint32_t stride) {
  noteIndirectDraws(call, false, {buffer, offset, drawCount, stride});
  call.next(commandBuffer, buffer, offset, drawCount, stride);
}

void hooks::vkCmdDrawIndexedIndirect(Call<PFN_vkCmdDrawIndexedIndirect>& call, VkCommandBuffer commandBuffer,
                                     VkBuffer buffer, VkDeviceSize offset, uint32_t drawCount, uint32_t stride) {
  noteIndirectDraws(call, true, {buffer, offset, drawCount, stride});
  call.next(commandBuffer, buffer, offset, drawCount, stride);
}

void hooks::vkCmdDrawIndirectCount(Call<PFN_vkCmdDrawIndirectCount>& call, VkCommandBuffer commandBuffer,
                                   VkBuffer buffer, VkDeviceSize offset, VkBuffer countBuffer,
                                   VkDeviceSize countBufferOffset, uint32_t maxDrawCount, uint32_t stride) {
  noteIndirectDraws(call, false, {buffer, offset, maxDrawCount, stride, countBuffer, countBufferOffset});
  call.next(commandBuffer, buffer, offset, countBuffer, countBufferOffset, maxDrawCount, stride);
}

void hooks::vkCmdDrawIndexedIndirectCount(Call<PFN_vkCmdDrawIndexedIndirectCount>& call, VkCommandBuffer commandBuffer,
                                          VkBuffer buffer, VkDeviceSize offset, VkBuffer countBuffer,
                                          VkDeviceSize countBufferOffset, uint32_t maxDrawCount, uint32_t stride) {
  noteIndirectDraws(call, true, {buffer, offset, maxDrawCount, stride, countBuffer, countBufferOffset});
  call.next(commandBuffer, buffer, offset, countBuffer, countBufferOffset, maxDrawCount, stride);
}

void hooks::onOtherDraw(AnyCall& call) { beginDraw(call.context); }

void hooks::onDispatch(AnyCall& call) {
  Recording& recording = recordingOf(call.context);
  ++recording.tallies.work;
  recording.useSets(call.context, recording.bound.compute);
  if (recording.tallies.hasUnknownDescriptors) recording.add(call.context, UnknownUse{});
  recording.add(call.context, Work{kCompute});
}

void hooks::onOtherWork(AnyCall& call) {
  Recording& recording = recordingOf(call.context);
  ++recording.tallies.work;
  recording.pass.hasDraws = true;
  recording.add(call.context, UnknownUse{});
}

}  // namespace strata
