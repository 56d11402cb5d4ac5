#include "platform/post_mortem.h"

#include <cstdio>

#include "platform/windows/system.h"

namespace strata::platform {

std::string systemName() {
  // GetVersionEx would give the newest version that the program's manifest knows.
  OSVERSIONINFOW version{.dwOSVersionInfoSize = sizeof version};
  if (const auto ask = findFunction<LONG WINAPI(OSVERSIONINFOW*)>(L"ntdll.dll", "RtlGetVersion")) ask(&version);
  const auto wineVersion = findFunction<const char*()>(L"ntdll.dll", "wine_get_version");
  return "Windows " + std::to_string(version.dwMajorVersion) + "." + std::to_string(version.dwMinorVersion) + "." +
         std::to_string(version.dwBuildNumber) + " x86_64" +
         (wineVersion != nullptr ? std::string(" (Wine ") + wineVersion() + ")" : "");
}

std::string timeStamp() {
  SYSTEMTIME now{};
  GetLocalTime(&now);
  char text[40];
  std::snprintf(text, sizeof text, "%04d%02d%02d-%02d%02d%02d", now.wYear, now.wMonth, now.wDay, now.wHour, now.wMinute,
                now.wSecond);
  return text;
}

std::error_code makeNewDirectory(const std::string& path) {
  const std::wstring name = systemPath(path);
  return CreateDirectoryW(name.c_str(), nullptr) ? std::error_code() : lastError();
}

void syncToStorage(const std::string& path) {
  // The flag lets a folder be opened too.
  const OwnedHandle file(openFile(path, GENERIC_WRITE, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS));
  if (file.isValid()) FlushFileBuffers(file.get());
}

void becomeWatcherThread(const char* name) { nameThread(GetCurrentThread(), name); }

uint32_t readDeviceWord(const volatile uint32_t* word) { return *word; }

}  // namespace strata::platform
