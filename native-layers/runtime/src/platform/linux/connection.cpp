#include "platform/connection.h"

#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <pthread.h>
#include <sys/un.h>
#include <unistd.h>

#include <csignal>
#include <memory>
#include <system_error>

namespace strata::platform {
namespace {

[[noreturn]] void fail(int error) { throw std::runtime_error(std::generic_category().message(error)); }

bool mayRetry() { return errno == EAGAIN || errno == EINTR; }

/// A host whose machine went away says nothing, and would otherwise be waited for during a quarter of an hour.
void tuneTcp(int socket) {
  constexpr int kOn = 1;
  constexpr int kIdleSeconds = 5;
  constexpr int kSilenceMs = 20'000;
  setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &kOn, sizeof kOn);
  setsockopt(socket, SOL_SOCKET, SO_KEEPALIVE, &kOn, sizeof kOn);
  setsockopt(socket, IPPROTO_TCP, TCP_KEEPIDLE, &kIdleSeconds, sizeof kIdleSeconds);
  setsockopt(socket, IPPROTO_TCP, TCP_KEEPINTVL, &kIdleSeconds, sizeof kIdleSeconds);
  setsockopt(socket, IPPROTO_TCP, TCP_USER_TIMEOUT, &kSilenceMs, sizeof kSilenceMs);
}

}  // namespace

void Connection::connect(int family, const void* address, size_t size, int timeoutMs) {
  close();
  const int made = socket(family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (made < 0) fail(errno);
  socket_ = made;
  if (family != AF_UNIX) tuneTcp(made);
  if (::connect(made, static_cast<const sockaddr*>(address), size) == 0) return;
  if (errno != EINPROGRESS) fail(errno);
  if (!wait(true, timeoutMs)) fail(ETIMEDOUT);
  int error = 0;
  socklen_t length = sizeof error;
  getsockopt(made, SOL_SOCKET, SO_ERROR, &error, &length);
  if (error != 0) fail(error);
}

void Connection::open(const Endpoint& endpoint, int timeoutMs) {
  if (!endpoint.path.empty()) {
    sockaddr_un address{.sun_family = AF_UNIX};
    if (endpoint.path.size() >= sizeof address.sun_path) fail(ENAMETOOLONG);
    endpoint.path.copy(address.sun_path, endpoint.path.size());
    return connect(AF_UNIX, &address, sizeof address, timeoutMs);
  }
  const addrinfo hints{.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  const int error = getaddrinfo(endpoint.host.c_str(), std::to_string(endpoint.port).c_str(), &hints, &found);
  if (error != 0) throw std::runtime_error(gai_strerror(error));
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(found, freeaddrinfo);
  for (const addrinfo* each = found; each != nullptr; each = each->ai_next) {
    try {
      return connect(each->ai_family, each->ai_addr, each->ai_addrlen, timeoutMs);
    } catch (const std::runtime_error&) {
      if (each->ai_next == nullptr) throw;
    }
  }
}

void Connection::close() {
  if (const intptr_t open = socket_.exchange(-1); open >= 0) ::close(static_cast<int>(open));
}

size_t Connection::send(std::string_view bytes) {
  const ssize_t sent = ::send(static_cast<int>(socket_), bytes.data(), bytes.size(), MSG_NOSIGNAL);
  if (sent < 0 && !mayRetry()) fail(errno);
  return sent < 0 ? 0 : sent;
}

void Connection::receive(std::string& bytes) {
  char piece[4096];
  const ssize_t received = recv(static_cast<int>(socket_), piece, sizeof piece, 0);
  if (received == 0) throw std::runtime_error("the connection was closed");
  if (received < 0 && !mayRetry()) fail(errno);
  if (received > 0) bytes.append(piece, received);
}

bool Connection::wait(bool forSending, int timeoutMs) {
  pollfd wanted{.fd = static_cast<int>(socket_), .events = static_cast<short>(POLLIN | (forSending ? POLLOUT : 0))};
  return poll(&wanted, 1, timeoutMs) > 0;
}

bool startBackgroundThread(const char* name, void (*run)(void*), void* argument) {
  struct Start {
    void (*run)(void*);
    void* argument;
  };
  const auto enter = [](void* given) -> void* {
    const Start start = *std::unique_ptr<Start>(static_cast<Start*>(given));
    start.run(start.argument);
    return nullptr;
  };
  auto start = std::make_unique<Start>(Start{run, argument});

  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  pthread_t thread{};
  const bool started = pthread_create(&thread, nullptr, enter, start.get()) == 0;
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  if (!started) return false;
  static_cast<void>(start.release());
  pthread_setname_np(thread, name);
  pthread_detach(thread);
  return true;
}

}  // namespace strata::platform
