#include "strata/modules/gpu-queries/flight.h"

#include <algorithm>
#include <cstring>

#include "capture/measurement.h"
#include "strata/capture/capture.h"
#include "strata/layer_description.h"
#include "strata/modules/gpu-queries/note.h"
#include "strata/support/items.h"

namespace strata::gpu_queries {
namespace {

using CounterValue = std::pair<std::string_view, double>;

constinit Note overtaken("counters-overwritten",
                         "a command buffer was submitted again before its results could be fetched, so some are lost");

double valueOf(const uint64_t& word, VkPerformanceCounterStorageKHR storage) {
  VkPerformanceCounterResultKHR result;
  std::memcpy(&result, &word, sizeof(result));
  switch (storage) {
    case VK_PERFORMANCE_COUNTER_STORAGE_INT32_KHR:
      return result.int32;
    case VK_PERFORMANCE_COUNTER_STORAGE_INT64_KHR:
      return static_cast<double>(result.int64);
    case VK_PERFORMANCE_COUNTER_STORAGE_UINT32_KHR:
      return result.uint32;
    case VK_PERFORMANCE_COUNTER_STORAGE_FLOAT32_KHR:
      return result.float32;
    case VK_PERFORMANCE_COUNTER_STORAGE_FLOAT64_KHR:
      return result.float64;
    default:
      return static_cast<double>(result.uint64);
  }
}

/// Adds up the readings of one workload.
class Tally {
 public:
  explicit Tally(const Flight& flight) : flight_(flight) {}

  void add(const Probe& probe) {
    if (probe.role == Probe::Role::gap) {
      unknown_ |= probe.mask;
    } else if (probe.role == Probe::Role::zero) {
      for (const Counter& counter : probe.kind->counters) sumOf(counter);
    } else if (probe.role == Probe::Role::counters) {
      addCounters(probe);
    } else if (const uint64_t* words = resultsOf(probe)) {
      (probe.role == Probe::Role::start ? startTicks_ : endTicks_) = words;
    }
  }

  /// Appends the counters to `values`, and starts afresh.
  records::MeasuredWorkload finish(GpuClock& clock, uint64_t nowNs, std::vector<CounterValue>& values) {
    records::MeasuredWorkload measured;
    if (startTicks_ != nullptr && endTicks_ != nullptr) {
      if (const auto interval = clock.convert(*startTicks_, *endTicks_, flight_.submitNs, nowNs)) {
        measured.gpuStartNs = interval->startNs;
        measured.gpuNs = interval->lengthNs;
      }
    }
    for (const Sum& sum : sums_) {
      if ((sum.counter->bit & unknown_) == 0) values.emplace_back(sum.counter->name, sum.value);
    }
    startTicks_ = endTicks_ = nullptr;
    unknown_ = 0;
    sums_.clear();
    return measured;
  }

 private:
  struct Sum {
    const Counter* counter;
    double value;
  };

  /// Null if they were lost.
  const uint64_t* resultsOf(const Probe& probe) const {
    const Flight::Block& block = flight_.blocks[probe.run];
    if (block.lost) return nullptr;
    const QueryKind& kind = *block.run.kind;
    const uint64_t* all = kind.copied ? flight_.copies.words() : flight_.fetched.data();
    const uint64_t* words = all + block.word + size_t{probe.offset} * kind.words();
    return !kind.hasAvailability() || words[kind.words() - 1] != 0 ? words : nullptr;
  }

  double& sumOf(const Counter& counter) {
    for (Sum& sum : sums_) {
      if (sum.counter->bit == counter.bit && sum.counter->name == counter.name) return sum.value;
    }
    return sums_.emplace_back(Sum{&counter, 0}).value;
  }

  void addCounters(const Probe& probe) {
    const QueryKind& kind = *flight_.blocks[probe.run].run.kind;
    const uint64_t* words = resultsOf(probe);
    for (size_t column = 0; column < kind.counters.size(); ++column) {
      const Counter& counter = kind.counters[column];
      if (words == nullptr) unknown_ |= counter.bit & probe.mask;
      if (words == nullptr || (counter.bit & probe.mask) == 0) continue;
      // Under multiview, a driver spreads the total over one query for each view as it likes.
      for (size_t view = 0; view < probe.count; ++view) {
        sumOf(counter) += valueOf(words[view * kind.words() + column], counter.storage);
      }
    }
  }

  const Flight& flight_;
  const uint64_t* startTicks_ = nullptr;
  const uint64_t* endTicks_ = nullptr;
  uint32_t unknown_ = 0;
  std::vector<Sum> sums_;
};

}  // namespace

void Flight::loseResults() {
  for (Block& block : blocks) block.lost = true;
}

bool Flight::fetch(const Device& device) {
  if (setsEvent) {
    const VkResult status = device.next.vkGetEventStatus(device.handle, event);
    if (status == VK_EVENT_RESET) return false;
    if (status != VK_EVENT_SET) loseResults();
  }
  if (readings.empty()) return true;
  for (Block& block : blocks) {
    const Run& run = block.run;
    if (block.lost || run.kind->copied) continue;
    if (run.chunk->submissions != block.submissions) {
      block.lost = true;
      overtaken.give();
      continue;
    }
    const size_t stride = run.kind->words() * sizeof(uint64_t);
    const VkResult result =
        device.next.vkGetQueryPoolResults(device.handle, run.first.pool, run.first.index, run.count, run.count * stride,
                                          &fetched[block.word], stride, resultFlags(*run.kind));
    if (result == VK_NOT_READY && !setsEvent) return false;
    block.lost = result != VK_SUCCESS;
  }
  return true;
}

void Flight::report(VkQueue queue, GpuClock& clock) const {
  // Far below the limits of a record.
  constexpr size_t kMostPerRecord = 1024;
  const uint64_t nowNs = capture::nowNs();
  Tally tally(*this);
  for (auto reading = readings.begin(); reading != readings.end();) {
    std::vector<records::MeasuredWorkload> workloads;
    std::vector<CounterValue> values;
    std::vector<size_t> valueEnds;
    while (reading != readings.end() && workloads.size() < kMostPerRecord) {
      const uint64_t sequence = reading->sequence;
      for (; reading != readings.end() && reading->sequence == sequence; ++reading) tally.add(reading->probe);
      workloads.emplace_back(tally.finish(clock, nowNs, values)).sequence = sequence;
      valueEnds.push_back(values.size());
    }
    for (size_t index = 0, first = 0; index < workloads.size(); first = valueEnds[index++]) {
      workloads[index].counters = {values.data() + first, valueEnds[index] - first};
    }
    capture::write(records::Measurement{.layer = kLayer.name, .queue = handleValue(queue), .workloads = workloads});
  }
}

}  // namespace strata::gpu_queries
