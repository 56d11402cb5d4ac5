#pragma once

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <string>
#include <string_view>
#include <system_error>

/// What the files of this folder share.
namespace strata::platform {

std::wstring toWide(std::string_view utf8);
std::string toUtf8(std::wstring_view wide);

/// The full path, in the form that the system takes at any length.
std::wstring systemPath(const std::string& path);

/// A code of Windows or Winsock, whose message is UTF-8.
std::error_code systemError(DWORD code);
inline std::error_code lastError() { return systemError(GetLastError()); }

void nameThread(HANDLE thread, const char* name);

/// Null if the library is not loaded, or is too old to have the function.
template <typename Function>
Function* findFunction(const wchar_t* library, const char* name) {
  const HMODULE module = GetModuleHandleW(library);
  return module != nullptr ? reinterpret_cast<Function*>(reinterpret_cast<void*>(GetProcAddress(module, name)))
                           : nullptr;
}

/// Calls `fill(buffer, size)` with more and more room, until it returns a length below that size.
template <typename Fill>
std::wstring fetchText(Fill fill) {
  for (std::wstring text(MAX_PATH, L'\0');; text.resize(text.size() * 2)) {
    const size_t length = fill(text.data(), static_cast<DWORD>(text.size()));
    if (length < text.size()) return text.substr(0, length);
  }
}

/// The path of a loaded library, or of the program for null.
std::wstring modulePath(HMODULE module);

inline std::wstring fileName(const std::wstring& path) { return path.substr(path.find_last_of(L"\\/") + 1); }

class OwnedHandle {
 public:
  explicit OwnedHandle(HANDLE handle) : handle_(handle) {}
  OwnedHandle(const OwnedHandle&) = delete;
  OwnedHandle& operator=(const OwnedHandle&) = delete;
  ~OwnedHandle() {
    if (isValid()) CloseHandle(handle_);
  }

  bool isValid() const { return handle_ != nullptr && handle_ != INVALID_HANDLE_VALUE; }
  HANDLE get() const { return handle_; }

 private:
  HANDLE handle_;
};

/// Others may go on reading, writing and deleting the file, as on other systems.
HANDLE openFile(const std::string& path, DWORD access, DWORD creation, DWORD flags = FILE_ATTRIBUTE_NORMAL);
std::error_code writeAll(HANDLE file, std::string_view bytes);

}  // namespace strata::platform
