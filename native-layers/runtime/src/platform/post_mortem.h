#pragma once

#include <cstdint>
#include <string>
#include <system_error>

/// What it takes to watch a device, and to leave a report that outlives the machine's crash.
namespace strata::platform {

/// Such as "Linux 6.1.0 x86_64".
std::string systemName();
/// The local time, for a file's name: "20250131-235959".
std::string timeStamp();

/// Fails with `std::errc::file_exists` if anything has that name.
std::error_code makeNewDirectory(const std::string& path);
/// Returns once the storage device has the file or folder.
void syncToStorage(const std::string& path);

/// Names the calling thread, and keeps the program's signals away from it.
void becomeWatcherThread(const char* name);

/// Reads mapped memory that a device may be writing. A race detector does not see the read.
uint32_t readDeviceWord(const volatile uint32_t* word);

}  // namespace strata::platform
