#pragma once

#include <span>
#include <vector>

#include "vk/vulkan.h"

namespace strata {

/// Answers a Vulkan enumeration: the count alone, or as many items as fit.
template <typename T>
VkResult answerEnumeration(std::span<const T> all, uint32_t* count, T* out) {
  if (count == nullptr) return VK_INCOMPLETE;
  if (out == nullptr || *count > all.size()) *count = static_cast<uint32_t>(all.size());
  for (uint32_t index = 0; out != nullptr && index < *count; ++index) out[index] = all[index];
  return *count < all.size() ? VK_INCOMPLETE : VK_SUCCESS;
}

/// Runs a Vulkan enumeration, given as `ask(count, items)`, to its end.
template <typename T, typename Ask>
VkResult enumerateAll(std::vector<T>& all, Ask ask) {
  constexpr int kAttempts = 8;
  VkResult result = VK_INCOMPLETE;
  for (int attempt = 0; attempt < kAttempts && result == VK_INCOMPLETE; ++attempt) {
    uint32_t count = 0;
    result = ask(&count, nullptr);
    all.resize(result < 0 ? 0 : count);
    if (all.empty()) break;
    result = ask(&count, all.data());
    all.resize(result < 0 ? 0 : count);
  }
  return result;
}

}  // namespace strata
