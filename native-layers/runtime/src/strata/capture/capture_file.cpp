#include "strata/capture/capture_file.h"

#include "capture/format.h"
#include "strata/capture/framing.h"
#include "strata/support/text.h"

namespace strata {
namespace {

constexpr size_t kFlushBytes = size_t{256} << 10;

void throwIf(std::error_code error, const std::string& path) {
  if (error) throw std::system_error(error, "cannot write " + quote(path));
}

}  // namespace

void CaptureFile::open(const std::string& directory, const records::Process& process) {
  throwIf(platform::makeDirectories(directory), directory);
  const std::string stem = directory + "/" + std::string(process.program) + "-" + std::to_string(process.pid);
  // A process that replaced its program, or an old run with this ID, may have taken the name.
  std::error_code error = std::make_error_code(std::errc::file_exists);
  for (int attempt = 1; error == std::errc::file_exists; ++attempt) {
    path_ = stem + (attempt > 1 ? "-" + std::to_string(attempt) : "") + std::string(records::kFileExtension);
    error = file_.create(path_);
  }
  throwIf(error, path_);

  buffer_ = records::kMagic;
  append(encode(process));
  flush();
}

void CaptureFile::append(std::string_view record) {
  appendDelimited(buffer_, record);
  if (buffer_.size() >= kFlushBytes) flush();
}

void CaptureFile::flush() {
  throwIf(file_.write(buffer_), path_);
  buffer_.clear();
}

void CaptureFile::abandon() {
  file_.close();
  buffer_.clear();
}

}  // namespace strata
