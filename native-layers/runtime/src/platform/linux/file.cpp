#include "platform/file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstdio>

#include "platform/process.h"

namespace strata::platform {
namespace {

std::error_code lastError() { return {errno, std::generic_category()}; }

}  // namespace

std::error_code OutputFile::create(const std::string& path) {
  close();
  descriptor_ = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  return isOpen() ? std::error_code() : lastError();
}

std::error_code OutputFile::openToAppend(const std::string& path, bool emptyFirst) {
  close();
  descriptor_ = open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | (emptyFirst ? O_TRUNC : 0), 0666);
  return isOpen() ? std::error_code() : lastError();
}

std::error_code OutputFile::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return lastError();
    if (written > 0) bytes.remove_prefix(static_cast<size_t>(written));
  }
  return {};
}

void OutputFile::close() {
  if (isOpen()) ::close(descriptor_);
  descriptor_ = -1;
}

std::error_code readFile(const std::string& path, size_t maxBytes, std::string& content) {
  // Without O_NONBLOCK, a path that names a pipe would hang the program.
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor < 0) return lastError();
  std::error_code error;
  std::array<char, 4096> chunk{};
  while (!error) {
    const ssize_t count = read(descriptor, chunk.data(), chunk.size());
    if (count == 0) break;
    if (count < 0 && errno != EINTR) error = lastError();
    if (count > 0) content.append(chunk.data(), static_cast<size_t>(count));
    if (content.size() > maxBytes) error = std::make_error_code(std::errc::file_too_large);
  }
  close(descriptor);
  return error;
}

std::error_code makeDirectories(const std::string& path) {
  for (size_t end = 0; end != std::string::npos;) {
    end = path.find('/', end + 1);
    if (mkdir(path.substr(0, end).c_str(), 0777) != 0 && errno != EEXIST) return lastError();
  }
  return {};
}

std::error_code renameFile(const std::string& from, const std::string& to) {
  return std::rename(from.c_str(), to.c_str()) == 0 ? std::error_code() : lastError();
}

bool removeFile(const std::string& path) { return std::remove(path.c_str()) == 0; }

bool isDirectory(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && S_ISDIR(status.st_mode);
}

bool exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

std::string absolutePath(const std::string& path) {
  std::array<char, PATH_MAX> directory{};
  if (path.starts_with('/') || getcwd(directory.data(), directory.size()) == nullptr) return path;
  return std::string(directory.data()) + "/" + path;
}

std::string userSettingsFile() {
  const std::string dataHome = environmentVariable("XDG_DATA_HOME");
  return (dataHome.empty() ? environmentVariable("HOME") + "/.local/share" : dataHome) +
         "/vulkan/settings.d/vk_layer_settings.txt";
}

}  // namespace strata::platform
