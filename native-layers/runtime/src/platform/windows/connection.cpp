#include "platform/connection.h"

#include "platform/windows/system.h"

// These need windows.h before them, and the last needs the first.
#include <winsock2.h>
#include <ws2tcpip.h>

#include <afunix.h>
#include <mstcpip.h>

#include <algorithm>
#include <climits>
#include <memory>
#include <stdexcept>

namespace strata::platform {
namespace {

[[noreturn]] void fail(int error) { throw std::runtime_error(systemError(error).message()); }

void failUnlessBusy() {
  if (const int error = WSAGetLastError(); error != WSAEWOULDBLOCK) fail(error);
}

/// Winsock counts its users, so this leaves the program's own use of it alone.
void startWinsock() {
  static const int error = [] {
    WSADATA ignored;
    return WSAStartup(MAKEWORD(2, 2), &ignored);
  }();
  if (error != 0) fail(error);
}

/// A host whose machine went away says nothing, and would otherwise be waited for during two hours.
void tuneTcp(SOCKET socket) {
  constexpr BOOL kOn = TRUE;
  setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, reinterpret_cast<const char*>(&kOn), sizeof kOn);
  tcp_keepalive probes{.onoff = 1, .keepalivetime = 5000, .keepaliveinterval = 1500};
  DWORD ignored = 0;
  WSAIoctl(socket, SIO_KEEPALIVE_VALS, &probes, sizeof probes, nullptr, 0, &ignored, nullptr, nullptr);
}

}  // namespace

void Connection::connect(int family, const void* address, size_t size, int timeoutMs) {
  close();
  const SOCKET made = WSASocketW(family, SOCK_STREAM, 0, nullptr, 0, WSA_FLAG_OVERLAPPED | WSA_FLAG_NO_HANDLE_INHERIT);
  if (made == INVALID_SOCKET) fail(WSAGetLastError());
  socket_ = static_cast<intptr_t>(made);
  u_long neverBlocks = 1;
  if (ioctlsocket(made, FIONBIO, &neverBlocks) != 0) fail(WSAGetLastError());
  if (family != AF_UNIX) tuneTcp(made);
  if (::connect(made, static_cast<const sockaddr*>(address), static_cast<int>(size)) == 0) return;
  failUnlessBusy();
  if (!wait(true, timeoutMs)) fail(WSAETIMEDOUT);
  int error = 0;
  int length = sizeof error;
  getsockopt(made, SOL_SOCKET, SO_ERROR, reinterpret_cast<char*>(&error), &length);
  if (error != 0) fail(error);
}

void Connection::open(const Endpoint& endpoint, int timeoutMs) {
  startWinsock();
  if (!endpoint.path.empty()) {
    sockaddr_un address{.sun_family = AF_UNIX};
    if (endpoint.path.size() >= sizeof address.sun_path) fail(WSAENAMETOOLONG);
    endpoint.path.copy(address.sun_path, endpoint.path.size());
    return connect(AF_UNIX, &address, sizeof address, timeoutMs);
  }
  const ADDRINFOW hints{.ai_socktype = SOCK_STREAM};
  ADDRINFOW* found = nullptr;
  const int error = GetAddrInfoW(toWide(endpoint.host).c_str(), std::to_wstring(endpoint.port).c_str(), &hints, &found);
  if (error != 0) fail(error);
  const std::unique_ptr<ADDRINFOW, decltype(&FreeAddrInfoW)> owner(found, FreeAddrInfoW);
  for (const ADDRINFOW* each = found; each != nullptr; each = each->ai_next) {
    try {
      return connect(each->ai_family, each->ai_addr, each->ai_addrlen, timeoutMs);
    } catch (const std::runtime_error&) {
      if (each->ai_next == nullptr) throw;
    }
  }
}

void Connection::close() {
  if (const intptr_t open = socket_.exchange(-1); open >= 0) closesocket(open);
}

size_t Connection::send(std::string_view bytes) {
  const int sent = ::send(socket_, bytes.data(), static_cast<int>(std::min<size_t>(bytes.size(), INT_MAX)), 0);
  if (sent < 0) failUnlessBusy();
  return std::max(sent, 0);
}

void Connection::receive(std::string& bytes) {
  char piece[4096];
  const int received = recv(socket_, piece, sizeof piece, 0);
  if (received == 0) throw std::runtime_error("the connection was closed");
  if (received < 0) failUnlessBusy();
  if (received > 0) bytes.append(piece, received);
}

// Older versions of WSAPoll do not report a refused connection.
bool Connection::wait(bool forSending, int timeoutMs) {
  fd_set readable{.fd_count = 1, .fd_array = {static_cast<SOCKET>(socket_)}};
  fd_set writable = readable;
  fd_set failed = readable;
  timeval limit{.tv_sec = timeoutMs / 1000, .tv_usec = timeoutMs % 1000 * 1000};
  // After an error, the next call on the socket says what is wrong.
  return select(0, &readable, forSending ? &writable : nullptr, &failed, &limit) != 0;
}

bool startBackgroundThread(const char* name, void (*run)(void*), void* argument) {
  using Start = std::pair<void (*)(void*), void*>;
  const auto enter = [](void* given) -> DWORD {
    const Start start = *std::unique_ptr<Start>(static_cast<Start*>(given));
    start.first(start.second);
    return 0;
  };
  auto start = std::make_unique<Start>(run, argument);
  const OwnedHandle thread(CreateThread(nullptr, 0, enter, start.get(), 0, nullptr));
  if (!thread.isValid()) return false;
  static_cast<void>(start.release());
  nameThread(thread.get(), name);
  return true;
}

}  // namespace strata::platform
