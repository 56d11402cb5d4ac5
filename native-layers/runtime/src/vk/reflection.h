// Describes every struct and every command's parameters at run time, with the errata applied, for code that copies,
// prints, checks or unwraps them. Each table is linked only if its function is used. `owner` is always the address of
// the struct that has the field.
#pragma once

#include <cstring>
#include <span>

#include "vk/chain.h"
#include "vk/field.h"         // IWYU pragma: export
#include "vk/read_context.h"  // IWYU pragma: export

namespace strata {

namespace detail {

extern const Field kAllFields[];
extern const FieldRange kAllRanges[];
extern const Field kPointerFields[];
extern const FieldRange kPointerRanges[];

bool evaluateCondition(uint16_t rule, const void* owner, const ReadContext& context);
uint64_t evaluateLength(uint16_t rule, const void* owner, size_t row);

inline uint64_t evaluate(Length length, const void* owner, size_t row = 0) {
  if (length.kind == Length::Kind::kCounter) {
    uint32_t count = 0;
    std::memcpy(&count, static_cast<const char*>(owner) + length.value, sizeof count);
    return count;
  }
  if (length.kind == Length::Kind::kRule) return evaluateLength(length.value, owner, row);
  return length.kind == Length::Kind::kFixed ? length.value : 1;
}

}  // namespace detail

// In the order of declaration. An array of void whose type varies has one field for each type.
inline std::span<const Field> fields(StructId type) {
  const detail::FieldRange& range = detail::kAllRanges[static_cast<size_t>(type)];
  return {detail::kAllFields + range.first, range.count};
}

// Only the fields that lead, at any depth, to memory that the program fills and that lies outside the struct.
inline std::span<const Field> pointerFields(StructId type) {
  const detail::FieldRange& range = detail::kPointerRanges[static_cast<size_t>(type)];
  return {detail::kPointerFields + range.first, range.count};
}

inline size_t structSize(StructId type) { return detail::kPointerRanges[static_cast<size_t>(type)].structSize; }

// For parameters, the name of the command.
const char* structName(StructId type);

// `index` counts in fields(type).
const char* fieldName(StructId type, size_t index);

// If not, the field may hold garbage, and so may its length. `context` is the owner's own: the owner is not its parent.
inline bool isRead(const Field& field, const void* owner, const ReadContext& context) {
  return field.condition == 0 || detail::evaluateCondition(field.condition, owner, context);
}

// For kArrayOfPointers, the number of rows.
inline uint64_t elementCount(const Field& field, const void* owner) { return detail::evaluate(field.length, owner); }

// The bytes from one element to the next.
inline uint64_t elementStride(const Field& field, const void* owner) {
  return field.shape == Shape::kStridedArray ? detail::evaluate(field.detail, owner) : field.elementSize;
}

// For kArrayOfPointers, the number of elements in one row.
inline uint64_t rowLength(const Field& field, const void* owner, size_t row) {
  return detail::evaluate(field.detail, owner, row);
}

// The zero-extended bits of a kValue or kBitField that is no struct.
uint64_t loadBits(const Field& field, const void* owner);

// Calls visit(StructId, const void*) for each struct from `pNext` on that the registry knows, once each.
template <typename Visit>
void forEachInChain(const void* pNext, Visit visit) {
  for (size_t remaining = chainLength(pNext); remaining > 0; --remaining) {
    const VkBaseInStructure link = detail::readLink(pNext);
    const int index = detail::structIndex(link.sType);
    if (index >= 0) visit(static_cast<StructId>(index), pNext);
    pNext = link.pNext;
  }
}

}  // namespace strata
