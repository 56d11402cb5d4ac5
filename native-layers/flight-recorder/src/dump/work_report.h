#pragma once

#include "dump/bindings.h"
#include "dump/playback.h"

namespace strata::recorder {

/// A suspect that waits for an event.
struct EventWait {
  const QueueLog* queue;
  const Submission* submission;
  Command command;
  VkEvent event;
  /// An earlier suspect of its queue sets the event.
  bool mayBeSet;
};

/// Describes the queues, down to each command, and finds the suspects. It needs the ledger's lock.
class WorkReport {
 public:
  WorkReport(Storage& storage, Recorder& recorder) : storage_(storage), recorder_(recorder) {}

  /// Fills in `queues`, `suspects` and `suspectsLeftOut`.
  void describe(records::Crash& crash);

  std::vector<EventWait> eventWaits;

 private:
  static constexpr size_t kMostSubmissions = 1000;
  static constexpr size_t kMostCommands = 100'000;

  /// Where the walk through one submission has got to.
  struct Walk {
    const QueueLog& queue;
    const Submission& submission;
    labels::LabelStack open;
    /// The labels as a list, which commands share until they change.
    std::optional<std::span<const std::string_view>> labels;
    std::map<uint32_t, Bindings> bindings;
  };

  records::CrashQueue describeQueue(const QueueLog& queue);
  records::CrashSubmission describeSubmission(const QueueLog& queue, const Submission& submission, bool hasFinished);
  records::CrashCommandBuffer describePrimary(Walk& walk, const Playback& playback, size_t primary, bool isFinished);
  records::CrashCommand describeCommand(Walk& walk, const Step& step);
  void addSuspect(Walk& walk, const Step& step, records::CrashCommand command);
  void followEvents(const Walk& walk, const Entry& entry);
  std::span<const records::SemaphoreUse> describeUses(const SemaphorePoints& points);

  Storage& storage_;
  Recorder& recorder_;
  std::vector<records::CrashCommand> suspects_;
  uint64_t suspectsLeftOut_ = 0;
  std::set<VkEvent> eventsBeingSet_;
  size_t commandsListed_ = 0;
};

}  // namespace strata::recorder
