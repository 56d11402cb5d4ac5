#include "vk/deep_copy.h"

#include "vk/reflection.h"

namespace strata {
namespace {

const char* loadPointer(const char* address) {
  const char* pointer = nullptr;
  std::memcpy(&pointer, address, sizeof pointer);
  return pointer;
}

void storePointer(void* address, const void* pointer) { std::memcpy(address, &pointer, sizeof pointer); }

// Each step copies bytes first, then replaces the pointers among them. Conditions and lengths are always taken from the
// source, since the copy is half made.
class Copier {
 public:
  explicit Copier(Arena& arena) : arena_(arena) {}

  char* copyElements(const Field& field, const char* source, uint64_t count, uint64_t stride,
                     const ReadContext& context) {
    char* copy = copyBytes(source, count, stride, field.elementSize);
    if (copy != nullptr) detachElements(field, copy, source, count, stride, context);
    return copy;
  }

 private:
  // The last element of a strided array has no padding after it.
  char* copyBytes(const char* source, uint64_t count, uint64_t stride, uint64_t size) {
    if (source == nullptr || count == 0 || count > kMaxCopyBytes) return nullptr;
    const uint64_t bytes = (count - 1) * stride + size;
    if (bytes > kMaxCopyBytes) return nullptr;
    return static_cast<char*>(std::memcpy(arena_.allocate(bytes), source, bytes));
  }

  void detachElements(const Field& field, char* copy, const char* source, uint64_t count, uint64_t stride,
                      const ReadContext& context) {
    if (field.element == Element::kString) {
      for (uint64_t i = 0; i < count; ++i) {
        const char* text = loadPointer(source + i * stride);
        storePointer(copy + i * stride, text != nullptr ? copyBytes(text, std::strlen(text) + 1, 1, 1) : nullptr);
      }
    } else if (field.element == Element::kStruct) {
      const std::span<const Field> members = pointerFields(field.type.structure);
      for (uint64_t i = 0; !members.empty() && i < count; ++i) {
        detachStruct(field.type.structure, members, copy + i * stride, source + i * stride, context);
      }
    }
  }

  void detachStruct(StructId type, std::span<const Field> members, char* copy, const char* source,
                    const ReadContext& context) {
    for (const Field& field : members) {
      const bool isInline = field.shape == Shape::kValue || field.shape == Shape::kInlineArray;
      // Most pointers are null, and then the copy is right already.
      if (!isInline && loadPointer(source + field.offset) == nullptr) continue;
      const bool read = isRead(field, source, context);
      if (read && depth_ < kMaxCopyDepth) {
        ++depth_;
        detachField(field, copy + field.offset, source, context.inside(type, source));
        --depth_;
      } else if (read || !field.has(Field::kOverlaps)) {
        std::memset(copy + field.offset, 0, isInline ? elementCount(field, source) * field.elementSize : sizeof(void*));
      }
    }
  }

  void detachField(const Field& field, char* slot, const char* owner, const ReadContext& context) {
    const char* source = owner + field.offset;
    const uint64_t count = elementCount(field, owner);
    switch (field.shape) {
      case Shape::kValue:
      case Shape::kBitField:
      case Shape::kInlineArray:
        return detachElements(field, slot, source, count, field.elementSize, context);
      case Shape::kPointer:
      case Shape::kArray:
      case Shape::kStridedArray:
        return storePointer(slot,
                            copyElements(field, loadPointer(source), count, elementStride(field, owner), context));
      case Shape::kArrayOfPointers:
        return storePointer(slot, copyRows(field, owner, count, context));
      case Shape::kChain:
        return copyChain(slot, loadPointer(source), context);
    }
  }

  char* copyRows(const Field& field, const char* owner, uint64_t count, const ReadContext& context) {
    const char* rows = loadPointer(owner + field.offset);
    char* copy = copyBytes(rows, count, sizeof rows, sizeof rows);
    for (size_t i = 0; copy != nullptr && i < count; ++i) {
      const char* row = loadPointer(rows + i * sizeof rows);
      storePointer(copy + i * sizeof rows,
                   copyElements(field, row, rowLength(field, owner, i), field.elementSize, context));
    }
    return copy;
  }

  // A struct in a chain can point to one whose chain leads back to it. The depth ends that, but only the budget of
  // links keeps it from branching out at every level.
  void copyChain(char* slot, const char* head, const ReadContext& context) {
    if (openChains_++ == 0) linkBudget_ = kMaxCopyLinks;
    if (linkBudget_ > 0) {
      forEachInChain(head, [&](StructId type, const void* link) {
        if (linkBudget_ == 0) return;
        --linkBudget_;
        const auto* source = static_cast<const char*>(link);
        char* copy = copyBytes(source, 1, 0, structSize(type));
        // The first pointer of a link is its pNext, which this loop follows.
        detachStruct(type, pointerFields(type).subspan(1), copy, source, context);
        storePointer(slot, copy);
        slot = copy + offsetof(VkBaseInStructure, pNext);
      });
    }
    storePointer(slot, nullptr);
    --openChains_;
  }

  Arena& arena_;
  size_t depth_ = 0;
  size_t openChains_ = 0;
  size_t linkBudget_ = 0;
};

}  // namespace

void* deepCopy(Arena& arena, StructId type, const void* source, size_t count, const ReadContext& context) {
  const Field array{.elementSize = static_cast<uint16_t>(structSize(type)),
                    .shape = Shape::kArray,
                    .element = Element::kStruct,
                    .type = {.structure = type}};
  return Copier(arena).copyElements(array, static_cast<const char*>(source), count, array.elementSize, context);
}

}  // namespace strata
