#include "platform/process.h"

#include <cstdio>
#include <memory>

#include "platform/windows/system.h"

namespace strata::platform {
namespace {

/// A program with a window often has no streams, and its developer looks in the debugger's output instead.
void writeToStream(DWORD stream, const std::string& text) {
  const HANDLE handle = GetStdHandle(stream);
  const std::wstring wide = toWide(text);
  DWORD ignored = 0;
  // A console would read bytes in its own code page.
  const bool wasWritten = GetConsoleMode(handle, &ignored)
                              ? WriteConsoleW(handle, wide.data(), wide.size(), &ignored, nullptr) != 0
                              : GetFileType(handle) != FILE_TYPE_UNKNOWN && !writeAll(handle, text);
  if (!wasWritten || IsDebuggerPresent()) OutputDebugStringW(wide.c_str());
}

}  // namespace

uint32_t processId() { return GetCurrentProcessId(); }

std::string programName() {
  const std::wstring name = fileName(modulePath(nullptr));
  return toUtf8(name.substr(0, name.rfind(L'.')));
}

// Whoever elevates a program has its rights.
bool isPrivileged() { return false; }

std::vector<std::pair<std::string, std::string>> environment() {
  const std::unique_ptr<wchar_t, decltype(&FreeEnvironmentStringsW)> block(GetEnvironmentStringsW(),
                                                                           FreeEnvironmentStringsW);
  std::vector<std::pair<std::string, std::string>> variables;
  for (const wchar_t* entry = block.get(); entry != nullptr && *entry != 0; entry += wcslen(entry) + 1) {
    const std::string text = toUtf8(entry);
    // Entries that start with the sign hold each drive's working folder.
    const size_t equals = text.find('=');
    if (equals == 0 || equals == std::string::npos) continue;
    // Letter case means nothing in a name here.
    std::string name = text.substr(0, equals);
    for (char& letter : name) letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
    variables.emplace_back(name, text.substr(equals + 1));
  }
  return variables;
}

std::string environmentVariable(const char* name) {
  const std::wstring wanted = toWide(name);
  return toUtf8(
      fetchText([&](wchar_t* text, DWORD size) { return GetEnvironmentVariableW(wanted.c_str(), text, size); }));
}

uint64_t monotonicNs() {
  constexpr uint64_t kSecond = 1'000'000'000;
  LARGE_INTEGER counter{};
  LARGE_INTEGER frequency{};
  QueryPerformanceCounter(&counter);
  QueryPerformanceFrequency(&frequency);
  const uint64_t ticks = counter.QuadPart;
  const uint64_t perSecond = frequency.QuadPart;
  // In two parts, as the product would overflow half an hour after the machine starts.
  return ticks / perSecond * kSecond + ticks % perSecond * kSecond / perSecond;
}

uint64_t unixMs() {
  constexpr uint64_t kTicksPerMs = 10'000;
  constexpr uint64_t kMsFrom1601To1970 = 11'644'473'600'000;
  FILETIME now{};
  GetSystemTimeAsFileTime(&now);
  return (uint64_t{now.dwHighDateTime} << 32 | now.dwLowDateTime) / kTicksPerMs - kMsFrom1601To1970;
}

void writeToStderr(const std::string& text) { writeToStream(STD_ERROR_HANDLE, text); }

void writeToStdout(const std::string& text) {
  // This empties the program's buffer only if it shares our C runtime.
  std::fflush(stdout);
  writeToStream(STD_OUTPUT_HANDLE, text);
}

uint64_t threadId() { return GetCurrentThreadId(); }

std::string threadName(uint64_t id) {
  const auto ask = findFunction<HRESULT WINAPI(HANDLE, wchar_t**)>(L"kernelbase.dll", "GetThreadDescription");
  const OwnedHandle thread(OpenThread(THREAD_QUERY_LIMITED_INFORMATION, FALSE, static_cast<DWORD>(id)));
  wchar_t* name = nullptr;
  if (ask == nullptr || !thread.isValid() || FAILED(ask(thread.get(), &name))) return {};
  const std::unique_ptr<wchar_t, decltype(&LocalFree)> owner(name, LocalFree);
  return toUtf8(name);
}

void breakIntoDebugger() { DebugBreak(); }

void onFork(void (*)(), void (*)(), void (*)()) {}

void rethrowIfThreadIsCancelled() {}

}  // namespace strata::platform
