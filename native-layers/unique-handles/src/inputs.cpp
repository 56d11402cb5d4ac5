#include "inputs.h"

#include <new>

#include "steps.h"
#include "strata/modules/names/object_names.h"
#include "strata/support/warning.h"
#include "update_templates.h"

namespace strata::wrapping {
namespace {

// Valid input comes nowhere near these. They end chains that lead back to themselves through a nested struct.
constexpr size_t kMaxDepth = 32;
constexpr size_t kMaxNestedLinks = 65536;

/// A struct or an array of the program's, which is copied when the first of its bytes has to change.
struct Block {
  const char* source;
  size_t size;
  char* copy = nullptr;
};

/// Reads only the program's memory, and writes only to copies.
class Unwrapper {
 public:
  explicit Unwrapper(Copies& copies) : copies_(copies) {}

  void walkStruct(Block& block, StructId type, const char* owner, const ReadContext& context, bool isLink = false) {
    const Field* all = fields(type).data();
    for (const Step step : stepsOf(type)) {
      const Field& field = all[step.field];
      const char* place = owner + field.offset;
      switch (step.kind) {
        // Looking up an ignored handle is harmless, so its condition is not needed. Garbage goes down as null.
        case Step::Kind::kHandle:
          unwrapAt(block, place);
          break;
        case Step::Kind::kNested:
          walkField(block, field, type, owner, context);
          break;
        case Step::Kind::kChain:
          if (!isLink && load<const char*>(place) != nullptr) walkChain(block, place, context.inside(type, owner));
          break;
        case Step::Kind::kTyped:
        case Step::Kind::kReportTyped:
          replace(block, place, unwrapAny(typeAt(step, owner + all[step.sibling].offset), load<uint64_t>(place)));
          break;
        case Step::Kind::kTemplateData:
          replace(
              block, place,
              unwrapTemplateData(copies_, load<uint64_t>(owner + all[step.sibling].offset), load<const char*>(place)));
          break;
      }
    }
  }

 private:
  static VkObjectType typeAt(Step step, const char* place) {
    if (step.kind == Step::Kind::kTyped) return load<VkObjectType>(place);
    return names::fromReportType(load<VkDebugReportObjectTypeEXT>(place));
  }

  template <typename T>
  void replace(Block& block, const char* place, T value) {
    if (value == load<T>(place)) return;
    if (block.copy == nullptr) block.copy = copies_.copy(block.source, block.size);
    store(block.copy + (place - block.source), value);
  }

  void unwrapAt(Block& block, const char* place) { replace(block, place, handles->unwrap(load<uint64_t>(place))); }

  void walkField(Block& block, const Field& field, StructId type, const char* owner, const ReadContext& context) {
    const char* place = owner + field.offset;
    const bool isInline = field.shape == Shape::kValue || field.shape == Shape::kInlineArray;
    if (!isInline && load<const char*>(place) == nullptr) return;
    if (field.has(Field::kOutput) || depth_ == kMaxDepth || !isRead(field, owner, context)) return;
    const ReadContext inner = context.inside(type, owner);
    const uint64_t count = elementCount(field, owner);
    ++depth_;
    if (isInline) {
      walkElements(block, field, place, count, field.elementSize, inner);
    } else if (field.shape == Shape::kArrayOfPointers) {
      walkRows(block, field, owner, count, inner);
    } else {
      walkPointee(block, field, place, count, elementStride(field, owner), inner);
    }
    --depth_;
  }

  void walkRows(Block& block, const Field& field, const char* owner, uint64_t count, const ReadContext& context) {
    Block rows{load<const char*>(owner + field.offset), count * sizeof(void*)};
    for (size_t row = 0; row < count; ++row) {
      walkPointee(rows, field, rows.source + row * sizeof(void*), rowLength(field, owner, row), field.elementSize,
                  context);
    }
    if (rows.copy != nullptr) replace(block, owner + field.offset, rows.copy);
  }

  void walkPointee(Block& block, const Field& field, const char* pointer, uint64_t count, uint64_t stride,
                   const ReadContext& context) {
    Block pointee{load<const char*>(pointer), (count - 1) * stride + field.elementSize};
    if (pointee.source == nullptr) return;
    walkElements(pointee, field, pointee.source, count, stride, context);
    if (pointee.copy != nullptr) replace(block, pointer, pointee.copy);
  }

  void walkElements(Block& block, const Field& field, const char* first, uint64_t count, uint64_t stride,
                    const ReadContext& context) {
    for (uint64_t index = 0; index < count; ++index) {
      if (field.element == Element::kHandle) {
        unwrapAt(block, first + index * stride);
      } else {
        walkStruct(block, field.type.structure, first + index * stride, context);
      }
    }
  }

  /// Copies the links up to the last one that changes. The rest of the chain stays the program's.
  void walkChain(Block& block, const char* pointer, const ReadContext& context) {
    if (openChains_++ == 0) linksLeft_ = kMaxNestedLinks;
    const char* firstUncopied = load<const char*>(pointer);
    char* lastCopy = nullptr;
    const auto append = [&](char* copy) {
      lastCopy != nullptr ? store(lastCopy + offsetof(VkBaseInStructure, pNext), copy) : replace(block, pointer, copy);
      lastCopy = copy;
      firstUncopied = static_cast<const char*>(static_cast<const void*>(detail::readLink(firstUncopied).pNext));
    };
    const auto walkLink = [&](StructId type, const void* address) {
      if (linksLeft_ == 0) return;
      --linksLeft_;
      Block link{static_cast<const char*>(address), structSize(type)};
      walkStruct(link, type, link.source, context, true);
      if (link.copy == nullptr) return;
      while (firstUncopied != link.source) append(copyLink(firstUncopied));
      append(link.copy);
    };
    if (linksLeft_ > 0) forEachInChain(firstUncopied, walkLink);
    --openChains_;
  }

  char* copyLink(const char* link) {
    const size_t size = structSize(detail::readLink(link).sType);
    return size != 0 ? copies_.copy(link, size) : copies_.copyUnknownStruct(link);
  }

  Copies& copies_;
  size_t depth_ = 0;
  size_t openChains_ = 0;
  size_t linksLeft_ = 0;
};

}  // namespace

bool unwrapInputs(const CallContext& call, Copies& copies, StructId type, const void* given, void* unwrapped) {
  const CommandBuffer* buffer = call.commandBufferIfAny();
  const bool isSecondary = buffer != nullptr && buffer->level == VK_COMMAND_BUFFER_LEVEL_SECONDARY;
  Block parameters{static_cast<const char*>(given), 0, static_cast<char*>(unwrapped)};
  try {
    Unwrapper(copies).walkStruct(parameters, type, parameters.source, {.secondaryCommandBuffer = isSecondary});
    return true;
  } catch (const std::bad_alloc&) {
    warnOnce("there is no memory to unwrap a call's handles, so the call does not reach the driver.");
    return false;
  }
}

}  // namespace strata::wrapping
