#include "dump/abridge.h"

#include <algorithm>

namespace strata::recorder {
namespace {

constexpr size_t kSuspectsInRecord = 20'000;
constexpr size_t kCommandsInBuffer = 200;
constexpr size_t kCommandsBeforeSuspect = 50;
constexpr size_t kItemsInList = 4096;

template <typename T>
std::span<const T> atMost(std::span<const T> values, size_t count) {
  return values.first(std::min(values.size(), count));
}

/// A reader refuses a record above 64 MiB or 1,000,000 items. Charging 64 bytes for each item keeps under both.
class Budget {
 public:
  explicit Budget(Storage& storage) : storage_(storage) {}

  bool affords(size_t items, size_t bytes = 0) {
    const size_t cost = 64 * items + bytes;
    const bool fits = cost <= left_;
    left_ = fits ? left_ - cost : 0;
    return fits;
  }

  /// As many as fit, from the first on.
  std::span<const records::CrashCommand> take(std::span<const records::CrashCommand> commands) {
    std::vector<records::CrashCommand> taken;
    for (records::CrashCommand command : commands) {
      command.parameters = atMost(command.parameters, kItemsInList);
      command.shaders = atMost(command.shaders, kItemsInList);
      if (!affordsCommand(command)) break;
      taken.push_back(command);
    }
    return storage_.list(taken);
  }

 private:
  bool affordsCommand(const records::CrashCommand& command) {
    size_t bytes = 0;
    for (const std::string_view label : command.labels) bytes += label.size();
    for (const auto& [path, value] : command.parameters) bytes += path.size() + value.text.value_or("").size();
    for (const auto& object : {command.commandBuffer, command.queue, command.pipeline}) {
      bytes += object ? object->name.size() : 0;
    }
    for (const records::ObjectReference& set : command.descriptorSets) bytes += set.name.size();
    for (const records::CrashShader& shader : command.shaders) {
      bytes += shader.entryPoint.size() + shader.module.name.size() + shader.file.value_or("").size();
    }
    const size_t lists = command.labels.size() + command.descriptorSets.size() + command.shaders.size();
    return affords(2 + lists + command.parameters.size(), bytes);
  }

  Storage& storage_;
  size_t left_ = size_t{32} << 20;
};

records::CrashCommandBuffer abridgeBuffer(Budget& budget, records::CrashCommandBuffer buffer) {
  const std::span<const records::CrashCommand> all = buffer.commands;
  const auto isFinished = [](const records::CrashCommand& each) { return each.state == records::Progress::finished; };
  const auto finished = static_cast<size_t>(std::find_if_not(all.begin(), all.end(), isFinished) - all.begin());
  const size_t first = all.size() > kCommandsInBuffer ? finished - std::min(finished, kCommandsBeforeSuspect) : 0;
  buffer.commands = budget.take(atMost(all.subspan(first), kCommandsInBuffer));
  buffer.commandsLeftOut += all.size() - buffer.commands.size();
  return buffer;
}

}  // namespace

records::Crash abridge(Storage& storage, records::Crash crash) {
  Budget budget(storage);
  const size_t suspectCount = crash.suspects.size();
  crash.suspects = budget.take(atMost(crash.suspects, kSuspectsInRecord));
  crash.suspectsLeftOut += suspectCount - crash.suspects.size();
  crash.semaphores = atMost(crash.semaphores, kItemsInList);

  std::vector<records::CrashQueue> queues(crash.queues.begin(), crash.queues.end());
  for (records::CrashQueue& queue : queues) {
    std::vector<records::CrashSubmission> submissions;
    for (records::CrashSubmission submission : queue.submissions) {
      const size_t items = 2 + submission.waits.size() + submission.signals.size() + submission.commandBuffers.size();
      if (!budget.affords(items) && !submissions.empty()) break;
      std::vector<records::CrashCommandBuffer> buffers;
      for (const auto& buffer : submission.commandBuffers) buffers.push_back(abridgeBuffer(budget, buffer));
      submission.commandBuffers = storage.list(buffers);
      submissions.push_back(submission);
    }
    queue.submissions = storage.list(submissions);
  }
  crash.queues = storage.list(queues);
  return crash;
}

}  // namespace strata::recorder
