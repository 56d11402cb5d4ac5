#include "core/objects.h"

#include "core/command_table.h"

namespace strata::driver {
namespace {

/// The loader keeps its dispatch table where a dispatchable handle points, and expects to find this there.
constexpr uintptr_t kLoaderMagic = 0x01CDC0DE;
/// So many later objects of a type are destroyed before a dispatchable handle comes round again unasked.
constexpr size_t kRetiredHandles = 4096;

}  // namespace

uint64_t ObjectTable::add(std::unique_ptr<Object> object, Object* parent) {
  Type& type = types[object->type];
  if (Object* twin = type.repeats > 0 ? find(type.newest) : nullptr) {
    --type.repeats;
    ++twin->references;
    return twin->handle;
  }
  type.newest = object->handle = newHandle(object->type);
  ++type.liveCount;
  object->parent = parent != nullptr ? parent : &root_;
  object->parent->children.insert(object.get());
  live_[type.newest] = std::move(object);
  return type.newest;
}

uint64_t ObjectTable::newHandle(VkObjectType objectType) {
  Type& type = types[objectType];
  uint64_t handle = 0;
  if (type.reuse && !type.retired.empty()) {
    handle = type.retired.back();
    type.retired.pop_back();
  }
  if (!isDispatchable(objectType)) return handle != 0 ? handle : ++lastHandle_;

  // This memory is never freed, because the loader reads through a stale handle before any layer can object.
  if (handle == 0 && type.retired.size() > kRetiredHandles) {
    handle = type.retired.front();
    type.retired.pop_front();
  }
  auto* loaderData = handle != 0 ? reinterpret_cast<uintptr_t*>(handle) : new uintptr_t;
  *loaderData = kLoaderMagic;
  return reinterpret_cast<uintptr_t>(loaderData);
}

Object* ObjectTable::find(uint64_t handle) const {
  const auto found = live_.find(handle);
  return found != live_.end() ? found->second.get() : nullptr;
}

void ObjectTable::destroy(VkObjectType type, uint64_t handle) {
  Object* object = find(handle);
  if (object != nullptr && object->type == type && --object->references == 0) erase(*object);
}

void ObjectTable::destroyChildren(Object& parent) {
  while (!parent.children.empty()) erase(**parent.children.begin());
}

void ObjectTable::erase(Object& object) {
  destroyChildren(object);
  object.parent->children.erase(&object);
  Type& type = types[object.type];
  --type.liveCount;
  type.retired.push_back(object.handle);
  if (type.retired.size() > kRetiredHandles && !isDispatchable(object.type)) type.retired.pop_front();
  live_.erase(type.retired.back());
}

void ObjectTable::reset() {
  destroyChildren(root_);
  for (auto& entry : types) {
    entry.second.repeats = 0;
    entry.second.reuse = false;
  }
}

}  // namespace strata::driver
