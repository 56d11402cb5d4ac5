#include "platform/file.h"

#include <array>

#include "platform/windows/system.h"

namespace strata::platform {
namespace {

DWORD attributesOf(const std::string& path) { return GetFileAttributesW(systemPath(path).c_str()); }

bool isElevated() {
  HANDLE opened = nullptr;
  if (!OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &opened)) return false;
  const OwnedHandle token(opened);
  TOKEN_ELEVATION elevation{};
  DWORD size = 0;
  return GetTokenInformation(token.get(), TokenElevation, &elevation, sizeof elevation, &size) &&
         elevation.TokenIsElevated != 0;
}

/// Each value's name is a path, and a zero turns it on.
std::string registeredSettingsFile(HKEY hive) {
  constexpr DWORD kLongestName = 16384;
  std::wstring name(kLongestName, L'\0');
  HKEY key = nullptr;
  if (RegOpenKeyExW(hive, LR"(Software\Khronos\Vulkan\Settings)", 0, KEY_QUERY_VALUE, &key) != ERROR_SUCCESS) return {};
  std::string found;
  for (DWORD index = 0; found.empty(); ++index) {
    DWORD length = kLongestName;
    DWORD type = REG_NONE;
    DWORD value = 1;
    DWORD size = sizeof value;
    const LSTATUS status =
        RegEnumValueW(key, index, name.data(), &length, nullptr, &type, reinterpret_cast<BYTE*>(&value), &size);
    if (status == ERROR_MORE_DATA) continue;
    if (status != ERROR_SUCCESS) break;
    const std::string path = toUtf8({name.data(), length});
    if (type == REG_DWORD && value == 0 && exists(path) && !isDirectory(path)) found = path;
  }
  RegCloseKey(key);
  return found;
}

}  // namespace

// Only 32 bits of a handle are significant, and the invalid one is -1.
std::error_code OutputFile::create(const std::string& path) {
  close();
  descriptor_ = HandleToLong(openFile(path, GENERIC_WRITE, CREATE_NEW));
  return isOpen() ? std::error_code() : lastError();
}

std::error_code OutputFile::openToAppend(const std::string& path, bool emptyFirst) {
  close();
  descriptor_ = HandleToLong(openFile(path, FILE_APPEND_DATA, emptyFirst ? CREATE_ALWAYS : OPEN_ALWAYS));
  return isOpen() ? std::error_code() : lastError();
}

std::error_code OutputFile::write(std::string_view bytes) const { return writeAll(LongToHandle(descriptor_), bytes); }

void OutputFile::close() {
  if (isOpen()) CloseHandle(LongToHandle(descriptor_));
  descriptor_ = -1;
}

std::error_code readFile(const std::string& path, size_t maxBytes, std::string& content) {
  if (isDirectory(path)) return std::make_error_code(std::errc::is_a_directory);
  const OwnedHandle file(openFile(path, GENERIC_READ, OPEN_EXISTING));
  if (!file.isValid()) return lastError();
  // Reading a pipe or the console would hang the program. NUL is one of these too, and stands for an empty file.
  if (GetFileType(file.get()) != FILE_TYPE_DISK) return {};
  std::array<char, 4096> chunk{};
  for (;;) {
    DWORD count = 0;
    if (!ReadFile(file.get(), chunk.data(), chunk.size(), &count, nullptr)) return lastError();
    if (count == 0) return {};
    content.append(chunk.data(), count);
    if (content.size() > maxBytes) return std::make_error_code(std::errc::file_too_large);
  }
}

std::error_code makeDirectories(const std::string& path) {
  if (isDirectory(path)) return {};
  const std::wstring name = systemPath(path);
  const auto make = [&] { return CreateDirectoryW(name.c_str(), nullptr) || GetLastError() == ERROR_ALREADY_EXISTS; };
  if (make()) return {};
  const std::error_code error = lastError();
  const size_t parentEnd = name.find_last_of(L'\\', name.find_last_not_of(L'\\'));
  if (error.value() != ERROR_PATH_NOT_FOUND || parentEnd >= name.size() - 1) return error;
  if (const std::error_code above = makeDirectories(toUtf8(name.substr(0, parentEnd + 1)))) return above;
  return make() ? std::error_code() : lastError();
}

std::error_code renameFile(const std::string& from, const std::string& to) {
  const std::wstring source = systemPath(from);
  const std::wstring target = systemPath(to);
  const DWORD flags = MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH;
  return MoveFileExW(source.c_str(), target.c_str(), flags) ? std::error_code() : lastError();
}

bool removeFile(const std::string& path) { return DeleteFileW(systemPath(path).c_str()); }

bool isDirectory(const std::string& path) {
  const DWORD attributes = attributesOf(path);
  return attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
}

bool exists(const std::string& path) { return attributesOf(path) != INVALID_FILE_ATTRIBUTES; }

std::string absolutePath(const std::string& path) {
  const std::wstring full = systemPath(path);
  return full.empty() ? path : toUtf8(full);
}

std::string userSettingsFile() {
  const std::string ofMachine = registeredSettingsFile(HKEY_LOCAL_MACHINE);
  // Settings name files to write, so an administrator's program must not take them from where any program can write.
  return !ofMachine.empty() || isElevated() ? ofMachine : registeredSettingsFile(HKEY_CURRENT_USER);
}

}  // namespace strata::platform
