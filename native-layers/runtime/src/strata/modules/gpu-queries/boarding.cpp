#include "strata/modules/gpu-queries/boarding.h"

#include <algorithm>
#include <stdexcept>

#include "strata/support/batches.h"

namespace strata::gpu_queries {
namespace {

using Block = Flight::Block;

template <typename T>
T* allocate(Scratch& scratch, size_t count) {
  return static_cast<T*>(scratch.allocate(std::max<size_t>(count, 1) * sizeof(T), alignof(T)));
}

VkCommandBuffer handleOf(VkCommandBuffer entry) { return entry; }
VkCommandBuffer handleOf(const VkCommandBufferSubmitInfoKHR& entry) { return entry.commandBuffer; }

template <typename Entry>
Entry entryFor(VkCommandBuffer commands) {
  if constexpr (std::is_same_v<Entry, VkCommandBuffer>) {
    return commands;
  } else {
    auto entry = makeStruct<VkCommandBufferSubmitInfoKHR>();
    entry.commandBuffer = commands;
    return entry;
  }
}

auto entriesOf(const VkSubmitInfo& batch) { return items(batch.pCommandBuffers, batch.commandBufferCount); }
auto entriesOf(const VkSubmitInfo2KHR& batch) { return items(batch.pCommandBufferInfos, batch.commandBufferInfoCount); }

void setEntries(VkSubmitInfo& batch, std::span<const VkCommandBuffer> entries, Scratch& scratch) {
  batch.commandBufferCount = static_cast<uint32_t>(entries.size());
  batch.pCommandBuffers = entries.data();
  if (findInChain<VkDeviceGroupSubmitInfo>(batch.pNext) == nullptr) return;
  auto* group = reinterpret_cast<VkDeviceGroupSubmitInfo*>(
      ChainEditor(scratch, batch.pNext).edit(VK_STRUCTURE_TYPE_DEVICE_GROUP_SUBMIT_INFO));
  if (group == nullptr) throw std::runtime_error("VkDeviceGroupSubmitInfo cannot be copied");
  // Only a device of one GPU has queries.
  auto* masks = allocate<uint32_t>(scratch, entries.size());
  std::fill_n(masks, entries.size(), 1);
  group->commandBufferCount = batch.commandBufferCount;
  group->pCommandBufferDeviceMasks = masks;
}

void setEntries(VkSubmitInfo2KHR& batch, std::span<const VkCommandBufferSubmitInfoKHR> entries, Scratch&) {
  batch.commandBufferInfoCount = static_cast<uint32_t>(entries.size());
  batch.pCommandBufferInfos = entries.data();
}

bool needsResetCommand(const Block& block) { return block.run.reset == Run::Reset::earlierBuffer; }

}  // namespace

void Boarding::addBlocks(const Probes& probes) {
  flight_.firstBlocks.push_back(static_cast<uint32_t>(flight_.blocks.size()));
  for (const Run& run : probes.runs()) {
    const QueryKind& kind = *run.kind;
    const bool lost = !flight_.measured || run.overwritten || run.count == 0;
    size_t& words = kind.copied ? copiedWords_ : fetchedWords_;
    flight_.blocks.push_back({run, words, run.chunk != nullptr ? ++run.chunk->submissions : 0, lost});
    if (run.reset == Run::Reset::host) {
      queue_.device.next.vkResetQueryPool(queue_.device.handle, run.first.pool, run.first.index, run.count);
    }
    if (lost) continue;
    words += size_t{run.count} * kind.words();
    resultsEnd_ = flight_.blocks.size();
  }
}

VkCommandBuffer Boarding::recordResets(std::span<const Block> blocks) {
  if (std::ranges::none_of(blocks, needsResetCommand)) return VK_NULL_HANDLE;
  const DispatchTable& vk = queue_.device.next;
  VkCommandBuffer commands = queue_.beginCommands();
  for (const Block& block : blocks) {
    const Run& run = block.run;
    if (needsResetCommand(block)) vk.vkCmdResetQueryPool(commands, run.first.pool, run.first.index, run.count);
  }
  require(vk.vkEndCommandBuffer(commands), "vkEndCommandBuffer");
  return commands;
}

VkCommandBuffer Boarding::recordCopies(std::span<const Block> blocks) {
  if (std::ranges::all_of(blocks, &Block::lost)) return VK_NULL_HANDLE;
  const DispatchTable& vk = queue_.device.next;
  const bool last = blocks.data() + blocks.size() >= flight_.blocks.data() + resultsEnd_;
  VkEvent event = last ? queue_.takeEvent() : VK_NULL_HANDLE;
  VkCommandBuffer commands = queue_.beginCommands();
  // The program may have reset its own queries again, and waiting for those would never end.
  if (std::ranges::any_of(blocks, [](const Block& block) { return block.run.chunk == nullptr; })) {
    vk.vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, nullptr,
                            0, nullptr, 0, nullptr);
  }
  for (const Block& block : blocks) {
    const Run& run = block.run;
    if (block.lost || !run.kind->copied) continue;
    const VkQueryResultFlags flags =
        resultFlags(*run.kind) | (run.chunk != nullptr ? VkFlags{VK_QUERY_RESULT_WAIT_BIT} : 0);
    vk.vkCmdCopyQueryPoolResults(
        commands, run.first.pool, run.first.index, run.count, flight_.copies.page->mapped.buffer,
        (flight_.copies.first + block.word) * sizeof(uint64_t), run.kind->words() * sizeof(uint64_t), flags);
  }
  if (last) {
    auto toHost = makeStruct<VkMemoryBarrier>();
    toHost.srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT;
    toHost.dstAccessMask = VK_ACCESS_HOST_READ_BIT;
    vk.vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &toHost, 0,
                            nullptr, 0, nullptr);
    // Asking for the results themselves would block on some drivers, even without the flag to wait.
    vk.vkCmdSetEvent(commands, event, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT);
    flight_.setsEvent = true;
  }
  require(vk.vkEndCommandBuffer(commands), "vkEndCommandBuffer");
  return commands;
}

template <typename Entry>
std::span<const Entry> Boarding::interleave(std::span<const Entry> entries) {
  Entry* const all = allocate<Entry>(scratch_, entries.size() * 3);
  Entry* end = all;
  size_t stretchStart = 0;
  bool suspended = false;
  bool shared = false;
  for (size_t index = 0; index < entries.size(); ++index) {
    if (CommandBuffer* buffer = findCommandBuffer(handleOf(entries[index]))) {
      const auto& workloads = buffer->state<command_stream::Recording>().workloads;
      if (!workloads.empty()) suspended = workloads.back().suspends;
      shared |= buffer->state<Probes>().sharesQueries();
      ++nextBuffer_;
    }
    // Results are copied before they can be overwritten, but nothing may come between the pieces of a pass.
    if (index + 1 < entries.size() && (!shared || suspended)) continue;
    const size_t blocksEnd = flight_.firstBlocks[nextBuffer_];
    const std::span<const Block> blocks(flight_.blocks.data() + nextBlock_, blocksEnd - nextBlock_);
    if (VkCommandBuffer resets = recordResets(blocks)) *end++ = entryFor<Entry>(resets);
    end = std::copy(entries.data() + stretchStart, entries.data() + index + 1, end);
    if (VkCommandBuffer copies = recordCopies(blocks)) *end++ = entryFor<Entry>(copies);
    nextBlock_ = blocksEnd;
    stretchStart = index + 1;
    shared = false;
  }
  return {all, end};
}

template <typename Batch>
const Batch* Boarding::amend(std::span<const Batch> batches) {
  for (const Batch& batch : batches) {
    forEachCommandBuffer(batch, [this](CommandBuffer& buffer) { addBlocks(buffer.state<Probes>()); });
  }
  flight_.firstBlocks.push_back(static_cast<uint32_t>(flight_.blocks.size()));
  flight_.fetched.assign(fetchedWords_, 0);
  const bool needsCommands = resultsEnd_ > 0 || std::ranges::any_of(flight_.blocks, needsResetCommand);
  if (!needsCommands || !queue_.family.runsQueries()) {
    // Only a buffer from another family's pool has copied results here.
    if (copiedWords_ > 0) flight_.loseResults();
    return batches.data();
  }

  if (copiedWords_ > 0) flight_.copies = queue_.memory.allocate(copiedWords_);
  Batch* amended = allocate<Batch>(scratch_, batches.size());
  for (size_t index = 0; index < batches.size(); ++index) {
    Batch& batch = amended[index] = batches[index];
    const auto entries = interleave(entriesOf(batch));
    if (entries.size() != entriesOf(batch).size()) setEntries(batch, entries, scratch_);
  }
  return amended;
}

template const VkSubmitInfo* Boarding::amend(std::span<const VkSubmitInfo>);
template const VkSubmitInfo2KHR* Boarding::amend(std::span<const VkSubmitInfo2KHR>);

}  // namespace strata::gpu_queries
