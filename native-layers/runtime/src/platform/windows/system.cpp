#include "platform/windows/system.h"

#include <algorithm>

#include "strata/support/immortal.h"

namespace strata::platform {
namespace {

class WindowsErrors final : public std::error_category {
 public:
  const char* name() const noexcept override { return "Windows"; }

  std::string message(int code) const override {
    wchar_t text[512];
    const DWORD flags = FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK;
    const std::wstring_view said(text, FormatMessageW(flags, nullptr, code, 0, text, std::size(text), nullptr));
    if (said.empty()) return "Windows error " + std::to_string(code);
    return toUtf8(said.substr(0, said.find_last_not_of(L". \r\n") + 1));
  }

  std::error_condition default_error_condition(int code) const noexcept override {
    if (code == ERROR_FILE_EXISTS || code == ERROR_ALREADY_EXISTS) return std::errc::file_exists;
    if (code == ERROR_FILE_NOT_FOUND || code == ERROR_PATH_NOT_FOUND) return std::errc::no_such_file_or_directory;
    return {code, *this};
  }
};

}  // namespace

std::wstring toWide(std::string_view utf8) {
  const int size = static_cast<int>(utf8.size());
  std::wstring wide(size, L'\0');
  wide.resize(MultiByteToWideChar(CP_UTF8, 0, utf8.data(), size, wide.data(), size));
  return wide;
}

std::string toUtf8(std::wstring_view wide) {
  const int size = static_cast<int>(wide.size());
  std::string utf8(wide.size() * 3, '\0');
  utf8.resize(WideCharToMultiByte(CP_UTF8, 0, wide.data(), size, utf8.data(), size * 3, nullptr, nullptr));
  return utf8;
}

std::wstring systemPath(const std::string& path) {
  std::wstring given = toWide(path);
  std::ranges::replace(given, L'/', L'\\');
  const std::wstring full =
      fetchText([&](wchar_t* text, DWORD size) { return GetFullPathNameW(given.c_str(), size, text, nullptr); });
  // A folder must leave room for a short file name.
  constexpr size_t kLongestPlainPath = MAX_PATH - 13;
  if (full.size() <= kLongestPlainPath || full.starts_with(LR"(\\?\)") || full.starts_with(LR"(\\.\)")) return full;
  return full.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + full.substr(1) : LR"(\\?\)" + full;
}

std::error_code systemError(DWORD code) {
  static Immortal<WindowsErrors> errors;
  return {static_cast<int>(code), *errors};
}

void nameThread(HANDLE thread, const char* name) {
  const auto describe = findFunction<HRESULT WINAPI(HANDLE, const wchar_t*)>(L"kernelbase.dll", "SetThreadDescription");
  if (describe != nullptr) describe(thread, toWide(name).c_str());
}

std::wstring modulePath(HMODULE module) {
  return fetchText([&](wchar_t* text, DWORD size) { return GetModuleFileNameW(module, text, size); });
}

HANDLE openFile(const std::string& path, DWORD access, DWORD creation, DWORD flags) {
  constexpr DWORD kSharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  const std::wstring name = systemPath(path);
  return CreateFileW(name.c_str(), access, kSharing, nullptr, creation, flags, nullptr);
}

std::error_code writeAll(HANDLE file, std::string_view bytes) {
  constexpr size_t kLargestWrite = size_t{1} << 24;
  while (!bytes.empty()) {
    DWORD written = 0;
    if (!WriteFile(file, bytes.data(), std::min(bytes.size(), kLargestWrite), &written, nullptr)) return lastError();
    if (written == 0) return systemError(ERROR_WRITE_FAULT);
    bytes.remove_prefix(written);
  }
  return {};
}

}  // namespace strata::platform
