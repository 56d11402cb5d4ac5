#pragma once

#include <atomic>
#include <cstdint>

#include "objects/kinds.h"  // IWYU pragma: export
#include "strata/modules/objects/notes.h"
#include "vk/arena.h"

namespace strata::objects {

/// What the layer knows of any Vulkan object. A record is reused, but only for an object of the same kind, and is freed
/// only with its device or instance, so a stale pointer to one is always safe to read.
/// It has cache lines of its own, since threads that record at once each write to their own pool's.
struct alignas(64) Object {
  uint64_t handle() const { return key.load(std::memory_order_relaxed); }

  /// The handle, or 0 while the record is free.
  std::atomic<uint64_t> key = 0;
  /// In its bucket, or in the list of free records.
  std::atomic<Object*> next = nullptr;

  /// The thread and the command that have it to themselves, or 0. The validation layer sets it.
  std::atomic<uint64_t> holder = 0;
  /// The holder's list of its claims.
  Object* nextClaimed = nullptr;

  /// The pool or swapchain with which it will be freed, if any.
  Object* pool = nullptr;
  /// Goes up when the object is destroyed. See ref.h.
  std::atomic<uint32_t> generation = 0;
  Kind kind{};
  /// The driver gave this handle value to several objects, so what the record says may be true of only one of them.
  std::atomic<bool> ambiguous = false;
  /// It was made in a way that lifts the conditional rules of external synchronization.
  bool synchronizesItself = false;
  /// The program fetched it and did not create it, so it does not destroy it either.
  bool retrieved = false;

  /// Whatever else the layer keeps about it.
  Notes notes;

  /// What it was created, allocated or retrieved from.
  uint64_t parent = 0;
  Kind parentKind{};
  /// How many live objects of that parent have this handle value.
  uint32_t copies = 0;

  /// The list of a pool's objects, which the lock of their table guards.
  Object* firstInPool = nullptr;
  Object* previousInPool = nullptr;
  Object* nextInPool = nullptr;

  /// Holds what its `info` points to.
  Arena arena;
};

}  // namespace strata::objects
