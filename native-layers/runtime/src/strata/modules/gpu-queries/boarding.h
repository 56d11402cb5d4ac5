#pragma once

#include "strata/modules/gpu-queries/queue_flights.h"
#include "strata/support/chain_editor.h"

namespace strata::gpu_queries {

/// Fills a flight, and puts its command buffers among the program's: before them those that reset queries, and after
/// them those that copy the results. Each submission so has results of its own, even of one recording.
class Boarding {
 public:
  Boarding(QueueFlights& queue, Flight& flight, Scratch& scratch) : queue_(queue), flight_(flight), scratch_(scratch) {}

  /// The batches to submit, which last as long as the scratch memory. It is there for both forms of batch.
  template <typename Batch>
  const Batch* amend(std::span<const Batch> batches);

 private:
  void addBlocks(const Probes& probes);
  template <typename Entry>
  std::span<const Entry> interleave(std::span<const Entry> entries);
  /// These give null if the blocks need no such commands.
  VkCommandBuffer recordResets(std::span<const Flight::Block> blocks);
  VkCommandBuffer recordCopies(std::span<const Flight::Block> blocks);

  QueueFlights& queue_;
  Flight& flight_;
  Scratch& scratch_;
  size_t copiedWords_ = 0;
  size_t fetchedWords_ = 0;
  /// How far `interleave` has come.
  size_t nextBuffer_ = 0;
  size_t nextBlock_ = 0;
  /// One past the last block that has results.
  size_t resultsEnd_ = 0;
};

}  // namespace strata::gpu_queries
