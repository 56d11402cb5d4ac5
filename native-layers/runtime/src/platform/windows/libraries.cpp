#include "platform/libraries.h"

#include "platform/windows/system.h"

// It needs windows.h before it.
#include <psapi.h>

namespace strata::platform {
namespace {

// The loader unloads a layer with its last instance. Staying keeps the capture, the frame count and exit handlers.
__attribute__((constructor)) void stayLoaded() {
  HMODULE own = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     reinterpret_cast<const wchar_t*>(&stayLoaded), &own);
}

std::vector<HMODULE> loadedModules() {
  std::vector<HMODULE> modules(64);
  for (;;) {
    DWORD bytes = 0;
    if (!K32EnumProcessModules(GetCurrentProcess(), modules.data(), modules.size() * sizeof(HMODULE), &bytes))
      return {};
    const bool hasAll = bytes / sizeof(HMODULE) <= modules.size();
    modules.resize(bytes / sizeof(HMODULE));
    if (hasAll) return modules;
  }
}

}  // namespace

std::vector<void*> findExports(std::string_view namePrefix, const char* symbol) {
  const std::wstring prefix = toWide(namePrefix);
  std::vector<void*> addresses;
  for (const HMODULE module : loadedModules()) {
    const std::wstring start = fileName(modulePath(module)).substr(0, prefix.size());
    if (CompareStringOrdinal(start.c_str(), -1, prefix.c_str(), -1, TRUE) != CSTR_EQUAL) continue;
    if (const FARPROC address = GetProcAddress(module, symbol)) addresses.push_back(reinterpret_cast<void*>(address));
  }
  return addresses;
}

}  // namespace strata::platform
