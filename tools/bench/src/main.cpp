// Usage: vkstrata-bench wall|cpu|process WARM_UPS BATCHES [WORKLOAD...]
// With no workload it runs the usual ones, and with `none` it runs none.
// Prints lines of tab-separated fields for measure.js: the device, each active layer, and each workload's result.
#include <unistd.h>

#include <algorithm>
#include <barrier>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <fstream>
#include <string_view>
#include <thread>

#include "workloads.h"

// Callgrind counts instructions within the first of these, and writes the count out after the second.
extern "C" [[gnu::noinline]] void strataTimedBatch(const strata::bench::Batch& batch, uint32_t iterations) {
  batch(iterations);
}
extern "C" [[gnu::noinline]] void strataWorkloadDone() { std::fflush(stdout); }

namespace strata::bench {
namespace {

struct Method {
  clockid_t clock;
  size_t warmUps;
  size_t batches;
};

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

double bestNsPerIteration(const Workload& workload, Scene& scene, const Method& method) {
  const clockid_t clock = method.clock;
  std::vector<Batch> work(workload.threads);
  for (Batch& batch : work) batch = workload.prepare(scene);
  std::vector<std::vector<Interval>> batches(method.batches, std::vector<Interval>(workload.threads));
  std::barrier together(workload.threads);
  std::vector<std::thread> threads(workload.threads);
  for (size_t index = 0; index < threads.size(); ++index) {
    threads[index] = std::thread([&, index] {
      for (size_t warmUp = 0; warmUp < method.warmUps; ++warmUp) work[index](workload.iterations);
      for (std::vector<Interval>& batch : batches) {
        together.arrive_and_wait();
        const double start = nowNs(clock);
        strataTimedBatch(work[index], workload.iterations);
        batch[index] = {start, nowNs(clock)};
      }
    });
  }
  for (std::thread& thread : threads) thread.join();

  double best = durationOf(batches.front(), clock);
  for (const std::vector<Interval>& batch : batches) best = std::min(best, durationOf(batch, clock));
  return best / workload.iterations;
}

/// Unlike the peak that getrusage gives, it owes nothing to the process that started this one.
size_t residentBytes() {
  size_t allPages = 0;
  size_t residentPages = 0;
  if (!(std::ifstream("/proc/self/statm") >> allPages >> residentPages)) fail("/proc/self/statm cannot be read");
  return residentPages * static_cast<size_t>(sysconf(_SC_PAGESIZE));
}

std::vector<Workload> choose(std::span<char*> names) {
  std::vector<Workload> chosen;
  if (names.empty()) std::ranges::copy_if(workloads(), std::back_inserter(chosen), &Workload::runsByDefault);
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
  const size_t batches = arguments.size() >= 3 ? std::strtoul(arguments[2], nullptr, 10) : 0;
  if (batches == 0) fail("usage: vkstrata-bench wall|cpu|process WARM_UPS BATCHES [WORKLOAD...]");
  Method method{CLOCK_MONOTONIC, std::strtoul(arguments[1], nullptr, 10), batches};
  if (arguments[0] == std::string_view("cpu")) method.clock = CLOCK_THREAD_CPUTIME_ID;
  if (arguments[0] == std::string_view("process")) method.clock = CLOCK_PROCESS_CPUTIME_ID;
  const std::vector<Workload> chosen = choose(arguments.subspan(3));

  Gpu gpu;
  Scene scene(gpu);
  std::printf("device\t%s\n", gpu.name().c_str());
  for (const std::string& layer : gpu.activeLayers()) std::printf("layer\t%s\n", layer.c_str());
  for (const Workload& workload : chosen) {
    const double ns = bestNsPerIteration(workload, scene, method);
    const size_t timedIterations = batches * workload.iterations * workload.threads;
    std::printf("result\t%s\t%.2f\t%zu\t%zu\n", workload.name, ns, timedIterations, residentBytes());
    strataWorkloadDone();
  }
}

}  // namespace
}  // namespace strata::bench

int main(int count, char** arguments) { strata::bench::run(std::span(arguments, count).subspan(1)); }
