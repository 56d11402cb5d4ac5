// The four stages that a tiled GPU runs side by side, and a model of how they wait for each other.
#pragma once

#include <array>

#include "vk/vulkan.h"

namespace strata::practice {

enum Stage : uint8_t { kCompute, kGeometry, kFragment, kTransfer };
inline constexpr Stage kEachStage[] = {kCompute, kGeometry, kFragment, kTransfer};
inline constexpr const char* kStageNames[] = {"compute", "geometry", "fragment", "transfer"};

/// A bit for each `Stage`.
using Stages = uint8_t;
inline constexpr Stages kAllStages = 0xf;
constexpr Stages bitOf(Stage stage) { return static_cast<Stages>(1U << stage); }

Stages sourceStages(VkPipelineStageFlags2 mask);
Stages destinationStages(VkPipelineStageFlags2 mask);

/// One or more barriers: for each stage, those that it waits for.
struct Dependency {
  void add(Stages sources, Stages destinations) {
    for (const Stage stage : kEachStage) {
      if ((destinations & bitOf(stage)) != 0) sourcesOf[stage] |= sources;
    }
  }

  std::array<Stages, 4> sourcesOf{};
};

/// An amount of work for each stage, counted from the start of a queue.
using Counts = std::array<uint64_t, 4>;

/// State of a queue, which the device's `Playback::mutex` guards.
class Overlap {
 public:
  void barrier(const Dependency& dependency);
  /// What an event or a semaphore that these stages signal now stands for.
  Counts signal(Stages sources) const;
  void await(Stages destinations, const Counts& signalled);
  /// Adds one piece of work, and gives the stages with which it makes a bubble.
  Stages work(Stage stage);

  const Counts& issued() const { return issued_; }
  /// What the host has seen to be complete.
  const Counts& finished() const { return finished_; }
  void finish(const Counts& counts);

 private:
  void raise(Stage waiter, Stage awaited, uint64_t count);

  Counts issued_{};
  Counts finished_{};
  /// By waiter, then by the stage that it waits for.
  std::array<Counts, 4> awaited_{};
  /// How much work the waiter had when that last grew.
  std::array<Counts, 4> issuedThen_{};
};

/// A point in a queue's work.
struct Milestone {
  bool isReachedBy(Stage stage) const { return queue == nullptr || queue->finished()[stage] >= counts[stage]; }

  Overlap* queue = nullptr;
  Counts counts{};
};

}  // namespace strata::practice
