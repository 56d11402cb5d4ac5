#pragma once

#include <string>
#include <string_view>

#include "capture/process.h"
#include "platform/file.h"

namespace strata {

/// The process's capture file, behind a buffer. Not thread-safe. Its methods throw `std::system_error`.
class CaptureFile {
 public:
  void open(const std::string& directory, const records::Process& process);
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
