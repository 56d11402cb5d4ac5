// Lengths, enums, masks and strings.
#include <algorithm>
#include <bit>

#include "parameters/walk.h"
#include "strata/support/format.h"
#include "strata/support/text.h"
#include "vk/names.h"
#include "vk/reflection.h"

namespace strata::parameters {
namespace {

const Value* findValue(size_t set, uint64_t bits) {
  const std::span<const Value> values = valuesOf(set);
  const auto found = std::ranges::lower_bound(values, bits, {}, &Value::bits);
  return found != values.end() && found->bits == bits ? &*found : nullptr;
}

bool countsOptionalArray(const Place& place, const Field& counter) {
  return std::ranges::any_of(fields(place.parentType), [&](const Field& array) {
    return array.length.kind == Length::Kind::kCounter && array.length.value == counter.offset &&
           array.has(Field::kOptional) && load<const void*>(advance(place.parent, array.offset)) != nullptr;
  });
}

bool hasChain(const Place& place) {
  return ownerOf(place.parentType).has(Owner::kHasHead) && detail::readLink(place.parent).pNext != nullptr;
}

/// The offset of the first byte that is not part of a well-formed character, or the text's size.
size_t endOfUtf8(std::string_view text) {
  constexpr char32_t kLeastOfLength[] = {0, 0, 0x80, 0x800, 0x10000};
  size_t at = 0;
  while (at < text.size()) {
    const auto lead = static_cast<unsigned char>(text[at]);
    const auto length = static_cast<size_t>(std::countl_one(lead));
    if (length == 1 || length >= std::size(kLeastOfLength) || at + length > text.size()) break;
    char32_t code = lead & (0x7fU >> length);
    for (size_t next = 1; next < length; ++next) {
      const auto byte = static_cast<unsigned char>(text[at + next]);
      if (std::countl_one(byte) != 1) return at;
      code = code << 6 | (byte & 0x3fU);
    }
    if (code < kLeastOfLength[length] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) break;
    at += std::max<size_t>(length, 1);
  }
  return at;
}

}  // namespace

void Walk::checkNotZero(const Spot& spot) {
  if (spot.check.has(Check::kCountsOptionalArrays) && !countsOptionalArray(spot.place, spot.field)) return;
  fail(idOf(spot.check.site), [&] {
    return spot.path() + (spot.field.element == Element::kOpaque ? " must not be NULL" : " (0) must be greater than 0");
  });
}

void Walk::checkEnum(const Spot& spot, uint64_t value) {
  const Check& check = spot.check;
  if (value < kValueSets[check.operand].denseCount || (value == 0 && check.has(Check::kMayBeZero))) return;
  const Value* known = findValue(check.operand, value);
  if ((known != nullptr && api.meets(known->requirement)) || api.takesAnyValue()) return;
  const bool mayBeNewer =
      check.test == Test::kBit ? api.isNewer() && std::has_single_bit(value) : isExtensionValue(value);
  if (known == nullptr && mayBeNewer) return;
  fail(idOf(check.site), [&] {
    const EnumInfo type = enumInfo(spot.field.type.enumeration);
    const std::string reason = known != nullptr           ? api.explain(known->requirement)
                               : check.test == Test::kBit ? formatText("must be exactly one of {}", type.typeName())
                                                          : formatText("is not a value of {}", type.typeName());
    return formatText("{} ({}) {}", spot.path(), valueText(type, value), reason);
  });
}

void Walk::checkFlags(const Spot& spot, uint64_t mask) {
  const Check& check = spot.check;
  const auto mayBeReplaced = [&] { return (api.isNewer() || check.has(Check::kReplaceable)) && hasChain(spot.place); };
  if (mask == 0 && check.otherSite != 0 && !mayBeReplaced()) {
    return fail(idOf(check.otherSite), [&] {
      return formatText("{} (0) must have at least one of {}", spot.path(),
                        enumInfo(spot.field.type.enumeration).typeName());
    });
  }
  const uint64_t wrong = mask & ~api.bitsOf(check.operand);
  if (wrong == 0) return;
  fail(idOf(check.site), [&] {
    if (valuesOf(check.operand).empty()) return formatText("{} ({:#x}) is reserved and must be 0", spot.path(), mask);
    const EnumInfo type = enumInfo(spot.field.type.enumeration);
    const std::string start = formatText("{} ({}) has", spot.path(), valueText(type, mask));
    if (const uint64_t unknown = wrong & ~type.knownBits) {
      return formatText("{} {:#x}, which is not in {}", start, unknown, type.typeName());
    }
    const uint64_t bit = std::bit_floor(wrong);
    return formatText("{} {}, which {}", start, valueText(type, bit),
                      api.explain(findValue(check.operand, bit)->requirement));
  });
}

void Walk::checkText(const Spot& spot, const char* text, size_t capacity) {
  const std::string_view all(text, capacity == SIZE_MAX ? std::strlen(text) : strnlen(text, capacity));
  const size_t end = endOfUtf8(all);
  if (end == all.size() && end != capacity) return;
  fail(idOf(spot.check.site), [&] {
    if (end == capacity) return formatText("{} has no terminator in its {} bytes", spot.path(), capacity);
    return formatText("{} is not UTF-8: it has the byte {:#x} after {}", spot.path(),
                      static_cast<unsigned char>(all[end]), quote(all.substr(0, end)));
  });
}

}  // namespace strata::parameters
