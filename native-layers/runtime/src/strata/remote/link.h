#pragma once

#include <atomic>

#include "capture/process.h"
#include "capture/to_program.h"
#include "platform/connection.h"
#include "strata/remote/outbox.h"
#include "strata/remote/request.h"

namespace strata::remote {

/// Carries a process's capture to a host, and the host's requests to the layers. All of that happens on a thread of its
/// own, which runs as long as the process does, so a link is never destroyed.
class Link {
 public:
  /// Throws if the address is no address, or no thread can be started.
  static Link* start(const Destination& destination, const records::Process& process, RequestHandler handler);

  Outbox& outbox() { return outbox_; }
  /// At exit: gives the host a short while, in all, to take what is left, and says what it did not get.
  void finish();
  /// In the child of a fork, which has no such thread.
  void abandon() { connection_.close(); }

 private:
  Link(const Destination& destination, platform::Endpoint endpoint, RequestHandler handler);

  void run();
  void converse();
  void takeMessages();
  void take(const records::ToProgram& message);
  void queueNextBatch();

  const std::string name_;
  const platform::Endpoint endpoint_;
  const RequestHandler handler_;
  std::string greeting_;
  Outbox outbox_;
  platform::Connection connection_;
  std::atomic<uint64_t> failures_ = 0;
  std::atomic<uint64_t> exitDeadlineNs_ = 0;
  std::atomic<bool> gaveUp_ = false;

  // Those of the present connection.
  std::string incoming_;
  std::string outgoing_;
  /// The last batch that was sent. Unset until the host has said which it has.
  std::optional<uint64_t> sent_;
};

}  // namespace strata::remote
