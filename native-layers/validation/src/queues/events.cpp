#include "queues/events.h"

#include "modules/queues.h"
#include "queues/batch_buffers.h"
#include "queues/completion.h"
#include "report/scope.h"
#include "strata/modules/objects/tracked.h"
#include "strata/support/format.h"
#include "vk/names.h"

namespace strata::queues {
namespace {

using lifecycle::EventCommand;
using Signal = Event::Signal;

constexpr VkPipelineStageFlags2 kHostStage = VK_PIPELINE_STAGE_2_HOST_BIT;

std::string stagesText(VkPipelineStageFlags2 stages) {
  return flagsText<EnumId::VkPipelineStageFlagBits>(static_cast<VkPipelineStageFlags>(stages));
}

/// Runs under Progress's mutex, so it only collects what it finds.
class EventReplay {
 public:
  struct Finding {
    const char* id;
    const EventCommand* command;
    std::string text;
  };

  EventReplay(const lifecycle::Submitted& submitted, Point point) : submitted_(submitted), point_(point) {}

  void run(const Progress& progress, const EventCommand& command) {
    Event unknown{.signal = Signal::kUnknown};
    auto* note = objects::editNote<Event>(submitted_.call, command.event);
    Event& event = note != nullptr ? *note : unknown;
    const auto isElsewhere = [&](Point other) { return laneOf(other) != laneOf(point_) && progress.isPending(other); };
    // A semaphore may put the two in order.
    if ((isElsewhere(event.setter) || isElsewhere(event.resetter) || isElsewhere(event.waiter)) &&
        !progress.hasWaits(point_)) {
      findings.push_back(
          {idsOf(submitted_).eventOnOtherQueue, &command, "event is in use by pending work on another queue"});
      event = unknown;
    }
    if (command.isWait()) {
      event.waiter = point_;
      event.waiterIsForm2 = command.kind == EventCommand::Kind::kWait2;
      return event.waiterIsForm2 ? checkWait2(command, event) : checkWait(command, event);
    }
    if (command.kind == EventCommand::Kind::kReset) {
      event.resetter = point_;
      event.signal = Signal::kNone;
      return;
    }
    const Signal signal = command.kind == EventCommand::Kind::kSet ? Signal::kBySet : Signal::kBySet2;
    const bool repeats =
        event.signal == signal && event.stages == command.srcStages && event.dependency == command.dependency;
    // Setting it again does nothing, but the program may hold either command to be the one that counts.
    event.signal = event.signal == Signal::kNone || repeats ? signal : Signal::kUnknown;
    event.stages = command.srcStages;
    event.dependency = command.dependency;
    event.setter = point_;
  }

  std::vector<Finding> findings;

 private:
  void checkWait(const EventCommand& command, const Event& event) {
    if (command.index == 0) needed_ = 0;
    if (event.signal == Signal::kBySet2) {
      findings.push_back(
          {"VUID-vkCmdWaitEvents-pEvents-03847", &command,
           formatText("pEvents[{}] is set by vkCmdSetEvent2, so wait for it with vkCmdWaitEvents2", command.index)});
    }
    if (event.signal == Signal::kBySet2 || event.signal == Signal::kUnknown) needed_.reset();
    // One that no command has set is left to the host.
    if (needed_) *needed_ |= event.signal == Signal::kBySet ? event.stages : kHostStage;
    if (command.index + 1 != command.count || !needed_) return;
    if (command.srcStages == *needed_ || command.srcStages == (*needed_ | kHostStage)) return;
    findings.push_back({"VUID-vkCmdWaitEvents-srcStageMask-01158", &command,
                        formatText("srcStageMask ({}) must be {}: the stages at which the events are set, and the "
                                   "host's for any that no earlier command sets",
                                   stagesText(command.srcStages), stagesText(*needed_))});
  }

  void checkWait2(const EventCommand& command, const Event& event) {
    const auto fail = [&](const char* id, const char* text) {
      findings.push_back({id, &command, formatText("pEvents[{}] {}", command.index, text)});
    };
    const bool awaitsDevice = (command.srcStages & ~kHostStage) != 0;
    if (event.signal == Signal::kBySet) {
      fail("VUID-vkCmdWaitEvents2-pEvents-03837", "is set by vkCmdSetEvent, so wait for it with vkCmdWaitEvents");
    } else if (event.signal == Signal::kBySet2) {
      if (event.dependency == command.dependency || event.dependency == 0 || command.dependency == 0) return;
      fail("VUID-vkCmdWaitEvents2-pEvents-03838",
           "is set by a vkCmdSetEvent2 whose dependency info differs from the one given here");
    } else if (event.signal == Signal::kByHost && awaitsDevice) {
      fail("VUID-vkCmdWaitEvents2-pEvents-03839",
           "is set by vkSetEvent, so the source stage of its barriers must be the host's");
    } else if (event.signal == Signal::kNone && awaitsDevice && (command.srcStages & kHostStage) == 0) {
      fail("VUID-vkCmdWaitEvents2-pEvents-03841", "is not set by any earlier vkCmdSetEvent2");
    }
  }

  const lifecycle::Submitted& submitted_;
  const Point point_;
  /// The source stages that the events of the present vkCmdWaitEvents call for so far, if that is known.
  std::optional<VkPipelineStageFlags2> needed_;
};

void changeOnHost(const CallContext& call, VkEvent handle, Signal signal) {
  withProgress(call, [&](const Progress& progress) {
    auto* event = objects::editNote<Event>(call, handle);
    if (event == nullptr) return;
    const bool races = progress.isPending(event->setter) || progress.isPending(event->resetter);
    const bool setsAgain = signal == Signal::kByHost && event->signal != Signal::kNone && event->signal != signal;
    event->signal = races || setsAgain ? Signal::kUnknown : signal;
  });
}

}  // namespace

void submitEvents(const lifecycle::Submitted& submitted, std::span<const EventCommand> commands, Point point) {
  EventReplay replay(submitted, point);
  withProgress(submitted.call, [&](const Progress& progress) {
    for (const EventCommand& command : commands) replay.run(progress, command);
  });
  for (EventReplay::Finding& finding : replay.findings) {
    // It lets a wait differ from its signal.
    if (!report::mayJudge(submitted.call, finding.id, "VK_KHR_maintenance9")) continue;
    submitted.error(finding.id, finding.command->site, [&](messages::Message& message) {
      message.text = std::move(finding.text);
      message.objects.push_back({VK_OBJECT_TYPE_EVENT, handleValue(finding.command->event), "event"});
    });
  }
}

void forgetEvents(const CallContext& call, std::span<const EventCommand> commands) {
  withProgress(call, [&](const Progress&) {
    for (const EventCommand& command : commands) {
      if (auto* event = objects::findNote<Event>(call, command.event)) event->signal = Signal::kUnknown;
    }
  });
}

VkResult hooks::vkSetEvent(Call<PFN_vkSetEvent>& call, VkDevice device, VkEvent event) {
  changeOnHost(call, event, Signal::kByHost);
  return call.next(device, event);
}

VkResult hooks::vkResetEvent(Call<PFN_vkResetEvent>& call, VkDevice device, VkEvent event) {
  changeOnHost(call, event, Signal::kNone);
  return call.next(device, event);
}

VkResult hooks::vkGetEventStatus(Call<PFN_vkGetEventStatus>& call, VkDevice device, VkEvent event) {
  const VkResult result = call.next(device, event);
  // It shows that part of a batch has run, and which part is not kept.
  learnFrom(call, result == VK_EVENT_SET || result == VK_EVENT_RESET ? VK_SUCCESS : result, [&](Progress& progress) {
    const auto* note = objects::findNote<Event>(call, event);
    if (note != nullptr) progress.complete(result == VK_EVENT_SET ? note->setter : note->resetter, Evidence::kPresumed);
  });
  return result;
}

}  // namespace strata::queues
