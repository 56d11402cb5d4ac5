#include "queue/queue.h"

#include <chrono>
#include <thread>
#include <utility>

#include "core/devices.h"

namespace strata::driver {

Queue::Queue(const VkDeviceQueueCreateInfo& info, uint32_t indexInFamily)
    : Object(VK_OBJECT_TYPE_QUEUE), family(info.queueFamilyIndex), index(indexInFamily), flags(info.flags) {
  state().queues.push_back(this);
}

Queue::~Queue() { std::erase(state().queues, this); }

bool Queue::advance() {
  bool progress = false;
  while (!pending.empty() && !isHung() && step()) progress = true;
  return progress;
}

bool Queue::step() {
  Batch& batch = pending.front();
  for (; !batch.waits.empty(); batch.waits.pop_back()) {
    if (!batch.waits.back().isReached()) return false;
  }
  if (batch.cursors.empty()) {
    if (batch.finish) batch.finish();
    for (const SemaphorePoint& point : batch.signals) point.signal();
    signalFence(batch.fence);
    pending.pop_front();
    return true;
  }
  Cursor& cursor = batch.cursors.front();
  if (cursor.next < cursor.recording->size()) return execute(cursor);
  batch.cursors.pop_front();
  return true;
}

bool Queue::execute(Cursor& cursor) {
  if (!std::exchange(entered_, true) && !state().faults.empty() && !survivesFaults(cursor)) return false;
  const RecordedCommand& recorded = (*cursor.recording)[cursor.next];
  if (recorded.effect && !recorded.effect(*this)) return false;
  if ((recorded.command->traits & kDrawOrDispatch) != 0) ++workload.drawsAndDispatches;
  if (state().recorder.wants(*recorded.command)) state().recorder.addExecuted(describe(cursor));
  ++cursor.next;
  entered_ = false;
  return true;
}

bool Queue::survivesFaults(const Cursor& cursor) {
  const RecordedCommand& recorded = (*cursor.recording)[cursor.next];
  const bool loses = !state().faults.fire(Fault::Kind::kLoseDevice, *recorded.command, recorded.arguments).empty();
  const std::vector<Fault> hangs = state().faults.fire(Fault::Kind::kHang, *recorded.command, recorded.arguments);
  if (!loses && hangs.empty()) return true;
  stoppedAt = describe(cursor);
  if (loses) {
    ancestor<Device>()->lose();
  } else {
    hang_ = hangs.front();
    static uint64_t hangCount = 0;
    hangNumber_ = ++hangCount;
    if (hang_->durationMs != 0) endHangAfter(hang_->durationMs);
  }
  return false;
}

void Queue::endHangAfter(uint64_t milliseconds) {
  std::thread([milliseconds, queueHandle = handle, hangNumber = hangNumber_] {
    std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds));
    const std::lock_guard lock(state().mutex);
    auto* queue = find<Queue>(queueHandle);
    if (queue != nullptr && queue->hangNumber_ == hangNumber) queue->endHang();
    state().settle();
  }).detach();
}

void Queue::endHang() {
  if (!hang_) return;
  if (hang_->thenLoseDevice) {
    ancestor<Device>()->lose();
  } else {
    hang_.reset();
    stoppedAt.clear();
  }
}

void Queue::abandon() {
  pending.clear();
  hang_.reset();
}

std::string Queue::describe(const Cursor& cursor) const {
  JsonWriter out;
  out.open('{').key("command").text((*cursor.recording)[cursor.next].command->name).key("queue").bigint(handle);
  out.key("commandBuffer").bigint(handleValue(cursor.commandBuffer));
  return out.key("index").number(static_cast<double>(cursor.next)).close('}').take();
}

}  // namespace strata::driver
