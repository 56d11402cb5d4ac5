#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

// The wire format of packages/testkit/src/worker/wire.ts: 64-bit words, and byte strings that follow their length.
namespace strata {

class Request {
 public:
  explicit Request(std::vector<char> bytes) : bytes_(std::move(bytes)) {}

  /// True if the other end is closed.
  [[nodiscard]] bool empty() const { return bytes_.empty(); }
  uint64_t word();
  std::span<const char> bytes();
  std::string text();

 private:
  std::span<const char> take(size_t size);

  std::vector<char> bytes_;
  size_t offset_ = 0;
};

class Reply {
 public:
  Reply& word(uint64_t value);
  Reply& bytes(std::span<const char> value);
  [[nodiscard]] const std::string& content() const { return content_; }

 private:
  std::string content_;
};

struct Channel {
  int input = -1;
  int output = -1;

  [[nodiscard]] Request receive() const;
  void send(const Reply& reply) const;
};

/// Ends the process over a fault of its own, with the text of `errno`.
[[noreturn]] void fail(const char* what);

}  // namespace strata
