#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <system_error>

namespace strata::platform {

/// An unbuffered file: what `write` accepted survives the death of the process.
class OutputFile {
 public:
  OutputFile() = default;
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile() { close(); }

  /// Fails with `std::errc::file_exists` rather than overwrite.
  std::error_code create(const std::string& path);
  /// Each write goes to the end, so several writers can share the file.
  std::error_code openToAppend(const std::string& path, bool emptyFirst);
  std::error_code write(std::string_view bytes) const;
  void close();
  bool isOpen() const { return descriptor_ >= 0; }

 private:
  int descriptor_ = -1;
};

/// Fails with `std::errc::file_too_large` past `maxBytes`.
std::error_code readFile(const std::string& path, size_t maxBytes, std::string& content);
std::error_code makeDirectories(const std::string& path);
/// Replaces `to`, if there is one.
std::error_code renameFile(const std::string& from, const std::string& to);
/// False if there was no such file, or it cannot be removed.
bool removeFile(const std::string& path);
bool isDirectory(const std::string& path);
bool exists(const std::string& path);
/// So that a path still holds after the program changes its working folder.
std::string absolutePath(const std::string& path);
/// Where Vulkan Configurator keeps the user's vk_layer_settings.txt. There may be no such file.
std::string userSettingsFile();

}  // namespace strata::platform
