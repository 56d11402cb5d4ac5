#include "strata/modules/objects/table.h"

#include <algorithm>
#include <mutex>

namespace strata::objects {
namespace {

using std::memory_order_relaxed;

void joinPool(Object& object) {
  Object*& first = object.pool->firstInPool;
  object.previousInPool = nullptr;
  object.nextInPool = first;
  if (first != nullptr) first->previousInPool = &object;
  first = &object;
}

void leavePool(Object& object) {
  (object.previousInPool != nullptr ? object.previousInPool->nextInPool : object.pool->firstInPool) = object.nextInPool;
  if (object.nextInPool != nullptr) object.nextInPool->previousInPool = object.previousInPool;
}

}  // namespace

Table::~Table() {
  for (Object* slab : slabs_) facts_.record.free(slab);
}

Object& Table::take() {
  const std::lock_guard lock(lock_);
  Object* previous = nullptr;
  for (Object* object = free_; object != nullptr; object = object->next.load(memory_order_relaxed)) {
    // The call that destroyed it may still be in the driver, holding its claim.
    if (object->holder.load(std::memory_order_acquire) != 0) [[unlikely]] {
      previous = object;
      continue;
    }
    Object* next = object->next.load(memory_order_relaxed);
    if (previous == nullptr) {
      free_ = next;
    } else {
      previous->next.store(next, std::memory_order_release);
    }
    return *object;
  }
  return addRecords();
}

Object& Table::addRecords() {
  constexpr size_t kDoublings = 6;
  const size_t count = size_t{4} << std::min(slabs_.size(), kDoublings);
  Object*& slab = slabs_.emplace_back();
  slab = facts_.record.allocate(count);
  for (size_t index = count - 1; index > 0; --index) {
    auto& object = *reinterpret_cast<Object*>(reinterpret_cast<char*>(slab) + index * facts_.record.size);
    object.kind = kind_;
    recycle(object);
  }
  slab->kind = kind_;
  return *slab;
}

void Table::publish(uint64_t handle, Object& object) {
  const std::lock_guard lock(lock_);
  bool ambiguous = false;
  for (Object* twin = index_.find(handle); twin != nullptr; twin = index_.find(handle, twin)) {
    const bool sameParent = twin->parent == object.parent;
    const bool fetchedAgain = sameParent && object.retrieved;
    if (!fetchedAgain) twin->ambiguous.store(ambiguous = true, memory_order_relaxed);
    if (!sameParent) continue;
    if (!fetchedAgain) ++twin->copies;
    return recycle(object);
  }
  object.ambiguous.store(ambiguous, memory_order_relaxed);
  object.copies = 1;
  index_.insert(handle, object);
  if (object.pool != nullptr) joinPool(object);
}

void Table::remove(uint64_t handle, uint64_t parent, Command command) {
  const std::lock_guard lock(lock_);
  Object* object = index_.find(handle);
  for (Object* twin = object; twin != nullptr && object->parent != parent; twin = index_.find(handle, twin)) {
    if (twin->parent == parent) object = twin;
  }
  if (object != nullptr && !object->retrieved && --object->copies == 0) retire(*object, command, nullptr);
}

void Table::removeAllIn(Object& pool, Command command) {
  const std::lock_guard lock(lock_);
  while (pool.firstInPool != nullptr) retire(*pool.firstInPool, command, &pool);
}

[[gnu::always_inline]] inline void Table::retire(Object& object, Command command, const Object* pool) {
  const uint64_t handle = object.handle();
  index_.erase(object);
  if (object.pool != nullptr) leavePool(object);
  object.generation.store(object.generation.load(memory_order_relaxed) + 1, memory_order_relaxed);
  recycle(object);

  if (departed_ == nullptr) departed_ = std::make_unique<Departed[]>(kRemembered);
  Departed& departed = departed_[departures_++ % kRemembered];
  departed.handle = handle;
  departed.command = command;
  departed.poolKind = pool != nullptr ? pool->kind : kNoKind;
  departed.pool = pool != nullptr ? pool->handle() : 0;
  if (std::string name = names_.find(facts_.type, handle); !name.empty() || !departed.name.empty()) {
    departed.name = std::move(name);
  }
}

[[gnu::always_inline]] inline void Table::recycle(Object& object) {
  constexpr size_t kMaxIdleBytes = 4096;
  if (facts_.record.resetState != nullptr) facts_.record.resetState(object);
  object.notes.reset();
  if (object.arena.capacity() > kMaxIdleBytes) object.arena = Arena();
  object.arena.reset();
  object.next.store(free_, std::memory_order_release);
  free_ = &object;
}

Object* Table::find(uint64_t handle) const {
  const std::lock_guard lock(lock_);
  return index_.find(handle);
}

std::vector<Object*> Table::findAll(uint64_t handle) const {
  const std::lock_guard lock(lock_);
  std::vector<Object*> twins;
  for (Object* twin = index_.find(handle); twin != nullptr; twin = index_.find(handle, twin)) twins.push_back(twin);
  return twins;
}

std::vector<Object*> Table::all() const {
  const std::lock_guard lock(lock_);
  return index_.all();
}

std::vector<Object*> Table::claimedIn(const Object& pool) const {
  const std::lock_guard lock(lock_);
  std::vector<Object*> claimed;
  for (Object* object = pool.firstInPool; object != nullptr; object = object->nextInPool) {
    if (object->holder.load(memory_order_relaxed) != 0) claimed.push_back(object);
  }
  return claimed;
}

bool Table::isLastCopy(const Object& object) const {
  const std::lock_guard lock(lock_);
  return object.copies == 1;
}

std::optional<Departed> Table::findDeparted(uint64_t handle) const {
  const std::lock_guard lock(lock_);
  for (size_t age = 1; age <= std::min(departures_, kRemembered); ++age) {
    const Departed& departed = departed_[(departures_ - age) % kRemembered];
    if (departed.handle == handle) return departed;
  }
  return std::nullopt;
}

}  // namespace strata::objects
