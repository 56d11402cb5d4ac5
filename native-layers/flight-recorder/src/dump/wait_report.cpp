#include "dump/wait_report.h"

#include "platform/process.h"

namespace strata::recorder {
namespace {

using records::WaitOutlook;

constexpr size_t kMostWaits = 1000;

/// The unfinished submissions, each of which depends on the one before it and on those that signal what it waits for.
class WaitGraph {
 public:
  struct Node {
    const QueueLog* queue;
    const Submission* submission;
    std::vector<size_t> needs;
  };

  explicit WaitGraph(const Ledger& ledger) {
    for (const QueueLog& queue : ledger.queues) {
      for (const Submission& submission : queue.pending) {
        for (const SemaphorePoint& signal : submission.signals) {
          signals_.emplace(std::pair(signal.semaphore.get(), signal.value), nodes.size());
        }
        nodes.push_back({&queue, &submission});
        if (&submission != &queue.pending.front()) nodes.back().needs.push_back(nodes.size() - 2);
      }
    }
    for (Node& node : nodes) {
      for (const SemaphorePoint& wait : node.submission->waits) {
        const std::optional<size_t> signaller = signallerOf(wait);
        if (signaller && !wait.isReached()) node.needs.push_back(*signaller);
      }
    }
  }

  std::optional<size_t> signallerOf(const SemaphorePoint& wait) const {
    const auto found = signals_.lower_bound({wait.semaphore.get(), wait.value});
    if (found == signals_.end() || found->first.first != wait.semaphore.get()) return std::nullopt;
    return found->second;
  }

  bool leadsTo(size_t start, size_t goal) const {
    std::vector<bool> seen(nodes.size());
    for (std::vector<size_t> open{start}; !open.empty();) {
      const size_t node = open.back();
      open.pop_back();
      if (node == goal) return true;
      if (!seen[node]) open.insert(open.end(), nodes[node].needs.begin(), nodes[node].needs.end());
      seen[node] = true;
    }
    return false;
  }

  std::vector<Node> nodes;

 private:
  std::map<std::pair<const Semaphore*, uint64_t>, size_t> signals_;
};

class WaitReport {
 public:
  WaitReport(Storage& storage, Recorder& recorder) : storage_(storage), recorder_(recorder), graph_(recorder.ledger) {}

  void addSubmissions() {
    for (size_t node = 0; node < graph_.nodes.size() && waits.size() < kMostWaits; ++node) {
      const Submission& submission = *graph_.nodes[node].submission;
      for (const SemaphorePoint& point : submission.waits) {
        addSemaphore({.waiter = nameOf(node), .submission = submission.number}, point, node);
      }
    }
  }

  void addEvent(const EventWait& wait) {
    const Device& device = recorder_.device;
    const auto isReset = [&] { return device.next.vkGetEventStatus(device.handle, wait.event) == VK_EVENT_RESET; };
    if (recorder_.isLost || !recorder_.readableEvents.containsAnd(wait.event, isReset)) return;
    const std::string waiter = formatText("{} in {}", infoOf(wait.command).name, nameOf(*wait.queue, *wait.submission));
    waits.push_back({.waiter = storage_.text(waiter),
                     .object = storage_.object(wait.event),
                     .outlook = wait.mayBeSet ? WaitOutlook::pending : WaitOutlook::never,
                     .submission = wait.submission->number});
  }

  records::CrashThread addThread(const HostWait& host) {
    const char* command = infoOf(host.command).name;
    const records::CrashWait waiter{.waiter = storage_.text(formatText("thread {} in {}", host.thread, command)),
                                    .thread = host.thread};
    const size_t first = waits.size();
    std::vector<records::ObjectReference> objects;
    for (size_t index = 0; index < host.targets.semaphores.size(); ++index) {
      objects.push_back(storage_.object(host.targets.semaphores[index]));
      const SemaphorePoint point{recorder_.ledger.semaphores.find(host.targets.semaphores[index]),
                                 host.targets.values[index]};
      if (point.semaphore) addSemaphore(waiter, point, std::nullopt);
    }
    for (VkFence fence : host.targets.fences) {
      objects.push_back(storage_.object(fence));
      addFence(waiter, fence);
    }
    // Where any one is enough, those that nothing will signal do no harm beside one that something will.
    const auto isHopeless = [](const records::CrashWait& wait) { return wait.outlook == WaitOutlook::never; };
    const auto own = waits.begin() + static_cast<ptrdiff_t>(first);
    if (host.targets.any && !std::all_of(own, waits.end(), isHopeless)) {
      waits.erase(std::remove_if(own, waits.end(), isHopeless), waits.end());
    }
    if (host.command == Command::vkQueueWaitIdle || host.command == Command::vkDeviceWaitIdle) addIdle(waiter, host);
    if (host.queue != VK_NULL_HANDLE) objects.push_back(storage_.object(host.queue));
    return {host.thread, storage_.text(platform::threadName(host.thread)), command,
            platform::monotonicNs() - host.startNs, storage_.list(objects)};
  }

  std::vector<records::CrashWait> waits;

 private:
  std::string nameOf(const QueueLog& queue, const Submission& submission) {
    return formatText("submission {} on {}", submission.number, objectText(storage_.object(queue.handle)));
  }
  std::string_view nameOf(size_t node) {
    return storage_.text(nameOf(*graph_.nodes[node].queue, *graph_.nodes[node].submission));
  }

  void addSemaphore(records::CrashWait wait, const SemaphorePoint& point, std::optional<size_t> node) {
    if (point.isReached()) return;
    wait.object = storage_.object(point.semaphore->handle);
    if (point.semaphore->timeline) std::tie(wait.value, wait.current) = std::pair(point.value, point.semaphore->value);
    const std::optional<size_t> signaller = graph_.signallerOf(point);
    if (signaller) {
      wait.signaller = nameOf(*signaller);
      wait.outlook = node && graph_.leadsTo(*signaller, *node) ? WaitOutlook::cycle : WaitOutlook::pending;
    } else {
      wait.outlook = point.semaphore->external ? WaitOutlook::external : WaitOutlook::never;
    }
    waits.push_back(wait);
  }

  void addFence(records::CrashWait wait, VkFence fence) {
    wait.object = storage_.object(fence);
    for (size_t node = 0; node < graph_.nodes.size(); ++node) {
      if (graph_.nodes[node].submission->fence == fence) wait.signaller = nameOf(node);
    }
    const Device& device = recorder_.device;
    if (!wait.signaller) {
      if (recorder_.isLost || !fence || device.next.vkGetFenceStatus(device.handle, fence) != VK_NOT_READY) return;
      const auto found = recorder_.ledger.fences.find(fence);
      const FenceSource source = found != recorder_.ledger.fences.end() ? found->second : FenceSource{};
      if (source.givenTo != nullptr) {
        wait.signaller = source.givenTo;
      } else {
        wait.outlook = source.external ? WaitOutlook::external : WaitOutlook::never;
      }
    }
    waits.push_back(wait);
  }

  void addIdle(records::CrashWait wait, const HostWait& host) {
    for (const QueueLog& queue : recorder_.ledger.queues) {
      if (queue.pending.empty() || (host.queue != VK_NULL_HANDLE && host.queue != queue.handle)) continue;
      wait.object = storage_.object(queue.handle);
      wait.signaller = storage_.text(nameOf(queue, queue.pending.back()));
      waits.push_back(wait);
    }
  }

  Storage& storage_;
  Recorder& recorder_;
  WaitGraph graph_;
};

}  // namespace

void describeWaits(Storage& storage, Recorder& recorder, std::span<const EventWait> eventWaits, records::Crash& crash) {
  std::vector<records::CrashSemaphore> semaphores;
  for (const auto& [handle, semaphore] : recorder.ledger.semaphores.all()) {
    const uint64_t binary = semaphore->value > semaphore->waitsPassed ? 1 : 0;
    semaphores.push_back(
        {storage.object(handle), semaphore->timeline, semaphore->timeline ? semaphore->value : binary});
  }
  crash.semaphores = storage.list(semaphores);

  WaitReport report(storage, recorder);
  for (const EventWait& wait : eventWaits) report.addEvent(wait);
  report.addSubmissions();
  std::vector<records::CrashThread> threads;
  const std::lock_guard lock(recorder.hostWaits.mutex);
  for (const HostWait* wait : recorder.hostWaits.active) threads.push_back(report.addThread(*wait));
  crash.threads = storage.list(threads);
  crash.waits = storage.list(report.waits);
}

}  // namespace strata::recorder
