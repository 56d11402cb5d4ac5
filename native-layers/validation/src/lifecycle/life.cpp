#include "lifecycle/life.h"

#include "strata/modules/objects/table.h"
#include "strata/modules/objects/tracked.h"
#include "strata/support/format.h"

namespace strata::lifecycle {

Life::Life(CommandBuffer& owner) : buffer(owner), uses(owner.state<Uses>()) {
  const auto& store = owner.device.state<objects::Store>();
  auto* pool = objects::findTracked(store, owner.pool);
  object = store.find(owner.handle);
  if (pool == nullptr || object == nullptr) return;
  pool_ = pool;
  poolFlags = pool->info.flags;
  usage = &object->notes.edit<Usage>();
  poolUsage = &pool->notes.edit<Usage>();
}

void Life::restart(const CallContext& call, Phase phase) {
  usage->change(call.command());
  poolRevision_ = poolUsage->revision();
  enter(phase);
  flags = 0;
  hasRarities = followsWait = false;
  events.clear();
  uses.clear();
  secondaries.clear();
  suspensions.clear();
  pass.contents = OpenPass::Contents::kEither;
}

void describeStale(const CallContext& call, const Use& use, std::string_view user, messages::Message& message) {
  using objects::Kind;
  const Kind kind = use.object->kind;
  const objects::KindFacts& facts = objects::factsOf(kind);
  messages::Object listed{facts.type, use.handle, "cause"};
  std::string fate;
  if (use.wasDestroyed()) {
    fate = kind == Kind::VkDeviceMemory || kind == Kind::VkCommandBuffer || kind == Kind::VkDescriptorSet ? "freed"
                                                                                                          : "destroyed";
    if (const auto departed = objects::storeOf(call).table(kind).findDeparted(use.handle)) {
      fate += formatText(" by {}", infoOf(departed->command).name);
      listed.name = departed->name;
    }
  } else {
    const Command cause = use.object->notes.edit<Usage>().changedBy();
    const char* verb = kind == Kind::VkCommandBuffer || kind == Kind::VkCommandPool ? "reset" : "updated";
    fate = cause == Command::vkCmdExecuteCommands
               ? "recorded into another primary, without VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT"
               : formatText("{} by {}", verb, infoOf(cause).name);
  }
  message.text += formatText("{} uses {} {:#x}, which has been {}", user, facts.name, use.handle, fate);
  message.objects.push_back(std::move(listed));
}

const char* whyNotExecutable(Life::Phase phase) {
  switch (phase) {
    case Life::Phase::kInitial:
      return "has not been recorded since it was allocated or reset";
    case Life::Phase::kRecording:
      return "is still recording. Call vkEndCommandBuffer first";
    case Life::Phase::kSpent:
      return "was begun with VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT and has been submitted. Record it again";
    case Life::Phase::kExecutable:
    case Life::Phase::kUnknown:
      break;
  }
  return nullptr;
}

}  // namespace strata::lifecycle
