#include "buffer_contents.h"

#include <bit>
#include <cstring>

namespace strata::practice {
namespace {

using Patches = std::map<VkDeviceSize, Backing::Patch>;

bool shadersCanWrite(const objects::Tracked<VkBuffer>& buffer) {
  return (usageOf(buffer) & (VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT |
                             VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT)) != 0;
}

Patches::iterator firstEndingAfter(Patches& patches, VkDeviceSize offset) {
  const auto after = patches.upper_bound(offset);
  if (after == patches.begin()) return after;
  const auto before = std::prev(after);
  return before->first + before->second.size > offset ? before : after;
}

/// Leaves no patch that lies on both sides of `offset`.
void splitAt(Patches& patches, VkDeviceSize offset) {
  const auto found = firstEndingAfter(patches, offset);
  if (found == patches.end() || found->first >= offset) return;
  Backing::Patch& head = found->second;
  const VkDeviceSize kept = offset - found->first;
  Backing::Patch tail{head.size - kept, {}, head.written, head.dispatchesBefore};
  if (!head.bytes.empty()) {
    tail.bytes.assign(head.bytes.begin() + static_cast<ptrdiff_t>(kept), head.bytes.end());
    head.bytes.resize(kept);
    head.bytes.shrink_to_fit();
  }
  head.size = kept;
  patches.emplace(offset, std::move(tail));
}

void dropCompletePatches(Backing& backing) {
  if (!backing.isHostVisible) return;
  std::erase_if(backing.patches, [](const auto& each) { return each.second.written.isReachedBy(kTransfer); });
}

}  // namespace

bool BufferContents::readMemory(const Backing& backing, VkDeviceSize offset, std::span<uint8_t> bytes) {
  auto* memory = backing.memory.get();
  const VkDeviceSize start = backing.offset + offset;
  if (memory == nullptr || start > memory->info.allocationSize || bytes.size() > memory->info.allocationSize - start)
    return false;
  const std::lock_guard lock(mappingMutex);
  if (const auto* mapping = memory->notes.find<Mapping>(); mapping != nullptr && mapping->address != nullptr) {
    // Memory has one mapping at a time.
    if (start < mapping->offset || start - mapping->offset + bytes.size() > mapping->size) return false;
    std::memcpy(bytes.data(), mapping->address + (start - mapping->offset), bytes.size());
    return true;
  }
  void* address = nullptr;
  const auto handle = std::bit_cast<VkDeviceMemory>(memory->handle());
  if (device_.next.vkMapMemory(device_.handle, handle, start, bytes.size(), 0, &address) != VK_SUCCESS) return false;
  if (address != nullptr) std::memcpy(bytes.data(), address, bytes.size());
  device_.next.vkUnmapMemory(device_.handle, handle);
  return address != nullptr;
}

bool BufferContents::read(const BufferPlace& place, VkDeviceSize size, std::vector<uint8_t>& bytes) {
  const auto* buffer = place.buffer.get();
  auto* backing = buffer != nullptr ? buffer->notes.find<Backing>() : nullptr;
  if (backing == nullptr || size == 0 || size > kMostBytes) return false;
  if (place.offset > buffer->info.size || size > buffer->info.size - place.offset) return false;
  const bool isShared = shadersCanWrite(*buffer);
  bytes.resize(size);
  const bool isInMemory = backing->isHostVisible && (!isShared || lastDispatch_.isReachedBy(kCompute)) &&
                          readMemory(*backing, place.offset, bytes);

  const VkDeviceSize end = place.offset + size;
  VkDeviceSize patched = 0;
  for (auto at = firstEndingAfter(backing->patches, place.offset); at != backing->patches.end() && at->first < end;
       ++at) {
    const Backing::Patch& patch = at->second;
    if (backing->isHostVisible && patch.written.isReachedBy(kTransfer)) continue;
    if (patch.bytes.empty() || (isShared && patch.dispatchesBefore != dispatches_)) return false;
    const VkDeviceSize from = std::max(at->first, place.offset);
    const VkDeviceSize length = std::min(at->first + patch.size, end) - from;
    std::memcpy(&bytes[from - place.offset], &patch.bytes[from - at->first], length);
    patched += length;
  }
  return isInMemory || patched == size;
}

BufferContents::Version BufferContents::versionOf(const objects::Tracked<VkBuffer>& buffer) {
  const auto* backing = buffer.notes.find<Backing>();
  const auto* memory = backing != nullptr ? backing->memory.get() : nullptr;
  if (memory == nullptr) return {};
  const std::lock_guard lock(mappingMutex);
  const Mapping* mapping = memory->notes.find<Mapping>();
  return {backing->writes + 1, shadersCanWrite(buffer) ? dispatches_ : 0, mapping != nullptr ? mapping->timesMapped : 0,
          mapping != nullptr && mapping->address != nullptr ? hostTurns_ : 0};
}

void BufferContents::play(const BufferWrite& write, std::span<const uint8_t> data, const Milestone& written) {
  const auto* buffer = write.to.buffer.get();
  auto* backing = buffer != nullptr ? buffer->notes.find<Backing>() : nullptr;
  if (backing == nullptr || write.size == 0) return;
  Backing::Patch patch{write.size, {}, written, dispatches_};
  if (write.source == BufferWrite::Source::kBuffer && !read(write.from, write.size, patch.bytes)) patch.bytes = {};
  if (write.source == BufferWrite::Source::kRecording && write.from.offset + write.size <= data.size()) {
    const auto given = data.subspan(write.from.offset, write.size);
    patch.bytes.assign(given.begin(), given.end());
  }
  if (write.source == BufferWrite::Source::kPattern && write.size <= kMostBytes) {
    const auto word = static_cast<uint32_t>(write.from.offset);
    patch.bytes.resize(write.size);
    for (size_t at = 0; at + sizeof word <= write.size; at += sizeof word)
      std::memcpy(&patch.bytes[at], &word, sizeof word);
  }

  // Seldom enough that many pending writes do not cost their square.
  if (++backing->writes % (backing->patches.size() / 2 + 1) == 0) dropCompletePatches(*backing);
  Patches& patches = backing->patches;
  const VkDeviceSize end = write.to.offset + write.size;
  splitAt(patches, write.to.offset);
  splitAt(patches, end);
  patches.erase(patches.lower_bound(write.to.offset), patches.lower_bound(end));
  patches.emplace(write.to.offset, std::move(patch));
}

void BufferContents::noteDispatch(const Milestone& done) {
  ++dispatches_;
  lastDispatch_ = done;
}

}  // namespace strata::practice
