// Keeps the active queries of each command buffer, and writes resets and uses into its journal.
#include <bit>

#include "journal/entry.h"
#include "journal/truth.h"
#include "modules/queries.h"
#include "parameters/recording.h"
#include "passes/pass_state.h"
#include "queries/active_queries.h"
#include "queries/query_states.h"

namespace strata::queries {
namespace {

using journal::Entry;
using parameters::Recording;

constexpr uint32_t kMostViews = 32;

int placeOf(const CallContext& call) {
  return call.commandBuffer().state<Recording>().facts() & (Recording::kInsidePass | Recording::kOutsidePass);
}

/// How many consecutive queries a command uses here, or 0 if that is not known.
uint32_t viewCountOf(const CallContext& call) {
  if (placeOf(call) == Recording::kOutsidePass) return 1;
  const auto& instance = call.commandBuffer().state<passes::PassInstance>();
  const passes::SubpassSummary* subpass = nullptr;
  if (instance.kind == passes::PassInstance::Kind::kDynamic) subpass = &instance.dynamic;
  if (instance.kind == passes::PassInstance::Kind::kRenderPass) {
    const passes::PassSummary* pass = passes::findSummary(call, instance.renderPass);
    if (pass != nullptr && instance.subpass < pass->subpasses.size()) subpass = &pass->subpasses[instance.subpass];
  }
  if (subpass == nullptr) return 0;
  if (subpass->viewMask == 0) return 1;
  return placeOf(call) == Recording::kInsidePass ? std::popcount(subpass->viewMask) : 0;
}

template <typename Each>
void withQueries(Entry& entry, VkQueryPool pool, uint32_t first, uint32_t count, Each each) {
  journal::Page* page = entry.pageOf(pool, kQueryPools);
  if (page == nullptr) return;
  const journal::Span span = spanWithin(page->parts, first, count);
  if (span.begin < span.end) each(*page, span);
}

/// `viewsId` is for the queries of further views.
auto issue(VkQueryPool pool, uint32_t query, const char* id, const char* viewsId) {
  return [=](Entry& entry) {
    const uint32_t views = viewCountOf(entry.call);
    withQueries(entry, pool, query, views != 0 ? views : kMostViews, [&](journal::Page& page, journal::Span span) {
      entry.expect(page, {span.begin, span.begin + 1}, kReset, id);
      if (views != 0 && span.begin + 1 < span.end) entry.expect(page, {span.begin + 1, span.end}, kReset, viewsId);
      entry.set(page, span, views != 0 ? uint32_t{kIssued} : journal::kUnknown);
    });
  };
}

void leaveSubpass(const CallContext& call) {
  for (ActiveQuery& query : queriesOf(call.commandBuffer()).active) query.beganInThisSubpass = false;
}

void deactivate(const CallContext& call, VkQueryPool pool, uint32_t query) {
  std::erase_if(queriesOf(call.commandBuffer()).active,
                [&](const ActiveQuery& each) { return each.pool == pool && each.query == query; });
}

void activate(const CallContext& call, VkQueryPool pool, uint32_t query, VkQueryControlFlags flags, uint32_t index) {
  if (!call.wentDown()) return;
  const auto* known = objects::findSure(call, pool);
  const VkQueryType type = known != nullptr ? known->info.queryType : VK_QUERY_TYPE_MAX_ENUM;
  const VkFlags statistics = type == VK_QUERY_TYPE_PIPELINE_STATISTICS ? known->info.pipelineStatistics : 0;
  Queries& queries = queriesOf(call.commandBuffer());
  deactivate(call, pool, query);
  queries.active.push_back({pool, query, std::max(viewCountOf(call), 1U), index, type, flags, statistics,
                            placeOf(call) == Recording::kInsidePass, true});
  if (known != nullptr && !queries.hasBegun(type)) queries.begunTypes.push_back(type);
}

}  // namespace

void hooks::onRecordingBegin(const CallContext& call, const VkCommandBufferBeginInfo* pBeginInfo) {
  queriesOf(call.commandBuffer()).active.clear();
  queriesOf(call.commandBuffer()).begunTypes.clear();
}

void hooks::onPassOpened(const CallContext& call) {
  leaveSubpass(call);
  // One that an earlier pass left open was reported at the end of that pass.
  for (ActiveQuery& query : queriesOf(call.commandBuffer()).active) query.beganInsidePass = false;
}

void hooks::onPassClosed(const CallContext& call) { leaveSubpass(call); }

void hooks::onNextSubpass(AnyCall& call) {
  call.next();
  if (call.context.wentDown()) leaveSubpass(call.context);
}

void hooks::vkCmdBeginQuery(Call<PFN_vkCmdBeginQuery>& call, VkCommandBuffer commandBuffer, VkQueryPool queryPool,
                            uint32_t query, VkQueryControlFlags flags) {
  const char* id = "VUID-vkCmdBeginQuery-None-00807";
  journal::follow(call, issue(queryPool, query, id, id), [&] { call.next(commandBuffer, queryPool, query, flags); });
  activate(call, queryPool, query, flags, 0);
}

void hooks::vkCmdBeginQueryIndexedEXT(Call<PFN_vkCmdBeginQueryIndexedEXT>& call, VkCommandBuffer commandBuffer,
                                      VkQueryPool queryPool, uint32_t query, VkQueryControlFlags flags,
                                      uint32_t index) {
  const char* id = "VUID-vkCmdBeginQueryIndexedEXT-None-00807";
  journal::follow(call, issue(queryPool, query, id, id),
                  [&] { call.next(commandBuffer, queryPool, query, flags, index); });
  activate(call, queryPool, query, flags, index);
}

void hooks::vkCmdEndQuery(Call<PFN_vkCmdEndQuery>& call, VkCommandBuffer commandBuffer, VkQueryPool queryPool,
                          uint32_t query) {
  deactivate(call, queryPool, query);
  call.next(commandBuffer, queryPool, query);
}

void hooks::vkCmdEndQueryIndexedEXT(Call<PFN_vkCmdEndQueryIndexedEXT>& call, VkCommandBuffer commandBuffer,
                                    VkQueryPool queryPool, uint32_t query, uint32_t index) {
  deactivate(call, queryPool, query);
  call.next(commandBuffer, queryPool, query, index);
}

void hooks::vkCmdWriteTimestamp(Call<PFN_vkCmdWriteTimestamp>& call, VkCommandBuffer commandBuffer,
                                VkPipelineStageFlagBits pipelineStage, VkQueryPool queryPool, uint32_t query) {
  journal::follow(
      call, issue(queryPool, query, "VUID-vkCmdWriteTimestamp-queryPool-00828", "VUID-vkCmdWriteTimestamp-None-00830"),
      [&] { call.next(commandBuffer, pipelineStage, queryPool, query); });
}

void hooks::vkCmdWriteTimestamp2(Call<PFN_vkCmdWriteTimestamp2>& call, VkCommandBuffer commandBuffer,
                                 VkPipelineStageFlags2 stage, VkQueryPool queryPool, uint32_t query) {
  journal::follow(
      call,
      issue(queryPool, query, "VUID-vkCmdWriteTimestamp2-queryPool-03862", "VUID-vkCmdWriteTimestamp2-None-03864"),
      [&] { call.next(commandBuffer, stage, queryPool, query); });
}

void hooks::vkCmdResetQueryPool(Call<PFN_vkCmdResetQueryPool>& call, VkCommandBuffer commandBuffer,
                                VkQueryPool queryPool, uint32_t firstQuery, uint32_t queryCount) {
  const auto reset = [&](Entry& entry) {
    withQueries(entry, queryPool, firstQuery, queryCount,
                [&](journal::Page& page, journal::Span span) { entry.set(page, span, kReset); });
  };
  journal::follow(call, reset, [&] { call.next(commandBuffer, queryPool, firstQuery, queryCount); });
}

void hooks::vkCmdCopyQueryPoolResults(Call<PFN_vkCmdCopyQueryPoolResults>& call, VkCommandBuffer commandBuffer,
                                      VkQueryPool queryPool, uint32_t firstQuery, uint32_t queryCount,
                                      VkBuffer dstBuffer, VkDeviceSize dstOffset, VkDeviceSize stride,
                                      VkQueryResultFlags flags) {
  const auto await = [&](Entry& entry) {
    if ((flags & VK_QUERY_RESULT_WAIT_BIT) == 0) return;
    withQueries(entry, queryPool, firstQuery, queryCount, [&](journal::Page& page, journal::Span span) {
      entry.expect(page, span, kIssued, "STRATA-queries-endless-wait");
    });
  };
  journal::follow(call, await, [&] {
    call.next(commandBuffer, queryPool, firstQuery, queryCount, dstBuffer, dstOffset, stride, flags);
  });
}

void hooks::vkResetQueryPool(Call<PFN_vkResetQueryPool>& call, VkDevice device, VkQueryPool queryPool,
                             uint32_t firstQuery, uint32_t queryCount) {
  call.next(device, queryPool, firstQuery, queryCount);
  objects::Object* pool = objects::findSure(call, queryPool);
  if (pool == nullptr || !call.wentDown()) return;
  const journal::Page page = journal::blankPage(call.device(), *pool, kQueryPools);
  const journal::Span span = spanWithin(page.parts, firstQuery, queryCount);
  if (span.begin < span.end) journal::truthOf(*pool).set(page, span, kReset);
}

}  // namespace strata::queries
