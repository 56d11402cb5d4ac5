// Writes configured values into the API's structs, by the names of their members.
#pragma once

#include <initializer_list>
#include <type_traits>

#include "vk/struct_ids.h"

namespace strata::driver {

struct Value;

/// Sets the members that `members` has, and leaves the others.
void assign(const Value& members, StructId type, void* out);

/// Sets every member that is no pointer, in the chain too: to what `outputs` has for its struct, or else to zero.
void fillOutput(const Value& outputs, StructId type, void* out);

/// Whether `outputs` has every feature that a feature struct asks for.
bool hasFeatures(const Value& outputs, StructId type, const void* wanted);

template <typename T>
void assign(const Value& members, T* out) {
  assign(members, kStructId<T>, out);
}

template <typename T>
void fillOutput(const Value& outputs, T* out) {
  fillOutput(outputs, kStructId<T>, out);
}

/// An array that an enumeration fills.
struct OutputList {
  const char* typeName;
  void* items;
  size_t itemSize;
  /// Null for enums and handles.
  const StructId* structure;
};

template <typename T>
OutputList outputList(const char* typeName, T* items) {
  if constexpr (std::is_class_v<T>) {
    return {typeName, items, sizeof(T), &kStructId<T>};
  } else {
    return {typeName, items, sizeof(T), nullptr};
  }
}

/// Answers an enumeration from the lists that `outputs` has.
VkResult fillLists(const Value& outputs, uint32_t* count, std::initializer_list<OutputList> lists);

/// The first half of an enumeration: leaves in `count` how many items there are, or how many of them are to be written.
VkResult settleCount(size_t available, uint32_t* count, const void* out);

/// Stores the low bytes of a number, unless `out` is null.
void storeNumber(void* out, size_t size, uint64_t value);

}  // namespace strata::driver
