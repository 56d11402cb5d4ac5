#include "strata/modules/messages/message.h"

#define XXH_INLINE_ALL
#define XXH_NO_LONG_LONG
#include <xxhash.h>

#include <algorithm>

#include "strata/modules/messages/callbacks.h"
#include "strata/modules/messages/log.h"
#include "strata/modules/messages/message_text.h"
#include "strata/modules/messages/repeats.h"

namespace strata::messages {
namespace {

std::vector<std::string> openLabels(const CallContext& call) {
  labels::LabelStack recorded;
  std::vector<std::string_view> open;
  if (CommandBuffer* buffer = call.commandBufferIfAny()) {
    const auto& log = buffer->state<labels::LabelLog>();
    log.replay(recorded, 0, log.position());
    recorded.appendTo(open);
  } else if (Queue* queue = call.queueIfAny()) {
    queue->state<labels::QueueLabels>().own.appendTo(open);
    queue->state<labels::QueueLabels>().carried.appendTo(open);
  }
  return {open.begin(), open.end()};
}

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
  if (!message.labels) message.labels = openLabels(call);
}

/// A call on a handle that is not alive belongs to no instance, and any will do.
Instance* instanceFor(const CallContext& call) {
  if (Instance* instance = call.instanceIfAny()) return instance;
  const std::vector<Instance*> all = liveObjects->instances.values();
  return all.empty() ? nullptr : all.front();
}

}  // namespace

uint32_t idNumber(std::string_view id) {
  constexpr uint32_t kSeedOfKhronos = 8;
  return XXH32(id.data(), id.size(), kSeedOfKhronos);
}

void reportWith(CallContext& call, Severity severity, std::string_view id, void* describer,
                void (*describe)(void*, Message&)) {
  if (severity == Severity::error) call.noteError();
  Instance* instance = instanceFor(call);
  auto* repeats = instance != nullptr ? &instance->state<Repeats>() : nullptr;
  const auto verdict = repeats != nullptr ? repeats->admit(id) : Repeats::Verdict::show;
  if (verdict == Repeats::Verdict::hideAndVeto) call.veto();
  if (verdict == Repeats::Verdict::hide || verdict == Repeats::Verdict::hideAndVeto) return;

  Message message{.severity = severity, .id = std::string(id), .command = call.command()};
  describe(describer, message);
  if (instance != nullptr) addContext(message, call, *instance);
  const std::string text = formatMessage(message, verdict == Repeats::Verdict::showAsLast);
  captureMessage(message, 1, capture::frame());
  if (instance == nullptr) {
    // With the last instance went the settings and the callbacks.
    processServices().sayOnce((text + "\n").c_str());
    return;
  }

  const Log& log = instance->state<Log>();
  log.write(severity, text);
  const bool vetoed = instance->state<Callbacks>().deliver(message, text, call.queueIfAny() != nullptr);
  repeats->noteShown(message, vetoed);
  if (vetoed) call.veto();
  log.breakIfAsked(severity);
}

}  // namespace strata::messages
