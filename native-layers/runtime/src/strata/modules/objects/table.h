#pragma once

#include <optional>
#include <string>

#include "dispatch/commands.h"
#include "strata/modules/names/object_names.h"
#include "strata/modules/objects/index.h"
#include "strata/modules/objects/kind_facts.h"
#include "strata/modules/objects/spin_lock.h"

namespace strata::objects {

/// What is remembered of a destroyed object.
struct Departed {
  uint64_t handle = 0;
  Command command{};
  /// What it was freed with, if the command did not name it.
  Kind poolKind = kNoKind;
  uint64_t pool = 0;
  std::string name;
};

/// The objects of one kind that belong to one device or instance. Every method takes the table's lock.
class Table {
 public:
  /// How many destroyed objects it remembers.
  static constexpr size_t kRemembered = 512;

  Table(Kind kind, const names::ObjectNames& names) : kind_(kind), facts_(factsOf(kind)), names_(names) {}
  ~Table();

  const Index& index() const { return index_; }

  /// A record to fill and then publish.
  Object& take();
  void publish(uint64_t handle, Object& object);

  /// Of several with that handle, it removes the one from `parent` if there is one.
  void remove(uint64_t handle, uint64_t parent, Command command);
  void removeAllIn(Object& pool, Command command);

  Object* find(uint64_t handle) const;
  /// One for each parent from which an object has this handle.
  std::vector<Object*> findAll(uint64_t handle) const;
  std::vector<Object*> all() const;
  /// Those of a pool's objects that some thread has claimed.
  std::vector<Object*> claimedIn(const Object& pool) const;
  bool isLastCopy(const Object& object) const;
  std::optional<Departed> findDeparted(uint64_t handle) const;

 private:
  Object& addRecords();
  void recycle(Object& object);
  void retire(Object& object, Command command, const Object* pool);

  Index index_;
  mutable SpinLock lock_;
  const Kind kind_;
  Object* free_ = nullptr;
  const KindFacts& facts_;
  const names::ObjectNames& names_;
  /// A ring, made when it is first needed.
  std::unique_ptr<Departed[]> departed_;
  size_t departures_ = 0;
  std::vector<Object*> slabs_;
};

}  // namespace strata::objects
