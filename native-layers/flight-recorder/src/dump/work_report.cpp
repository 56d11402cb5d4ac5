#include "dump/work_report.h"

#include "dump/evidence.h"
#include "dump/parameters.h"

namespace strata::recorder {
namespace {

using records::Progress;

/// Returns whether the command changed them.
bool followLabels(labels::LabelStack& open, const Entry& entry) {
  if (const auto* begin = entry.parametersOf<params::vkCmdBeginDebugUtilsLabelEXT>()) {
    open.push(begin->pLabelInfo != nullptr ? textOf(begin->pLabelInfo->pLabelName) : "");
  } else if (const auto* marker = entry.parametersOf<params::vkCmdDebugMarkerBeginEXT>()) {
    open.push(marker->pMarkerInfo != nullptr ? textOf(marker->pMarkerInfo->pMarkerName) : "");
  } else if (entry.command == Command::vkCmdEndDebugUtilsLabelEXT || entry.command == Command::vkCmdDebugMarkerEndEXT) {
    open.pop();
  } else {
    return false;
  }
  return true;
}

}  // namespace

void WorkReport::describe(records::Crash& crash) {
  std::vector<records::CrashQueue> queues;
  for (const QueueLog& queue : recorder_.ledger.queues) {
    const size_t first = suspects_.size();
    const uint64_t leftOut = suspectsLeftOut_;
    eventsBeingSet_.clear();
    queues.push_back(describeQueue(queue));
    if (suspects_.size() == first + 1 && suspectsLeftOut_ == leftOut) suspects_.back().exact = true;
  }
  crash.queues = storage_.list(queues);
  crash.suspects = storage_.list(suspects_);
  crash.suspectsLeftOut = suspectsLeftOut_;
}

records::CrashQueue WorkReport::describeQueue(const QueueLog& queue) {
  // The unfinished ones have the first claim on the limit of commands.
  std::vector<records::CrashSubmission> unfinished;
  for (const Submission& submission : queue.pending) {
    if (unfinished.size() < kMostSubmissions) unfinished.push_back(describeSubmission(queue, submission, false));
  }
  std::vector<records::CrashSubmission> all;
  for (const Submission& submission : queue.history) all.push_back(describeSubmission(queue, submission, true));
  all.insert(all.end(), unfinished.begin(), unfinished.end());
  return {.queue = storage_.object(queue.handle),
          .family = queue.family,
          .index = queue.index,
          .submitted = queue.finishedCount + queue.pending.size(),
          .finished = queue.finishedCount,
          .submissions = storage_.list(all)};
}

std::span<const records::SemaphoreUse> WorkReport::describeUses(const SemaphorePoints& points) {
  std::vector<records::SemaphoreUse> uses;
  for (const SemaphorePoint& point : points) {
    uses.push_back({storage_.object(point.semaphore->handle)});
    if (point.semaphore->timeline) uses.back().value = point.value;
  }
  return storage_.list(uses);
}

records::CrashSubmission WorkReport::describeSubmission(const QueueLog& queue, const Submission& submission,
                                                        bool hasFinished) {
  Walk walk{queue, submission, submission.labels.carried};
  std::vector<records::CrashCommandBuffer> buffers;
  for (const Stretch& stretch : submission.stretches) {
    const Evidence evidence =
        hasFinished ? Evidence{Progress::finished} : gatherEvidence(recorder_, queue, submission, stretch);
    const Playback playback(stretch, evidence);
    walk.bindings.clear();
    for (size_t primary = 0; primary < stretch.primaries.size(); ++primary) {
      Progress state = evidence.state;
      if (state == Progress::begun) state = playback.stateOf(playback.starts[primary], playback.starts[primary + 1]);
      buffers.push_back(describePrimary(walk, playback, primary, state == Progress::finished));
      buffers.back().commandBuffer = storage_.object(stretch.primaries[primary]->handle);
      buffers.back().state = state;
    }
  }
  const Progress unfinished = !hasFinished && queue.hasBegun(submission) ? Progress::begun : Progress::not_begun;
  records::CrashSubmission described{.submission = submission.number,
                                     .command = infoOf(submission.command).name,
                                     .frame = submission.frame,
                                     .state = hasFinished ? Progress::finished : unfinished,
                                     .waits = describeUses(submission.waits),
                                     .signals = describeUses(submission.signals),
                                     .commandBuffers = storage_.list(buffers)};
  if (submission.fence != VK_NULL_HANDLE) described.fence = storage_.object(submission.fence);
  return described;
}

records::CrashCommandBuffer WorkReport::describePrimary(Walk& walk, const Playback& playback, size_t primary,
                                                        bool isFinished) {
  const bool wanted = !isFinished || recorder_.settings.dumpAllCommandBuffers;
  const size_t first = playback.starts[primary];
  const size_t end = playback.starts[primary + 1];
  std::vector<records::CrashCommand> commands;
  for (size_t place = first; place < end; ++place) {
    const Step& step = playback.steps[place];
    const bool isSuspect = place >= playback.finished && place < playback.begun;
    const bool isListed = wanted && commandsListed_ < kMostCommands;
    const bool isNamed = isSuspect && suspects_.size() < kMostCommands;
    if (isListed || isNamed) {
      records::CrashCommand command = describeCommand(walk, step);
      command.state = playback.stateOf(place, step.end);
      if (isNamed) addSuspect(walk, step, command);
      if (step.visit != playback.steps[first].visit) command.commandBuffer = storage_.object(step.recording->handle);
      if (isListed) commands.push_back(command);
    }
    commandsListed_ += isListed ? 1 : 0;
    suspectsLeftOut_ += isSuspect && !isNamed ? 1 : 0;
    if (followLabels(walk.open, *step.entry)) walk.labels.reset();
    walk.bindings[step.visit].apply(*step.entry);
  }
  return {.commandsLeftOut = end - first - commands.size(), .commands = storage_.list(commands)};
}

records::CrashCommand WorkReport::describeCommand(Walk& walk, const Step& step) {
  if (!walk.labels) {
    std::vector<std::string_view> open;
    walk.submission.labels.own.appendTo(open);
    walk.open.appendTo(open);
    for (std::string_view& label : open) label = storage_.text(label);
    walk.labels = storage_.list(open);
  }
  records::CrashCommand command{.command = infoOf(step.entry->command).name,
                                .index = step.index,
                                .labels = *walk.labels,
                                .parameters = describeParameters(storage_, *step.entry)};
  walk.bindings[step.visit].describe(storage_, command);
  return command;
}

void WorkReport::addSuspect(Walk& walk, const Step& step, records::CrashCommand command) {
  command.exact = false;
  command.commandBuffer = storage_.object(step.recording->handle);
  command.queue = storage_.object(walk.queue.handle);
  command.submission = walk.submission.number;
  walk.bindings[step.visit].describeShaders(storage_, recorder_, command);
  suspects_.push_back(command);
  followEvents(walk, *step.entry);
}

void WorkReport::followEvents(const Walk& walk, const Entry& entry) {
  if (const auto* set = entry.parametersOf<params::vkCmdSetEvent>()) eventsBeingSet_.insert(set->event);
  if (const auto* set = entry.parametersOf<params::vkCmdSetEvent2>()) eventsBeingSet_.insert(set->event);
  std::span<const VkEvent> events;
  if (const auto* wait = entry.parametersOf<params::vkCmdWaitEvents>()) events = items(wait->pEvents, wait->eventCount);
  if (const auto* wait = entry.parametersOf<params::vkCmdWaitEvents2>())
    events = items(wait->pEvents, wait->eventCount);
  for (VkEvent event : events) {
    eventWaits.push_back({&walk.queue, &walk.submission, entry.command, event, eventsBeingSet_.contains(event)});
  }
}

}  // namespace strata::recorder
