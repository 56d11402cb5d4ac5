// The commands that are newer than any registry. They differ only in the type of their first parameter.
#pragma once

#include "core/call.h"

namespace strata::driver {

struct FutureParameters {
  void* handle;
  uint64_t value;
  uint64_t* pEcho;
};

/// No table describes them.
inline constexpr auto kFutureParameters = static_cast<StructId>(UINT16_MAX);

template <uint16_t kRow>
VKAPI_ATTR VkResult VKAPI_CALL futureCommand(void* handle, uint64_t value, uint64_t* pEcho) {
  const FutureParameters parameters{handle, value, pEcho};
  Call call(kRow, &parameters, sizeof parameters);
  if (call.proceeds(pEcho != nullptr)) *pEcho = value;
  return static_cast<VkResult>(call.result());
}

}  // namespace strata::driver
