#pragma once

#include <string_view>
#include <vector>

#ifdef _WIN32
#define STRATA_EXPORT __declspec(dllexport)
#else
#define STRATA_EXPORT __attribute__((visibility("default")))
#endif

namespace strata::platform {

/// The address of `symbol` in each loaded library whose name, less the system's prefix, starts with `namePrefix`,
/// in the order of loading.
std::vector<void*> findExports(std::string_view namePrefix, const char* symbol);

}  // namespace strata::platform
