#include "strata/support/place.h"

#include "strata/support/format.h"
#include "vk/reflection.h"

namespace strata {
namespace {

Shape shapeThatLeadsTo(const Place& place) { return fields(place.holder()->parentType)[place.field].shape; }

}  // namespace

std::string pathOf(const Place& place) {
  const Place* holder = place.holder();
  if (holder == nullptr) return "";
  const std::string path = pathOf(*holder, fieldName(holder->parentType, place.field), place.index);
  return shapeThatLeadsTo(place) == Shape::kChain ? formatText("{}<{}>", path, structName(place.parentType)) : path;
}

std::string pathOf(const Place& place, std::string_view member, uint32_t index) {
  std::string path = pathOf(place);
  if (place.holder() != nullptr) {
    const Shape shape = shapeThatLeadsTo(place);
    path += shape == Shape::kPointer || shape == Shape::kArrayOfPointers ? "->" : ".";
  }
  path += member;
  return index == Place::kNoIndex ? path : formatText("{}[{}]", path, index);
}

}  // namespace strata
