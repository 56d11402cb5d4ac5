#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <string_view>

namespace strata::platform {

/// A Unix socket if `path` is set, and else TCP.
struct Endpoint {
  std::string path;
  std::string host;
  uint16_t port = 0;
};

/// A stream to another process. Its methods throw `std::runtime_error` with the cause, and raise no signal.
class Connection {
 public:
  Connection() = default;
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection() { close(); }

  void open(const Endpoint& endpoint, int timeoutMs);
  void close();

  /// Returns how much the system took at once, which may be nothing.
  size_t send(std::string_view bytes);
  /// Appends what has arrived, if anything has.
  void receive(std::string& bytes);
  /// Until something arrives or, with `forSending`, until there is room. False if the time ran out.
  bool wait(bool forSending, int timeoutMs);

 private:
  void connect(int family, const void* address, size_t size, int timeoutMs);

  // The child of a fork closes it, whatever the parent's thread was doing.
  std::atomic<intptr_t> socket_ = -1;
};

/// Starts a thread that nobody waits for, and that takes none of the program's signals. False if it cannot.
bool startBackgroundThread(const char* name, void (*run)(void* argument), void* argument);

}  // namespace strata::platform
