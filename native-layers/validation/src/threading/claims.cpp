#include "threading/claims.h"

#include <chrono>
#include <thread>

#include "platform/process.h"
#include "report/finding.h"
#include "strata/modules/objects/kind_facts.h"
#include "strata/modules/objects/tracked.h"
#include "strata/support/format.h"
#include "strata/support/text.h"

namespace strata::threading {
namespace {

using objects::Object;

// A mark is the thread's ID, and below it the command.
constexpr unsigned kThreadShift = 32;
/// The other thread may itself be waiting for this one, as in vkAcquireNextImageKHR.
constexpr auto kPatience = std::chrono::seconds(1);

/// 0 until it is first needed.
constinit thread_local uint64_t threadId = 0;

bool isSameThread(uint64_t first, uint64_t second) { return (first ^ second) >> kThreadShift == 0; }

std::string describeThread(uint64_t mark) {
  const uint64_t id = mark >> kThreadShift;
  const std::string name = platform::threadName(id);
  return formatText("thread {}{}{}", id, name.empty() ? "" : " ", name.empty() ? "" : quote(name));
}

/// `held` is `used` or its pool.
void reportConflict(CallContext& call, const Object& held, const Object& used, uint64_t own, uint64_t other) {
  const uint64_t handle = held.handle();
  report::error(call, "STRATA-threading-concurrent-use", [&](messages::Message& message) {
    const objects::KindFacts& facts = objects::factsOf(held.kind);
    message.text =
        formatText("{} uses {} {:#x} while {} is in {}, which must have it to itself", describeThread(own), facts.name,
                   handle, describeThread(other), infoOf(static_cast<Command>(static_cast<uint16_t>(other))).name);
    if (&held != &used) message.text += "; a command buffer is recorded into its pool, so give each thread its own";
    message.objects.push_back({facts.type, handle, "contended"});
    // The other thread may be writing them.
    message.labels.emplace();
  });
}

template <typename Condition>
bool waitUntil(Condition condition) {
  const auto deadline = std::chrono::steady_clock::now() + kPatience;
  for (std::chrono::microseconds pause(10); !condition(); pause = std::min(pause * 2, decltype(pause)(1000))) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(pause);
  }
  return true;
}

}  // namespace

inline uint64_t Claims::mark() const {
  uint64_t id = threadId;
  if (id == 0) [[unlikely]] {
    id = threadId = platform::threadId();
  }
  return id << kThreadShift | static_cast<uint16_t>(call_.command());
}

/// Returns the mark that is in the way, or 0.
inline uint64_t Claims::tryClaim(Object& object, uint64_t own) {
  uint64_t other = 0;
  if (object.holder.compare_exchange_strong(other, own, std::memory_order_acquire)) [[likely]] {
    object.nextClaimed = first_;
    first_ = &object;
  }
  return other;
}

[[gnu::noinline]] void Claims::write(Object& object) {
  const uint64_t own = mark();
  if (const uint64_t other = tryClaim(object, own); other != 0 && !isSameThread(own, other)) [[unlikely]] {
    claimHeld(object, object, other);
  }
}

void Claims::writeWithPool(Object& commandBuffer) {
  Object* pool = commandBuffer.pool;
  if (pool == nullptr || recorded_ != nullptr) [[unlikely]] {
    return write(commandBuffer);
  }
  const uint64_t own = mark();
  if (const uint64_t other = tryClaim(*pool, own); other != 0) [[unlikely]] {
    if (isSameThread(own, other) || !claimHeld(*pool, commandBuffer, other)) return;
  }
  // The pool keeps other recorders out, so a plain store is enough to warn those who only read the buffer.
  if (commandBuffer.holder.load(std::memory_order_relaxed) != 0) [[unlikely]] {
    return write(commandBuffer);
  }
  commandBuffer.holder.store(own, std::memory_order_relaxed);
  recorded_ = &commandBuffer;
}

void Claims::merge(Object& cache) {
  // By number, since it must also hold for a program that is newer than the registry.
  constexpr VkFlags kInternallySynchronizedMerge = 0x8;
  const VkFlags flags = static_cast<objects::Tracked<VkPipelineCache>&>(cache).info.flags;
  if ((flags & kInternallySynchronizedMerge) == 0) write(cache);
}

void Claims::readHeld(Object& object) {
  const uint64_t own = mark();
  const uint64_t other = object.holder.load(std::memory_order_relaxed);
  if (other == 0 || isSameThread(own, other) || object.ambiguous) return;
  reportConflict(call_, object, object, own, other);
  waitUntil([&] { return object.holder.load(std::memory_order_acquire) == 0; });
}

bool Claims::claimHeld(Object& object, const Object& used, uint64_t other) {
  if (object.ambiguous) return false;
  const uint64_t own = mark();
  const uint64_t onUsed = used.holder.load(std::memory_order_relaxed);
  const bool sameObject = onUsed != 0 && isSameThread(onUsed, other);
  reportConflict(call_, sameObject ? used : object, used, own, other);
  return waitUntil([&] { return tryClaim(object, own) == 0; });
}

}  // namespace strata::threading
