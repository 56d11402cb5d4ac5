#pragma once

#include "image_history.h"
#include "index_scanner.h"

namespace strata::practice {

/// State of a device: what its submissions have done so far.
struct Playback {
  explicit Playback(Device& device) : buffers(device), indices(settings(device.instance), buffers) {}

  /// Guards all this, each queue's `Overlap`, and the notes that playing back keeps on objects.
  std::mutex mutex;
  ImageHistory images;
  BufferContents buffers;
  IndexScanner indices;
  /// Those that have been submitted to.
  std::vector<Overlap*> queues;
};

inline Playback& playbackOf(const CallContext& call) { return call.device().state<Playback>(); }

/// A note on an event.
struct EventState {
  bool isSignalled = false;
  Milestone record;
};

/// A note on a fence.
struct FenceState {
  Milestone signalledAt;
};

/// A note on a semaphore: its latest signals, by value. Those of a binary one have the value 0.
struct SemaphoreState {
  static constexpr size_t kMostSignals = 16;

  std::map<uint64_t, Milestone> signals;
};

/// Plays one command buffer back on the call's queue, and gives its advice. `open` holds the labels that earlier
/// command buffers have left open, and then those that this one does.
void playBack(CallContext& call, CommandBuffer& buffer, labels::LabelStack& open);

void scanInPlace(CallContext& call, const IndexedDraw& draw);

}  // namespace strata::practice
