// Where a struct lies among a call's parameters. A walk keeps one Place on its stack for each level, and only a
// message turns them into text.
#pragma once

#include <string>
#include <string_view>

#include "vk/read_context.h"

namespace strata {

/// It is also the ReadContext of what its struct holds, so `parent` is that struct and `parentType` its type.
struct Place : ReadContext {
  static constexpr uint32_t kNoIndex = UINT32_MAX;

  /// A command's parameters, as a struct of vk/parameters.h. `facts` must outlive it.
  Place(const ReadContext& facts, StructId command, const void* parameters)
      : ReadContext{facts.secondaryCommandBuffer, facts.objects, command, parameters, &facts} {}

  /// A struct that field number `holderField` of `holder` holds, points to, or has in its chain.
  Place(const Place& holder, uint16_t holderField, uint32_t element, StructId type, const void* value)
      : ReadContext{holder.secondaryCommandBuffer, holder.objects, type, value, &holder},
        field(holderField),
        index(element) {}

  /// Null for a command's parameters.
  const Place* holder() const { return outer->parent != nullptr ? static_cast<const Place*>(outer) : nullptr; }

  uint16_t field = 0;
  uint32_t index = kNoIndex;
};

/// Such as "pCreateInfo->pBindings[2]", or "pCreateInfo->pNext<VkSemaphoreTypeCreateInfo>".
std::string pathOf(const Place& place);

/// The path of a member of that struct, or of one of the member's elements.
std::string pathOf(const Place& place, std::string_view member, uint32_t index = Place::kNoIndex);

}  // namespace strata
