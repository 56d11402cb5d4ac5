// Follows the tables through structs, pointers and arrays.
#include "parameters/walk.h"

#include "strata/support/format.h"
#include "vk/names.h"
#include "vk/reflection.h"

namespace strata::parameters {
namespace {

uint64_t loadElement(const Field& field, const void* element) {
  if (field.elementSize == sizeof(uint32_t)) return load<uint32_t>(element);
  uint64_t bits = 0;
  std::memcpy(&bits, element, std::min<size_t>(field.elementSize, sizeof bits));
  return bits;
}

}  // namespace

TableWalk::TableWalk(CallContext& call, StructId type, const void* parameters, VkPhysicalDevice physicalDevice)
    : walk_(call, physicalDevice != VK_NULL_HANDLE ? Api::of(call.instance(), physicalDevice) : Api::of(call)) {
  walk_.command(type, parameters);
}

TableWalk::~TableWalk() = default;

std::string Walk::Spot::path() const { return pathOf(place, fieldName(place.parentType, check.field), index); }

void Walk::command(StructId type, const void* parameters) {
  visitMembers(Place(facts_, type, parameters), false, nullptr);
}

void Walk::visit(const Place& place, bool isOutput) {
  const Owner& owner = ownerOf(place.parentType);
  const void* chain = nullptr;
  if (owner.has(Owner::kHasHead)) {
    const VkBaseInStructure head = detail::readLink(place.parent);
    if (head.sType != owner.sType) {
      trustsPointers_ = false;
      return fail(idOf(owner.typeSite), [&] {
        return formatText("{} ({}) must be {}", pathOf(place, "sType"), enumText(head.sType), enumText(owner.sType));
      });
    }
    if (head.pNext != nullptr && checkLinks(place, head.pNext)) chain = head.pNext;
  }
  visitMembers(place, isOutput, chain);
}

void Walk::visitMembers(const Place& place, bool isOutput, const void* chain) {
  if (depth_ == kMaxDepth) return;
  ++depth_;
  const Owner& owner = ownerOf(place.parentType);
  std::span<const Check> checks(kChecks + owner.firstCheck, isOutput ? 0 : owner.checkCount);
  const auto run = [&](std::span<const Check> some) {
    for (const Check& each : some) check(place, each);
  };
  if (place.holder() == nullptr) {
    // A command buffer or queue is claimed before anything reads its state.
    const size_t claimed = !checks.empty() && checks[0].field == 0 && checks[0].test == Test::kHandle ? 1 : 0;
    run(checks.first(claimed));
    checks = checks.subspan(claimed);
    checkEnabled();
    if (owner.setting != 0) checkSetting(kSettings[owner.setting]);
  }
  run(checks);
  // The chain comes last, since the conditions of its structs read the pointers of its host.
  if (chain != nullptr) visitChain(place, chain, isOutput);
  --depth_;
}

void Walk::check(const Place& place, const Check& check) {
  const Field& field = fields(place.parentType)[check.field];
  if (field.condition != 0 && !(trustsPointers_ && isRead(field, place.parent, *place.outer))) return;
  const Spot spot{place, check, field, Place::kNoIndex};
  const void* member = advance(place.parent, field.offset);
  if (field.shape == Shape::kValue || check.test == Test::kText) return checkAt(spot, member);
  if (field.shape == Shape::kBitField) {
    const uint64_t bits = loadBits(field, place.parent);
    return checkAt(spot, &bits);
  }
  checkPointer(spot, field.shape == Shape::kInlineArray ? member : load<const void*>(member));
}

void Walk::checkPointer(const Spot& spot, const void* pointer) {
  const auto& [place, check, field, unused] = spot;
  if (pointer == nullptr && check.has(Check::kMayBeNull)) return;
  const bool followsPointers = field.length.kind == Length::Kind::kRule || field.shape == Shape::kArrayOfPointers;
  if (followsPointers && !trustsPointers_) return;
  const uint64_t count = elementCount(field, place.parent);
  if (count == 0) {
    // After a fault the length may be 0 for want of the struct that holds it.
    if (!check.has(Check::kNeedsElements) || faults_ != 0) return;
    return fail(idOf(check.otherSite), [&] { return "the length of " + spot.path() + " (0) must be greater than 0"; });
  }
  if (!admit(spot, pointer, check.has(Check::kMayBeNull))) return;
  if (field.shape == Shape::kPointer) return checkAt(spot, pointer);

  if (field.shape != Shape::kArrayOfPointers) {
    const uint64_t stride = elementStride(field, place.parent);
    for (uint64_t index = 0; index < count && check.test != Test::kNothing; ++index) {
      checkAt({place, check, field, static_cast<uint32_t>(index)}, advance(pointer, index * stride));
    }
    return;
  }
  for (uint64_t index = 0; index < count && trustsPointers_; ++index) {
    const Spot rowSpot{place, check, field, static_cast<uint32_t>(index)};
    const auto* row = load<const void*>(advance(pointer, index * sizeof pointer));
    const uint64_t length = rowLength(field, place.parent, index);
    if (length == 0 || !admit(rowSpot, row, check.has(Check::kMayBeZero))) continue;
    for (uint64_t column = 0; column < length; ++column) checkAt(rowSpot, advance(row, column * field.elementSize));
  }
}

bool Walk::admit(const Spot& spot, const void* pointer, bool mayBeNull) {
  if (isPlausible(pointer)) return true;
  if (pointer != nullptr) {
    reportWildPointer(spot.check.site, spot.path(), pointer);
  } else if (!mayBeNull) {
    fail(idOf(spot.check.site), [&] {
      const bool isArray = spot.index == Place::kNoIndex && spot.field.length.kind != Length::Kind::kOne;
      if (!isArray) return spot.path() + " must not be NULL";
      return formatText("{} must not be NULL, as its length is {}", spot.path(),
                        elementCount(spot.field, spot.place.parent));
    });
  }
  return false;
}

void Walk::checkElement(const Place& place, const Check& check, uint32_t index, const void* element) {
  return checkAt({place, check, fields(place.parentType)[check.field], index}, element);
}

void Walk::checkAt(const Spot& spot, const void* element) {
  const auto& [place, check, field, index] = spot;
  switch (check.test) {
    case Test::kNothing:
      break;
    case Test::kNotZero:
      if (loadElement(field, element) == 0) checkNotZero(spot);
      break;
    case Test::kEnum:
    case Test::kBit:
      checkEnum(spot, loadElement(field, element));
      break;
    case Test::kFlags:
      checkFlags(spot, loadElement(field, element));
      break;
    case Test::kHandle:
    case Test::kAnyHandle:
      return checkHandle(spot, loadElement(field, element));
    case Test::kStruct:
      visit(Place(place, check.field, index, field.type.structure, element), check.has(Check::kOutput));
      break;
    case Test::kString:
      if (const auto* text = load<const char*>(element); admit(spot, text, check.has(Check::kMayBeZero))) {
        checkText(spot, text, SIZE_MAX);
      }
      break;
    case Test::kText:
      checkText(spot, static_cast<const char*>(element), elementCount(field, place.parent));
      break;
  }
}

}  // namespace strata::parameters
