#include "habits.h"

#include "hooks.h"
#include "recording.h"
#include "strata/support/format.h"

namespace strata::practice {
namespace {

/// By `Habit`.
constexpr const rules::Advice* kHabitAdvice[] = {&advice::kIdleEveryFrame, &advice::kQueryWaitEveryFrame,
                                                 &advice::kPipelineEveryFrame, &advice::kAllocationEveryFrame};

/// State of a device.
struct Habits {
  struct Run {
    uint64_t lastFrame = 0;
    int64_t length = 0;
  };

  std::mutex mutex;
  std::array<Run, std::size(kHabitAdvice)> frames;
  Run smallSubmissions;
};

}  // namespace

void noteHabit(CallContext& call, Habit habit) {
  auto& habits = call.device().state<Habits>();
  std::unique_lock lock(habits.mutex);
  const uint64_t frame = capture::frame();
  Habits::Run& run = habits.frames[static_cast<size_t>(habit)];
  if (run.length > 0 && run.lastFrame == frame) return;
  run = {frame, run.lastFrame + 1 == frame ? run.length + 1 : 1};
  const int64_t length = run.length;
  lock.unlock();
  if (length < settings(call).habitLength) return;
  rules::advise(call, *kHabitAdvice[static_cast<size_t>(habit)], {}, [&](messages::Message& message) {
    message.text = formatText("this has happened in each of the last {} frames", length);
  });
}

void noteSubmission(CallContext& call, uint64_t work) {
  const Settings& given = settings(call);
  if (work > static_cast<uint64_t>(given.smallCommandBufferWork)) return;
  auto& habits = call.device().state<Habits>();
  std::unique_lock lock(habits.mutex);
  const uint64_t frame = capture::frame();
  if (std::exchange(habits.smallSubmissions.lastFrame, frame) != frame) habits.smallSubmissions.length = 0;
  if (!reaches(call, habits.smallSubmissions.length, given.smallSubmissions)) return;
  lock.unlock();
  rules::advise(call, advice::kSmallSubmissions, {}, [&](messages::Message& message) {
    message.text = formatText("{} submissions in this frame have at most {} draws, dispatches and transfers each",
                              given.smallSubmissions, given.smallCommandBufferWork);
  });
}

}  // namespace strata::practice
