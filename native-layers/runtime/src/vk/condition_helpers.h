// What the generated conditions of the errata are made of. None of these follows a null pointer.
#pragma once

#include <cstddef>

namespace strata::conditions {

template <typename T>
bool isSet(T value) {
  return value != T{};
}

template <typename T, typename Test>
bool holds(const T* pointer, Test test) {
  return pointer != nullptr && test(*pointer);
}

template <typename T, typename Test>
bool anyElement(const T* array, size_t count, Test test) {
  for (size_t i = 0; array != nullptr && i < count; ++i) {
    if (test(array[i])) return true;
  }
  return false;
}

template <typename T, typename Test>
bool anyPointee(const T* const* array, size_t count, Test test) {
  return anyElement(array, count, [&test](const T* pointer) { return holds(pointer, test); });
}

}  // namespace strata::conditions
