// Reads what a buffer will hold when the GPU gets to it, without changing where the program put it.
#pragma once

#include <map>

#include "steps.h"

namespace strata::practice {

/// A note on memory, which `BufferContents::mappingMutex` guards.
struct Mapping {
  /// Null unless the program has it mapped.
  const uint8_t* address = nullptr;
  VkDeviceSize offset = 0;
  VkDeviceSize size = 0;
  uint64_t timesMapped = 0;
};

/// A note on a buffer.
struct Backing {
  /// What a transfer command has written.
  struct Patch {
    VkDeviceSize size;
    /// Empty if they are not known.
    std::vector<uint8_t> bytes;
    Milestone written;
    uint64_t dispatchesBefore;
  };

  Ref<VkDeviceMemory> memory;
  VkDeviceSize offset = 0;
  bool isHostVisible = false;
  /// By offset, without overlap. For host-visible memory they last only until the write is known to be complete.
  std::map<VkDeviceSize, Patch> patches;
  uint64_t writes = 0;
};

/// Part of a device's `Playback`.
class BufferContents {
 public:
  /// No more is read or kept in one piece.
  static constexpr VkDeviceSize kMostBytes = 64 << 20;
  /// While it stays the same, so do the buffer's contents.
  using Version = std::array<uint64_t, 4>;

  explicit BufferContents(Device& device) : device_(device) {}

  /// Gives false if any of it is not known.
  bool read(const BufferPlace& place, VkDeviceSize size, std::vector<uint8_t>& bytes);
  Version versionOf(const objects::Tracked<VkBuffer>& buffer);

  /// `data` is that of the recording.
  void play(const BufferWrite& write, std::span<const uint8_t> data, const Milestone& written);
  void noteDispatch(const Milestone& done);
  /// The host may have written to whatever it has mapped.
  void noteHostRan() { ++hostTurns_; }

  std::mutex mappingMutex;

 private:
  bool readMemory(const Backing& backing, VkDeviceSize offset, std::span<uint8_t> bytes);

  Device& device_;
  uint64_t hostTurns_ = 0;
  uint64_t dispatches_ = 0;
  Milestone lastDispatch_;
};

}  // namespace strata::practice
