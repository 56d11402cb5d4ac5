#include "platform/libraries.h"

#include <dlfcn.h>
#include <link.h>

#include <string>

namespace strata::platform {

std::vector<void*> findExports(std::string_view namePrefix, const char* symbol) {
  // dlopen must not run inside dl_iterate_phdr, which holds a lock of the dynamic linker.
  std::vector<std::string> paths;
  dl_iterate_phdr(
      [](dl_phdr_info* library, size_t, void* list) {
        if (library->dlpi_name != nullptr) static_cast<decltype(paths)*>(list)->emplace_back(library->dlpi_name);
        return 0;
      },
      &paths);

  const std::string filePrefix = "lib" + std::string(namePrefix);
  std::vector<void*> addresses;
  for (const std::string& path : paths) {
    if (!std::string_view(path).substr(path.rfind('/') + 1).starts_with(filePrefix)) continue;
    void* library = dlopen(path.c_str(), RTLD_LAZY | RTLD_NOLOAD);
    if (library == nullptr) continue;
    if (void* address = dlsym(library, symbol)) addresses.push_back(address);
    dlclose(library);
  }
  return addresses;
}

}  // namespace strata::platform
