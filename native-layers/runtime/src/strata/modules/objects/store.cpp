#include "strata/modules/objects/store.h"

#include "strata/modules/objects/all_stores.h"
#include "strata/modules/objects/recent.h"
#include "strata/modules/objects/table.h"

namespace strata::objects {

constinit Immortal<AllStores> allStores;

Store::Store(Instance& owner) : Store(owner, nullptr) {}

Store::Store(Device& device) : Store(device.instance, &device.instance.state<Store>()) {}

Store::Store(Instance& owner, const Store* outer) : instance(owner) {
  const auto& names = owner.state<names::ObjectNames>();
  for (size_t index = 0; index < kKindCount; ++index) {
    const auto kind = static_cast<Kind>(index);
    const bool borrowed = outer != nullptr && factsOf(kind).ofInstance;
    tables_[index] = borrowed ? outer->tables_[index] : owned_.emplace_back(std::make_unique<Table>(kind, names)).get();
    indexes_[index] = &tables_[index]->index();
  }
  const std::lock_guard lock(allStores->mutex);
  allStores->stores.push_back(this);
}

Store::~Store() {
  const std::lock_guard lock(allStores->mutex);
  std::erase(allStores->stores, this);
  // Devices that outlive their instance would lead a search to its tables.
  std::erase_if(allStores->stores,
                [&](const Store* other) { return owned_.size() == kKindCount && &other->instance == &instance; });
}

Object* Store::findLocked(Kind kind, uint64_t handle) const { return table(kind).find(handle); }

Object* findAndKeep(const CallContext& call, Kind kind, uint64_t handle) {
  Object* object = storeOf(call).find(kind, handle);
  keepRecent(call, kind, object);
  return object != nullptr && !object->ambiguous.load(std::memory_order_relaxed) ? object : nullptr;
}

}  // namespace strata::objects
