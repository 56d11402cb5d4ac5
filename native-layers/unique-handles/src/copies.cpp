#include "copies.h"

#include <new>
#include <utility>

#include "platform/exit.h"
#include "platform/memory.h"
#include "vk/vulkan.h"

namespace strata::wrapping {
namespace {

// These have no destructors, so calls from exit handlers can still use them.
thread_local Arena* spare = nullptr;
thread_local bool threadHasEnded = false;
thread_local bool awaitsThreadEnd = false;

void endThread() {
  delete std::exchange(spare, nullptr);
  threadHasEnded = true;
}

}  // namespace

char* Copies::allocateFromArena(size_t size) {
  if (arena_ == nullptr) {
    if (!std::exchange(awaitsThreadEnd, true)) platform::onThreadEnd(endThread);
    // Taken, not shared: a hook further down, or a callback, may need copies while these are in use.
    arena_ = spare != nullptr ? std::exchange(spare, nullptr) : new Arena();
    isBorrowed_ = true;
  }
  return static_cast<char*>(arena_->allocate(size));
}

void Copies::giveBack() {
  if (threadHasEnded) return delete arena_;
  arena_->reset();
  delete std::exchange(spare, arena_);
}

char* Copies::copyUnknownStruct(const char* source) {
  constexpr size_t kMostBytes = 4096;
  char* copy = allocate(kMostBytes);
  if (platform::copyReadable(copy, source, kMostBytes) < sizeof(VkBaseInStructure)) throw std::bad_alloc();
  return copy;
}

}  // namespace strata::wrapping
