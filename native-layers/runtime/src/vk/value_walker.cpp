#include "vk/value_walker.h"

#include <algorithm>
#include <vector>

namespace strata {
namespace {

const char* advance(const void* pointer, uint64_t bytes) { return static_cast<const char*>(pointer) + bytes; }

const void* loadPointer(const void* place) {
  const void* pointer = nullptr;
  std::memcpy(&pointer, place, sizeof pointer);
  return pointer;
}

// Of the fields that describe one member, the first that is read stands for it, or else the last.
bool standsForMember(StructId type, size_t index, const void* owner, const ReadContext& context, bool isLive) {
  const std::span<const Field> all = fields(type);
  const auto isVariant = [&](size_t other) { return std::strcmp(fieldName(type, other), fieldName(type, index)) == 0; };
  const auto isInUse = [&](size_t other) { return isLive && isRead(all[other], owner, context); };
  for (size_t earlier = index; earlier > 0 && isVariant(earlier - 1); --earlier) {
    if (isInUse(earlier - 1)) return false;
  }
  return index + 1 == all.size() || !isVariant(index + 1) || isInUse(index);
}

}  // namespace

void ValueWalker::walkMembers(StructId type, const void* value, const ReadContext& context, bool isLive,
                              bool isChained) {
  const std::span<const Field> all = fields(type);
  ++depth_;
  visitor_.beginStruct(type, isChained);
  for (size_t index = 0; index < all.size(); ++index) {
    const bool isLink = all[index].shape == Shape::kChain && all[index].offset == offsetof(VkBaseInStructure, pNext);
    if (!isChained || !isLink) walkMember(type, index, value, context, isLive);
  }
  visitor_.endStruct();
  --depth_;
}

void ValueWalker::walkMember(StructId type, size_t index, const void* owner, const ReadContext& context, bool isLive) {
  if (!standsForMember(type, index, owner, context, isLive)) return;
  const Field& field = fields(type)[index];
  const char* place = advance(owner, field.offset);
  const ReadContext inner = context.inside(type, owner);
  isLive = isLive && isRead(field, owner, context);
  visitor_.name(fieldName(type, index));
  if (field.shape == Shape::kBitField) {
    visitor_.scalar(field, loadBits(field, owner));
  } else if (field.shape == Shape::kValue) {
    walkElement(field, place, inner, isLive);
  } else if (field.shape == Shape::kInlineArray) {
    walkElements(field, place, elementCount(field, owner), field.elementSize, inner, isLive);
  } else if (isLive && (followOutputs_ || !field.has(Field::kOutput))) {
    walkPointee(field, owner, loadPointer(place), inner);
  } else {
    visitor_.address(loadPointer(place));
  }
}

void ValueWalker::walkPointee(const Field& field, const void* owner, const void* pointer, const ReadContext& context) {
  if (field.shape == Shape::kChain) return walkChain(pointer, context);
  if (pointer == nullptr) return visitor_.address(nullptr);
  const uint64_t count = elementCount(field, owner);
  if (field.shape != Shape::kArrayOfPointers) {
    const uint64_t stride = elementStride(field, owner);
    if (!admit(pointer, count, stride, field.elementSize)) return;
    if (field.shape == Shape::kPointer) return walkElement(field, pointer, context, true);
    return walkElements(field, pointer, count, stride, context, true);
  }
  if (!admit(pointer, count, sizeof pointer, sizeof pointer)) return;
  visitor_.beginList();
  for (uint64_t index = 0; index < count; ++index) {
    const void* row = loadPointer(advance(pointer, index * sizeof pointer));
    const uint64_t length = rowLength(field, owner, index);
    if (admit(row, length, field.elementSize, field.elementSize)) {
      walkElements(field, row, length, field.elementSize, context, true);
    }
  }
  visitor_.endList();
}

void ValueWalker::walkElements(const Field& field, const void* first, uint64_t count, uint64_t stride,
                               const ReadContext& context, bool isLive) {
  if (field.element == Element::kByte) return visitor_.bytes(first, count);
  if (field.element == Element::kChar) {
    const std::string_view all(static_cast<const char*>(first), count);
    return visitor_.text(all.substr(0, all.find('\0')));
  }
  visitor_.beginList();
  for (uint64_t index = 0; index < count; ++index) walkElement(field, advance(first, index * stride), context, isLive);
  visitor_.endList();
}

void ValueWalker::walkElement(const Field& field, const void* element, const ReadContext& context, bool isLive) {
  if (field.element == Element::kStruct) return walkMembers(field.type.structure, element, context, isLive, false);
  if (field.element == Element::kString) {
    const void* text = loadPointer(element);
    return isLive ? walkString(static_cast<const char*>(text)) : visitor_.address(text);
  }
  uint64_t bits = 0;
  std::memcpy(&bits, element, std::min<size_t>(field.elementSize, sizeof bits));
  visitor_.scalar(field, bits);
}

void ValueWalker::walkChain(const void* head, const ReadContext& context) {
  std::vector<const void*> seen;
  visitor_.beginList();
  for (const void* link = head; link != nullptr; link = detail::readLink(link).pNext) {
    if (seen.size() == kMaxChainLength || std::find(seen.begin(), seen.end(), link) != seen.end()) {
      visitor_.address(link);
      break;
    }
    if (!admit(link, 1, 0, sizeof(VkBaseInStructure))) break;
    seen.push_back(link);
    const VkStructureType sType = detail::readLink(link).sType;
    const int index = detail::structIndex(sType);
    if (index < 0) {
      visitor_.unknownStruct(sType, link);
    } else if (admit(link, 1, 0, structSize(sType))) {
      walkMembers(static_cast<StructId>(index), link, context, true, true);
    }
  }
  visitor_.endList();
}

void ValueWalker::walkString(const char* text) {
  // No read crosses into the next page before it is known that the text does.
  constexpr uintptr_t kSmallestPage = 4096;
  for (size_t length = 0; text != nullptr && length < elementsLeft_; ++length) {
    const bool entersPage = length == 0 || reinterpret_cast<uintptr_t>(text + length) % kSmallestPage == 0;
    if (entersPage && !visitor_.mayRead(text + length, 1)) break;
    if (text[length] != '\0') continue;
    elementsLeft_ -= length;
    return visitor_.text({text, length});
  }
  visitor_.address(text);
}

bool ValueWalker::admit(const void* first, uint64_t count, uint64_t stride, size_t elementSize) {
  const bool fits = first != nullptr && depth_ < kMaxDepth && count <= elementsLeft_ && stride <= UINT32_MAX;
  if (fits && (count == 0 || visitor_.mayRead(first, (count - 1) * stride + elementSize))) {
    elementsLeft_ -= count;
    return true;
  }
  visitor_.address(first);
  return false;
}

}  // namespace strata
