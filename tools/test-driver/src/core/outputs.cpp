#include "core/outputs.h"

#include <algorithm>
#include <bit>

#include "json/value.h"
#include "vk/reflection.h"

namespace strata::driver {
namespace {

char* placeOf(const Field& field, void* owner) { return static_cast<char*>(owner) + field.offset; }

bool hasHeader(std::span<const Field> all) { return all.size() >= 2 && all[1].shape == Shape::kChain; }

void assignElement(const Value& value, const Field& field, char* out) {
  if (field.element == Element::kStruct) return assign(value, field.type.structure, out);
  uint64_t bits = value.bits;
  if (field.element == Element::kString) bits = reinterpret_cast<uintptr_t>(value.text.c_str());
  if (field.element == Element::kFloat && field.elementSize == sizeof(double))
    bits = std::bit_cast<uint64_t>(value.real);
  if (field.element == Element::kFloat && field.elementSize == sizeof(float)) {
    bits = std::bit_cast<uint32_t>(static_cast<float>(value.real));
  }
  storeNumber(out, field.elementSize, bits);
}

/// The bytes up to the next member. The table has no other account of how much an array could hold.
size_t roomOf(StructId type, size_t index) {
  const std::span<const Field> all = fields(type);
  for (const Field& later : all.subspan(index)) {
    if (later.offset > all[index].offset) return later.offset - all[index].offset;
  }
  return structSize(type) - all[index].offset;
}

void fillMembers(const Value& outputs, StructId type, void* out) {
  const std::span<const Field> all = fields(type);
  for (size_t index = hasHeader(all) ? 2 : 0; index < all.size(); ++index) {
    const Field& field = all[index];
    if (field.shape == Shape::kValue && field.element == Element::kStruct) {
      fillMembers(outputs, field.type.structure, placeOf(field, out));
    } else if (field.shape <= Shape::kInlineArray && field.element != Element::kOpaque) {
      std::memset(placeOf(field, out), 0, roomOf(type, index));
    }
  }
  assign(outputs[structName(type)], type, out);
}

std::span<const Value> listOf(const Value& outputs, const OutputList& list) {
  const Value& value = outputs[list.typeName];
  return value.kind == Value::Kind::kList ? value.items : std::span<const Value>();
}

}  // namespace

void assign(const Value& members, StructId type, void* out) {
  if (members.kind != Value::Kind::kObject) return;
  const std::span<const Field> all = fields(type);
  for (size_t index = 0; index < all.size(); ++index) {
    const Field& field = all[index];
    const Value& value = members[fieldName(type, index)];
    char* place = placeOf(field, out);
    if (value.exists() && field.shape == Shape::kValue) assignElement(value, field, place);
    if (!value.exists() || field.shape != Shape::kInlineArray) continue;
    const size_t capacity = roomOf(type, index) / field.elementSize;
    if (field.element == Element::kChar) place[value.text.copy(place, capacity - 1)] = '\0';
    for (size_t item = 0; item < std::min(value.items.size(), capacity); ++item) {
      assignElement(value.items[item], field, place + item * field.elementSize);
    }
  }
}

void fillOutput(const Value& outputs, StructId type, void* out) {
  if (out == nullptr) return;
  fillMembers(outputs, type, out);
  if (!hasHeader(fields(type))) return;
  // A driver leaves alone the features and properties of an extension that it lacks.
  const bool onlyOffered =
      type == kStructId<VkPhysicalDeviceFeatures2> || type == kStructId<VkPhysicalDeviceProperties2>;
  forEachInChain(detail::readLink(out).pNext, [&](StructId chained, const void* link) {
    if (!onlyOffered || outputs[structName(chained)].exists()) fillMembers(outputs, chained, const_cast<void*>(link));
  });
}

bool hasFeatures(const Value& outputs, StructId type, const void* wanted) {
  const Value& offered = outputs[structName(type)];
  const std::span<const Field> all = fields(type);
  for (size_t index = 0; index < all.size(); ++index) {
    const Field& field = all[index];
    const void* place = static_cast<const char*>(wanted) + field.offset;
    if (field.shape != Shape::kValue) continue;
    if (field.element == Element::kStruct && !hasFeatures(outputs, field.type.structure, place)) return false;
    if (field.element != Element::kBool || loadBits(field, wanted) == 0) continue;
    if (offered[fieldName(type, index)].bits == 0) return false;
  }
  return true;
}

VkResult fillLists(const Value& outputs, uint32_t* count, std::initializer_list<OutputList> lists) {
  if (count == nullptr) return VK_INCOMPLETE;
  size_t available = SIZE_MAX;
  const void* anyArray = nullptr;
  for (const OutputList& list : lists) {
    available = std::min(available, listOf(outputs, list).size());
    if (list.items != nullptr) anyArray = list.items;
  }
  const VkResult result = settleCount(available, count, anyArray);
  for (const OutputList& list : lists) {
    for (uint32_t index = 0; list.items != nullptr && index < *count; ++index) {
      const Value& value = listOf(outputs, list)[index];
      void* item = static_cast<char*>(list.items) + index * list.itemSize;
      if (list.structure == nullptr) {
        storeNumber(item, list.itemSize, value.bits);
      } else {
        fillOutput(outputs, *list.structure, item);
        assign(value, *list.structure, item);
      }
    }
  }
  return result;
}

VkResult settleCount(size_t available, uint32_t* count, const void* out) {
  if (out == nullptr || *count > available) *count = static_cast<uint32_t>(available);
  return *count < available ? VK_INCOMPLETE : VK_SUCCESS;
}

void storeNumber(void* out, size_t size, uint64_t value) {
  static_assert(std::endian::native == std::endian::little);
  if (out != nullptr) std::memcpy(out, &value, std::min(size, sizeof value));
}

}  // namespace strata::driver
