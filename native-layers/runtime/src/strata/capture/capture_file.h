#pragma once

#include <string>
#include <string_view>

#include "platform/file.h"

namespace strata {

/// The process's capture file, behind a buffer. Not thread-safe. Its methods throw `std::system_error`.
class CaptureFile {
 public:
  /// `startUnixMs` is the wall-clock time at which the capture's clock reads 0.
  void open(const std::string& directory, uint64_t startUnixMs);
  bool isOpen() const { return file_.isOpen(); }

  void append(std::string_view record);
  void flush();
  /// Closes without writing what is buffered.
  void abandon();

 private:
  platform::OutputFile file_;
  std::string path_;
  std::string buffer_;
};

}  // namespace strata
