#include "strata/modules/messages/repeats.h"

#include <algorithm>

#include "strata/modules/messages/host_mutes.h"
#include "strata/modules/messages/log.h"
#include "strata/modules/messages/message_text.h"
#include "strata/support/format.h"
#include "strata/support/text.h"

namespace strata::messages {
namespace {

std::string sitedKey(std::string_view id, std::string_view site) { return formatText("{} at {}", id, site); }

}  // namespace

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

Repeats::Verdict Repeats::admit(const Occurrence& occurrence, std::string_view site) {
  const std::string_view id = occurrence.id;
  const std::string sited = site.empty() ? std::string() : sitedKey(id, site);
  const std::string_view key = site.empty() ? id : sited;
  const std::lock_guard lock(mutex_);
  auto found = tallies_.find(key);
  if (found == tallies_.end())
    found = tallies_.emplace(key, Tally{.muted = isMuted(id), .site = std::string(site)}).first;
  Tally& tally = found->second;
  if (!tally.muted) tally.muted = isMutedByHost(id, tally.hostMutesSeen);
  if (tally.muted) return {};

  const auto limit = static_cast<uint64_t>(settings_.enableMessageLimit ? settings_.duplicateMessageLimit : 0);
  ++tally.occurrences;
  if (!occurrence.isQuiet && (limit == 0 || tally.shown < limit))
    return {.isShown = true, .isLast = ++tally.shown == limit};
  ++tally.unlogged;
  const bool isAdvice = occurrence.severity == Severity::performance || occurrence.cost.has_value();
  if (!isAdvice) {
    ++tally.uncaptured;
    tally.lastFrame = capture::frame();
  }
  return {.vetoes = tally.vetoed && !occurrence.isQuiet, .isGrouped = isAdvice && capture::isOn()};
}

void Repeats::Group::add(const std::optional<Cost>& cost) {
  ++count;
  if (!cost) return;
  const uint64_t before = first.cost ? first.cost->amount : 0;
  first.cost = Cost{before + std::min(cost->amount, UINT64_MAX - before), cost->unit};
}

bool Repeats::joinGroup(const std::string& key, const Occurrence& occurrence) {
  const std::lock_guard lock(mutex_);
  const auto found = groups_.find(key);
  if (found != groups_.end()) found->second.add(occurrence.cost);
  return found != groups_.end();
}

void Repeats::openGroup(std::string key, const Message& first) {
  constexpr size_t kMostGroups = 1024;
  std::unique_lock lock(mutex_);
  const auto [group, isNew] = groups_.try_emplace(std::move(key), Group{first, capture::frame()});
  if (!isNew) group->second.add(first.cost);
  const bool isFull = groups_.size() >= kMostGroups;
  lock.unlock();
  if (isFull) captureHidden();
}

void Repeats::noteShown(const Message& message, std::string_view site, bool vetoed) {
  const std::lock_guard lock(mutex_);
  Tally& tally = tallies_[site.empty() ? message.id : sitedKey(message.id, site)];
  tally.lastShown = message;
  tally.vetoed = vetoed;
}

void Repeats::captureHidden() {
  const std::lock_guard lock(mutex_);
  for (auto& [key, tally] : tallies_) {
    if (tally.uncaptured == 0 || !tally.lastShown) continue;
    captureMessage(*tally.lastShown, tally.site, std::exchange(tally.uncaptured, 0), tally.lastFrame);
  }
  for (const auto& [key, group] : groups_) captureMessage(group.first, {}, group.count, group.frame);
  groups_.clear();
}

void Repeats::finish(Instance& instance) {
  captureHidden();
  capture::flush();
  const Log& log = instance.state<Log>();
  const std::lock_guard lock(mutex_);
  for (auto& [key, tally] : tallies_) {
    if (tally.unlogged == 0 || !tally.lastShown) continue;
    const uint64_t hidden = std::exchange(tally.unlogged, 0);
    log.write(tally.lastShown->severity,
              formatText("{} occurred {} times; {} not shown.", key, tally.occurrences, hidden));
  }
}

}  // namespace strata::messages
