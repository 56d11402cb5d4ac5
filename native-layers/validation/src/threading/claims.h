#pragma once

#include "strata/dispatch/call_context.h"
#include "strata/modules/objects/object.h"

namespace strata::threading {

/// How a call uses an object. `accessOf` in emitters/parameters/access.ts gives it for each parameter and member.
enum class Access : uint8_t {
  /// The specification lets it overlap with any other use.
  kFree,
  kRead,
  kWrite,
  /// A command buffer that is recorded or reset, which also takes its pool.
  kWriteWithPool,
  /// A write, unless the object synchronizes itself.
  kWriteUnlessExempt,
  /// A pipeline cache into which others are merged.
  kMerge,
};

/// The objects that one call has to itself until this is destroyed. Keep it on the stack across `call.next`.
/// On a conflict it reports, and then waits a bounded time for the other thread. A thread never conflicts with itself.
class Claims {
 public:
  explicit Claims(CallContext& call) : call_(call) {}
  Claims(const Claims&) = delete;
  Claims& operator=(const Claims&) = delete;

  ~Claims() {
    if (recorded_ != nullptr) recorded_->holder.store(0, std::memory_order_release);
    for (objects::Object* object = first_; object != nullptr;) {
      objects::Object* next = object->nextClaimed;
      object->holder.store(0, std::memory_order_release);
      object = next;
    }
  }

  /// Claim a command buffer or queue before anything reads its state, as a message about it does.
  [[gnu::always_inline]] void use(objects::Object& object, Access access) {
    switch (access) {
      case Access::kFree:
        return;
      case Access::kRead:
        return read(object);
      case Access::kWrite:
        return write(object);
      case Access::kWriteWithPool:
        return writeWithPool(object);
      case Access::kWriteUnlessExempt:
        return object.synchronizesItself ? read(object) : write(object);
      case Access::kMerge:
        return merge(object);
    }
  }

  void read(objects::Object& object) {
    if (object.holder.load(std::memory_order_relaxed) != 0) [[unlikely]] {
      readHeld(object);
    }
  }

  void write(objects::Object& object);

 private:
  void writeWithPool(objects::Object& commandBuffer);
  void merge(objects::Object& cache);
  void readHeld(objects::Object& object);

  uint64_t mark() const;
  uint64_t tryClaim(objects::Object& object, uint64_t own);
  [[gnu::cold]] bool claimHeld(objects::Object& object, const objects::Object& used, uint64_t other);

  CallContext& call_;
  objects::Object* first_ = nullptr;
  objects::Object* recorded_ = nullptr;
};

}  // namespace strata::threading
