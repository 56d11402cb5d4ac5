#pragma once

#include <deque>
#include <map>
#include <memory>
#include <unordered_map>
#include <unordered_set>

#include "vk/vulkan.h"

namespace strata::driver {

/// Anything that has a handle. It is destroyed with its parent.
struct Object {
  explicit Object(VkObjectType objectType) : type(objectType) {}
  virtual ~Object() = default;

  VkObjectType type;
  uint64_t handle = 0;
  Object* parent = nullptr;
  std::unordered_set<Object*> children;
  /// Above 1 when its handle was given out again.
  uint64_t references = 1;

  /// This object or the nearest above it that is a T, or null.
  template <typename T>
  T* ancestor() {
    auto* self = dynamic_cast<T*>(this);
    return self != nullptr || parent == nullptr ? self : parent->ancestor<T>();
  }
};

/// Every live object. A handle is only ever a key here, so garbage in one is harmless.
class ObjectTable {
 public:
  struct Type {
    uint64_t liveCount = 0;
    uint64_t newest = 0;
    /// How many more new objects get the handle of the newest.
    uint64_t repeats = 0;
    bool reuse = false;
    /// Handles of destroyed objects, oldest first.
    std::deque<uint64_t> retired;
  };

  /// Returns its handle.
  uint64_t add(std::unique_ptr<Object> object, Object* parent);
  Object* find(uint64_t handle) const;
  /// Does nothing unless the handle is that of a live object of this type.
  void destroy(VkObjectType type, uint64_t handle);
  void destroyChildren(Object& parent);
  void reset();

  std::map<VkObjectType, Type> types;

 private:
  uint64_t newHandle(VkObjectType type);
  void erase(Object& object);

  std::unordered_map<uint64_t, std::unique_ptr<Object>> live_;
  Object root_{VK_OBJECT_TYPE_UNKNOWN};
  /// No address that a process can use, and too large for a double to hold exactly.
  uint64_t lastHandle_ = 0xD000'0000'0000'0000;
};

}  // namespace strata::driver
