#include "strata/remote/link.h"

#include <algorithm>
#include <thread>

#include "capture/format.h"
#include "capture/to_host.h"
#include "platform/process.h"
#include "strata/capture/framing.h"
#include "strata/remote/endpoint.h"
#include "strata/support/format.h"
#include "strata/support/text.h"
#include "strata/support/warning.h"

namespace strata::remote {
namespace {

/// Nothing wakes the thread, so that writing a record makes no system call. It looks this often.
constexpr int kTickMs = 20;
constexpr int kConnectTimeoutMs = 3000;
constexpr uint64_t kMostTicksBetweenTries = 50;
constexpr uint64_t kExitWaitNs = 2'000'000'000;

void sleepMs(int milliseconds) { std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds)); }

struct Refusal {
  std::string reason;
};

Answer unanswered(HostAction action) {
  switch (action) {
    case HostAction::profile:
      return {false, "The profile layer is not on in this program."};
    case HostAction::dump:
      return {false, "The flight recorder is not on in this program."};
    case HostAction::mute:
      return {false, "No layer in this program reports findings."};
  }
  return {false, "This program's layers are too old for that request."};
}

}  // namespace

Link::Link(const Destination& destination, platform::Endpoint endpoint, RequestHandler handler)
    : name_(quote(destination.address)),
      endpoint_(std::move(endpoint)),
      handler_(handler),
      outbox_(destination.bufferBytes) {}

Link* Link::start(const Destination& destination, const records::Process& process, RequestHandler handler) {
  std::optional<platform::Endpoint> endpoint = parseEndpoint(destination.address);
  if (!endpoint) {
    throw std::runtime_error(quote(destination.address) +
                             " is no address. Set remote to HOST:PORT, [IPV6]:PORT, PORT or unix:PATH");
  }
  auto* link = new Link(destination, std::move(*endpoint), handler);
  const uint64_t run = platform::monotonicNs() ^ (uint64_t{process.pid} << 40);
  link->greeting_ = records::kRemoteMagic;
  appendDelimited(link->greeting_, encode(records::ToHost{.hello = records::Hello{destination.token, run, process}}));
  if (platform::startBackgroundThread(
          "vkstrata-remote", [](void* self) { static_cast<Link*>(self)->run(); }, link)) {
    return link;
  }
  delete link;
  throw std::runtime_error("no thread can be started");
}

void Link::run() {
  for (uint64_t ticks = 1;; ticks = std::min(ticks * 2, kMostTicksBetweenTries)) {
    try {
      converse();
    } catch (const Refusal& refusal) {
      warnOnceForAllLayers(formatText("the host {} refuses this program: {}", name_, quote(refusal.reason)));
      ticks = kMostTicksBetweenTries;
    } catch (const std::exception& error) {
      if (failures_ == 0) {
        warnOnceForAllLayers(
            formatText("cannot reach the host {} ({}). The program carries on, and keeps trying", name_, error.what()));
      }
    }
    connection_.close();
    if (sent_) ticks = 1;
    ++failures_;
    for (uint64_t tick = 0; tick < ticks && (tick == 0 || exitDeadlineNs_ == 0); ++tick) sleepMs(kTickMs);
  }
}

void Link::converse() {
  sent_.reset();
  incoming_.clear();
  outgoing_ = greeting_;
  connection_.open(endpoint_, kConnectTimeoutMs);
  for (;;) {
    if (outgoing_.empty() && sent_) queueNextBatch();
    // A host that asks without ever listening must not make the replies pile up.
    if (outgoing_.size() > 2 * records::kMaxRecordBytes) throw std::runtime_error("it reads no replies");
    if (!connection_.wait(!outgoing_.empty(), kTickMs)) continue;
    connection_.receive(incoming_);
    takeMessages();
    if (!outgoing_.empty()) outgoing_.erase(0, connection_.send(outgoing_));
  }
}

void Link::queueNextBatch() {
  const uint64_t next = outbox_.copyNext(*sent_, outgoing_, [](std::string& bytes, uint64_t number, uint64_t size) {
    appendDelimited(bytes, encode(records::ToHost{.batch = records::Batch{number, size}}));
  });
  if (next != 0) sent_ = next;
}

void Link::takeMessages() {
  for (;;) {
    const char* at = incoming_.data();
    const char* const end = at + incoming_.size();
    const auto isLastOfLength = [](char byte) { return (byte & 0x80) == 0; };
    if (incoming_.size() < protozero::max_varint_length && std::none_of(at, end, isLastOfLength)) return;
    const uint64_t size = protozero::decode_varint(&at, end);
    if (size > records::kMaxRemoteMessageBytes) throw std::runtime_error("it is no vkstrata host");
    if (size > static_cast<uint64_t>(end - at)) return;
    records::ToProgram message;
    decode({at, size}, message);
    take(message);
    incoming_.erase(0, at + size - incoming_.data());
  }
}

void Link::take(const records::ToProgram& message) {
  if (message.refusal) throw Refusal{std::string(*message.refusal)};
  if (message.stored) {
    outbox_.confirm(*message.stored);
    if (!sent_) sent_ = 0;
  }
  if (message.request && sent_) {
    Answer answer = unanswered(message.request->action);
    handler_(*message.request, answer);
    const records::Reply reply{message.request->id, answer.done,
                               std::string_view(answer.text).substr(0, records::kMaxRemoteMessageBytes / 2)};
    appendDelimited(outgoing_, encode(records::ToHost{.reply = reply}));
  }
}

void Link::finish() {
  uint64_t unset = 0;
  exitDeadlineNs_.compare_exchange_strong(unset, platform::monotonicNs() + kExitWaitNs);
  outbox_.closeGap();
  // The try that is under way may have begun before the host was back.
  const uint64_t lastTry = failures_ + 2;
  while (!gaveUp_ && outbox_.unconfirmedRecords() > 0) {
    if (failures_ >= lastTry || platform::monotonicNs() > exitDeadlineNs_) {
      gaveUp_ = true;
      warnOnceForAllLayers(formatText("the host {} has not confirmed the last {} records of the capture", name_,
                                      outbox_.unconfirmedRecords()));
    }
    sleepMs(1);
  }
}

}  // namespace strata::remote
