#include "channel.h"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

namespace strata {
namespace {

constexpr int kOwnFailure = 125;

template <typename Transfer, typename Byte>
bool transferAll(Transfer transfer, int file, Byte* data, size_t size) {
  while (size > 0) {
    const ssize_t done = transfer(file, data, size);
    if (done < 0 && errno == EINTR) continue;
    if (done <= 0) return false;
    data += done;
    size -= static_cast<size_t>(done);
  }
  return true;
}

}  // namespace

std::span<const char> Request::take(size_t size) {
  if (size > bytes_.size() - offset_) fail("the request is cut short; is the build older than the testkit?");
  offset_ += size;
  return {bytes_.data() + offset_ - size, size};
}

uint64_t Request::word() {
  uint64_t value = 0;
  std::memcpy(&value, take(sizeof value).data(), sizeof value);
  return value;
}

std::span<const char> Request::bytes() { return take(word()); }

std::string Request::text() {
  const auto value = bytes();
  return {value.begin(), value.end()};
}

Reply& Reply::word(uint64_t value) {
  content_.append(reinterpret_cast<const char*>(&value), sizeof value);
  return *this;
}

Reply& Reply::bytes(std::span<const char> value) {
  word(value.size()).content_.append(value.data(), value.size());
  return *this;
}

Request Channel::receive() const {
  uint64_t size = 0;
  if (!transferAll(read, input, reinterpret_cast<char*>(&size), sizeof size)) return Request({});
  std::vector<char> bytes(size);
  if (!transferAll(read, input, bytes.data(), bytes.size())) return Request({});
  return Request(std::move(bytes));
}

void Channel::send(const Reply& reply) const {
  Reply frame;
  frame.bytes(reply.content());
  if (!transferAll(write, output, frame.content().data(), frame.content().size())) fail("cannot reply");
}

void fail(const char* what) {
  std::perror((std::string("vkstrata-test-worker: ") + what).c_str());
  _exit(kOwnFailure);
}

}  // namespace strata
