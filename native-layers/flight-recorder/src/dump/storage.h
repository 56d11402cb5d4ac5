#pragma once

#include <memory>
#include <vector>

#include "capture/crash.h"
#include "track/log.h"
#include "vk/arena.h"
#include "vk/names.h"

namespace strata::recorder {

/// Owns the text and the lists that the views of a crash record point to.
class Storage {
 public:
  explicit Storage(const Device& owner) : device(owner) {}

  template <typename T>
  std::span<const T> list(const std::vector<T>& values) {
    return copy(values.data(), values.size());
  }

  std::string_view text(std::string_view value) { return {copy(value.data(), value.size()).data(), value.size()}; }

  records::ObjectReference object(VkObjectType type, uint64_t handle) {
    return {textOf(handleTypeName(type)), handle, text(debugName(device, type, handle))};
  }

  template <typename Handle>
  records::ObjectReference object(Handle handle) {
    return object(kObjectType<Handle>, handleValue(handle));
  }

  const Device& device;

 private:
  template <typename T>
  std::span<const T> copy(const T* first, size_t count) {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= Arena::kAlignment);
    if (count == 0) return {};
    auto* kept = static_cast<T*>(arena_.allocate(count * sizeof(T)));
    std::uninitialized_copy_n(first, count, kept);
    return {kept, count};
  }

  Arena arena_;
};

inline std::string objectText(const records::ObjectReference& object) {
  return objectText(object.type, object.handle, object.name);
}

}  // namespace strata::recorder
