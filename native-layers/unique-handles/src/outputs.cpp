#include "outputs.h"

#include <new>

#include "steps.h"

namespace strata::wrapping {
namespace {

/// Calls visit(VkObjectType, char* place) for each handle that the driver writes.
template <typename Visit>
void forEachOutput(StructId type, const char* owner, bool isInsideOutput, const Visit& visit) {
  for (const Step step : stepsOf(type)) {
    const Field& field = fields(type)[step.field];
    if (step.kind != Step::Kind::kHandle && step.kind != Step::Kind::kNested) continue;
    const bool isInline = field.shape == Shape::kValue || field.shape == Shape::kInlineArray;
    if (isInline ? !isInsideOutput : !field.has(Field::kOutput)) continue;
    char* first = isInline ? const_cast<char*>(owner) + field.offset : load<char*>(owner + field.offset);
    const uint64_t count = first != nullptr ? elementCount(field, owner) : 0;
    for (uint64_t index = 0; index < count; ++index) {
      char* element = first + index * field.elementSize;
      if (field.element == Element::kHandle) {
        visit(field.type.handle, element);
      } else {
        forEachOutput(field.type.structure, element, true, visit);
      }
    }
  }
}

}  // namespace

void Outputs::clear() const {
  forEachOutput(type_, static_cast<const char*>(parameters_), false,
                [](VkObjectType, char* place) { store<uint64_t>(place, 0); });
}

VkResult Outputs::wrap(VkResult result) const {
  if (result < VK_SUCCESS && origin_ != Origin::kBatch) return result;
  forEachOutput(type_, static_cast<const char*>(parameters_), false, [&](VkObjectType type, char* place) {
    const auto value = load<uint64_t>(place);
    if (value == 0) return;
    try {
      store(place, origin_ == Origin::kRetrieved ? handles->findOrAdd(type, value, parent_)
                                                 : handles->add(type, value, parent_));
    } catch (const std::bad_alloc&) {
      store<uint64_t>(place, 0);
      result = VK_ERROR_OUT_OF_HOST_MEMORY;
    }
  });
  return result;
}

LentChain::LentChain(const void* output) {
  forEachInChain(output, [&](StructId type, const void* link) {
    for (const Step step : stepsOf(type)) {
      if (step.kind != Step::Kind::kHandle) continue;
      char* place = static_cast<char*>(const_cast<void*>(link)) + fields(type)[step.field].offset;
      originals_.emplace_back(place, load<uint64_t>(place));
    }
  });
  for (const auto& [place, handle] : originals_) store(place, handles->unwrap(handle));
}

LentChain::~LentChain() {
  for (const auto& [place, handle] : originals_) store(place, handle);
}

}  // namespace strata::wrapping
