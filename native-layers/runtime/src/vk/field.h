// One row of the generated tables that describe structs and parameters. vk/reflection.h reads them.
#pragma once

#include "vk/vulkan.h"

namespace strata {

enum class StructId : uint16_t;
enum class EnumId : uint16_t;

// How a field's elements are reached.
enum class Shape : uint8_t {
  // In the struct itself.
  kValue,
  kBitField,
  kInlineArray,
  // Behind a pointer.
  kPointer,
  kArray,
  kStridedArray,
  // Each pointer leads to a row of elements.
  kArrayOfPointers,
  // Structs that their sType identifies.
  kChain,
};

enum class Element : uint8_t {
  kUnsigned,
  kSigned,
  kFloat,
  kBool,
  kChar,
  // Of an array of void.
  kByte,
  // An enum value, or one flag bit.
  kEnum,
  kFlags,
  // A mask that has no bits yet.
  kReservedFlags,
  kHandle,
  // A uint64_t whose handle type another field gives.
  kAnyHandle,
  // Or a union.
  kStruct,
  // A pointer to terminated text.
  kString,
  // A pointer or a foreign value that is never looked into.
  kOpaque,
};

struct Length {
  // What `value` is: nothing, the length itself, the offset of a uint32_t that holds it, or the number of a rule.
  enum class Kind : uint16_t { kOne, kFixed, kCounter, kRule };

  Kind kind : 2;
  uint16_t value : 14;
};

struct Field {
  enum Trait : uint8_t {
    // The first three are the attributes of vk.xml.
    kOptional = 1,
    kOptionalElements = 2,
    kNoAutoValidity = 4,
    // The driver writes what it points to, so that holds nothing before the call.
    kOutput = 8,
    // Its bytes are also another field's: it is in a union, or is a later variant of an array of void.
    kOverlaps = 16,
  };

  union Type {
    StructId structure;
    // For kEnum and kFlags.
    EnumId enumeration;
    VkObjectType handle;
    // For kAnyHandle, the index of the field that gives the type.
    uint16_t typeField;
  };

  uint16_t offset;
  uint16_t elementSize;
  Shape shape : 4;
  Element element : 4;
  uint8_t traits;
  // The number of the rule that says when it is read, or 0 for always.
  uint16_t condition;
  Type type;
  Length length;
  // The stride of kStridedArray, the row length of kArrayOfPointers, or the bitRange() of kBitField.
  Length detail;

  bool has(Trait trait) const { return (traits & trait) != 0; }
};
static_assert(sizeof(Field) == 16);

namespace detail {

// `shift` counts from the lowest bit of the byte at the field's offset.
constexpr Length bitRange(unsigned shift, unsigned width) {
  return Length{Length::Kind::kFixed, static_cast<uint16_t>(width * 8 + shift)};
}

// Where one struct's fields lie in a table.
struct FieldRange {
  uint16_t first;
  uint16_t count;
  uint16_t structSize;
};

}  // namespace detail
}  // namespace strata
