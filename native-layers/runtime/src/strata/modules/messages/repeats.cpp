#include "strata/modules/messages/repeats.h"

#include <algorithm>

#include "strata/modules/messages/log.h"
#include "strata/modules/messages/message_text.h"
#include "strata/support/format.h"
#include "strata/support/text.h"

namespace strata::messages {

Repeats::Repeats(Instance& instance) : settings_(settings(instance)) {}

bool Repeats::isMuted(std::string_view id) const {
  const uint32_t number = idNumber(id);
  const std::string spellings[] = {std::string(id), formatText("{:#x}", number), formatText("{:#010x}", number),
                                   formatText("{}", number), formatText("{}", static_cast<int32_t>(number))};
  return std::any_of(settings_.messageIdFilter.begin(), settings_.messageIdFilter.end(),
                     [&](const std::string& filter) {
                       return matchesPattern(filter, id) ||
                              std::count(std::begin(spellings), std::end(spellings), toLower(filter)) > 0;
                     });
}

Repeats::Verdict Repeats::admit(std::string_view id) {
  const std::lock_guard lock(mutex_);
  auto found = tallies_.find(id);
  if (found == tallies_.end()) found = tallies_.emplace(id, Tally{.muted = isMuted(id)}).first;
  Tally& tally = found->second;
  if (tally.muted) return Verdict::hide;

  const auto limit = static_cast<uint64_t>(settings_.enableMessageLimit ? settings_.duplicateMessageLimit : 0);
  ++tally.occurrences;
  if (limit == 0 || tally.occurrences < limit) return Verdict::show;
  if (tally.occurrences == limit) return Verdict::showAsLast;
  ++tally.uncaptured;
  ++tally.unlogged;
  tally.lastFrame = capture::frame();
  return tally.vetoed ? Verdict::hideAndVeto : Verdict::hide;
}

void Repeats::noteShown(const Message& message, bool vetoed) {
  const std::lock_guard lock(mutex_);
  Tally& tally = tallies_[message.id];
  tally.lastShown = message;
  tally.vetoed = vetoed;
}

void Repeats::captureHidden() {
  const std::lock_guard lock(mutex_);
  for (auto& [id, tally] : tallies_) {
    if (tally.uncaptured == 0 || !tally.lastShown) continue;
    captureMessage(*tally.lastShown, std::exchange(tally.uncaptured, 0), tally.lastFrame);
  }
}

void Repeats::finish(Instance& instance) {
  captureHidden();
  const Log& log = instance.state<Log>();
  const std::lock_guard lock(mutex_);
  for (auto& [id, tally] : tallies_) {
    if (tally.unlogged == 0 || !tally.lastShown) continue;
    const uint64_t hidden = std::exchange(tally.unlogged, 0);
    log.write(tally.lastShown->severity,
              formatText("{} occurred {} times; {} not shown.", id, tally.occurrences, hidden));
  }
}

}  // namespace strata::messages
