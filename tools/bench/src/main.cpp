// Usage: vkstrata-bench wall|cpu|process BATCHES [WORKLOAD...]
// Prints lines of tab-separated fields for run.js: the device, each active layer, and each workload's best batch.
#include <algorithm>
#include <barrier>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <string_view>
#include <thread>

#include "workloads.h"

namespace strata::bench {
namespace {

struct Interval {
  double start;
  double end;
};

double nowNs(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) * 1e9 + static_cast<double>(time.tv_nsec);
}

/// By the wall, from the first thread's start to the last one's end. By CPU time, that of the slowest thread.
double durationOf(std::span<const Interval> threads, clockid_t clock) {
  double longest = 0;
  for (const Interval& first : threads) {
    for (const Interval& last : threads) {
      if (clock == CLOCK_MONOTONIC || &first == &last) longest = std::max(longest, last.end - first.start);
    }
  }
  return longest;
}

double bestNsPerIteration(const Workload& workload, Scene& scene, clockid_t clock, size_t batchCount) {
  std::vector<Batch> work(workload.threads);
  for (Batch& batch : work) batch = workload.prepare(scene);
  std::vector<std::vector<Interval>> batches(batchCount, std::vector<Interval>(workload.threads));
  std::barrier together(workload.threads);
  std::vector<std::thread> threads(workload.threads);
  for (size_t index = 0; index < threads.size(); ++index) {
    threads[index] = std::thread([&, index] {
      work[index](workload.iterations);
      for (std::vector<Interval>& batch : batches) {
        together.arrive_and_wait();
        const double start = nowNs(clock);
        work[index](workload.iterations);
        batch[index] = {start, nowNs(clock)};
      }
    });
  }
  for (std::thread& thread : threads) thread.join();

  double best = durationOf(batches.front(), clock);
  for (const std::vector<Interval>& batch : batches) best = std::min(best, durationOf(batch, clock));
  return best / workload.iterations;
}

std::vector<Workload> choose(std::span<char*> names) {
  if (names.empty()) return {workloads().begin(), workloads().end()};
  std::vector<Workload> chosen;
  for (const std::string_view name : names) {
    if (name == "none") continue;
    const auto found = std::ranges::find(workloads(), name, &Workload::name);
    if (found == workloads().end()) {
      std::string reason = "there is no such workload; choose from";
      for (const Workload& workload : workloads()) reason.append(" ").append(workload.name);
      fail(reason);
    }
    chosen.push_back(*found);
  }
  return chosen;
}

void run(std::span<char*> arguments) {
  const size_t batches = arguments.size() >= 2 ? std::strtoul(arguments[1], nullptr, 10) : 0;
  if (batches == 0) fail("usage: vkstrata-bench wall|cpu|process BATCHES [WORKLOAD...]");
  clockid_t clock = CLOCK_MONOTONIC;
  if (arguments[0] == std::string_view("cpu")) clock = CLOCK_THREAD_CPUTIME_ID;
  if (arguments[0] == std::string_view("process")) clock = CLOCK_PROCESS_CPUTIME_ID;
  const std::vector<Workload> chosen = choose(arguments.subspan(2));

  Gpu gpu;
  Scene scene(gpu);
  std::printf("device\t%s\n", gpu.name().c_str());
  for (const std::string& layer : gpu.activeLayers()) std::printf("layer\t%s\n", layer.c_str());
  for (const Workload& workload : chosen) {
    std::printf("time\t%s\t%.2f\n", workload.name, bestNsPerIteration(workload, scene, clock, batches));
  }
}

}  // namespace
}  // namespace strata::bench

int main(int count, char** arguments) { strata::bench::run(std::span(arguments, count).subspan(1)); }
