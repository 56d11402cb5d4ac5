#include "strata/modules/messages/message.h"

#define XXH_INLINE_ALL
#define XXH_NO_LONG_LONG
#include <xxhash.h>

#include <algorithm>

#include "strata/modules/messages/callbacks.h"
#include "strata/modules/messages/log.h"
#include "strata/modules/messages/message_text.h"
#include "strata/modules/messages/open_labels.h"
#include "strata/modules/messages/repeats.h"
#include "strata/modules/messages/sites.h"

namespace strata::messages {
namespace {

void addObjectOnce(Message& message, Object object) {
  const auto same = [&](const Object& other) { return other.type == object.type && other.handle == object.handle; };
  if (std::none_of(message.objects.begin(), message.objects.end(), same)) message.objects.push_back(std::move(object));
}

void addContext(Message& message, const CallContext& call, Instance& instance) {
  if (const CommandBuffer* buffer = call.commandBufferIfAny()) {
    addObjectOnce(message, {VK_OBJECT_TYPE_COMMAND_BUFFER, handleValue(buffer->handle), "commandBuffer"});
  } else if (const Queue* queue = call.queueIfAny()) {
    addObjectOnce(message, {VK_OBJECT_TYPE_QUEUE, handleValue(queue->handle), "queue"});
  }
  for (Object& object : message.objects) {
    if (object.name.empty()) object.name = instance.state<names::ObjectNames>().find(object.type, object.handle);
  }
  if (message.labels) return;
  const std::vector<std::string_view> open = openLabels(call);
  message.labels.emplace(open.begin(), open.end());
}

/// A call on a handle that is not alive belongs to no instance, so any one logs and counts it.
Instance* instanceFor(const CallContext& call) {
  if (Instance* instance = call.instanceIfAny()) return instance;
  const std::vector<Instance*> all = liveObjects->instances.values();
  return all.empty() ? nullptr : all.front();
}

/// A finding whose message is written when it is first needed.
class Finding {
 public:
  Finding(CallContext& call, const Occurrence& occurrence, void* describer, void (*describe)(void*, Message&))
      : call_(call), occurrence_(occurrence), describer_(describer), describe_(describe) {}

  const Message& message() {
    if (message_) return *message_;
    Message& made = message_.emplace(Message{.severity = occurrence_.severity,
                                             .id = std::string(occurrence_.id),
                                             .command = call_.command(),
                                             .cost = occurrence_.cost});
    if (occurrence_.labels) made.labels.emplace(occurrence_.labels->begin(), occurrence_.labels->end());
    describe_(describer_, made);
    if (Instance* instance = instanceFor(call_)) addContext(made, call_, *instance);
    return made;
  }

  bool isUnderMutedLabel(const Settings& given) {
    if (given.mutedLabels.empty()) return false;
    if (occurrence_.labels) return anyIsMuted(given, *occurrence_.labels);
    // Only its message says whether it is about a command that was recorded earlier.
    const auto& labels = message().labels;
    return labels && anyIsMuted(given, std::vector<std::string_view>(labels->begin(), labels->end()));
  }

  /// Advice that is not shown still reaches the capture under its own labels, so that each cost falls where it arose.
  void addToGroup(Repeats& repeats) {
    std::string key(occurrence_.id);
    const auto extend = [&](const auto& labels) {
      for (const std::string_view label : labels) key.append(1, '\0').append(label);
    };
    occurrence_.labels ? extend(*occurrence_.labels) : extend(openLabels(call_));
    if (!repeats.joinGroup(key, occurrence_)) repeats.openGroup(std::move(key), message());
  }

 private:
  CallContext& call_;
  const Occurrence& occurrence_;
  void* describer_;
  void (*describe_)(void*, Message&);
  std::optional<Message> message_;
};

void show(CallContext& call, Instance* instance, const Message& message, std::string_view site, bool isLast) {
  const std::string text = formatMessage(message, site, isLast);
  captureMessage(message, site, 1, capture::frame());
  // The call that drew the message may well crash the driver.
  capture::flush();
  if (instance == nullptr) {
    // With the last instance went the settings and the callbacks.
    processServices().sayOnce((text + "\n").c_str());
    return;
  }

  const Log& log = instance->state<Log>();
  log.write(message.severity, text);
  bool vetoed = false;
  for (Instance* hearer : call.instanceIfAny() != nullptr ? std::vector{instance} : liveObjects->instances.values()) {
    vetoed |= hearer->state<Callbacks>().deliver(message, text, call.queueIfAny() != nullptr);
  }
  instance->state<Repeats>().noteShown(message, site, vetoed);
  if (vetoed) call.veto();
  log.breakIfAsked(message.severity);
}

bool reportFinding(std::string_view site, CallContext& call, const Occurrence& occurrence, void* describer,
                   void (*describe)(void*, Message&)) {
  if (occurrence.severity == Severity::error) call.noteError();
  Finding finding(call, occurrence, describer, describe);
  Instance* instance = instanceFor(call);
  if (instance == nullptr) {
    show(call, nullptr, finding.message(), site, false);
    return true;
  }
  if (finding.isUnderMutedLabel(settings(*instance))) return false;

  auto& repeats = instance->state<Repeats>();
  const Repeats::Verdict verdict = repeats.admit(occurrence, site);
  if (verdict.vetoes) call.veto();
  if (verdict.isGrouped) finding.addToGroup(repeats);
  if (verdict.isShown) show(call, instance, finding.message(), site, verdict.isLast);
  return true;
}

}  // namespace

uint32_t idNumber(std::string_view id) {
  constexpr uint32_t kSeedOfKhronos = 8;
  return XXH32(id.data(), id.size(), kSeedOfKhronos);
}

bool reportWith(CallContext& call, const Occurrence& occurrence, void* describer, void (*describe)(void*, Message&)) {
  return reportFinding({}, call, occurrence, describer, describe);
}

bool reportAt(std::string_view site, CallContext& call, const Occurrence& occurrence,
              std::function<void(Message&)> describe) {
  return reportFinding(site, call, occurrence, &describe, [](void* describer, Message& message) {
    (*static_cast<std::function<void(Message&)>*>(describer))(message);
  });
}

}  // namespace strata::messages
