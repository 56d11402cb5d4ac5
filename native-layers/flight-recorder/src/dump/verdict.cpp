#include "dump/verdict.h"

#include <algorithm>

#include "dump/storage.h"
#include "strata/support/text.h"

namespace strata::recorder {
namespace {

std::string whatHappened(const records::Crash& crash, int64_t watchdogTimeoutMs) {
  if (crash.reason == records::CrashReason::device_lost) return "The device was lost";
  if (crash.reason == records::CrashReason::requested) return "A dump was requested";
  return formatText("The GPU made no progress for {} ms", watchdogTimeoutMs);
}

/// The labels that all of them share.
std::string insideLabels(std::span<const records::CrashCommand> commands) {
  std::span<const std::string_view> shared = commands.front().labels;
  for (const records::CrashCommand& command : commands) {
    const auto end = std::mismatch(shared.begin(), shared.end(), command.labels.begin(), command.labels.end()).first;
    shared = shared.first(static_cast<size_t>(end - shared.begin()));
  }
  std::string text;
  for (const std::string_view label : shared) text += (text.empty() ? " inside " : " › ") + quote(label);
  return text;
}

std::string whereItStands(const records::Crash& crash) {
  if (crash.suspects.empty()) return " while no command was running";
  const records::CrashCommand& first = crash.suspects.front();
  const auto isElsewhere = [&](const records::CrashCommand& each) { return each.queue->handle != first.queue->handle; };
  const std::span<const records::CrashCommand> own(
      crash.suspects.begin(), std::find_if(crash.suspects.begin(), crash.suspects.end(), isElsewhere));

  std::string text;
  if (first.exact == true) {
    text = formatText(" in {}", first.command);
    if (first.pipeline && !first.pipeline->name.empty()) text += " with pipeline " + quote(first.pipeline->name);
  } else if (crash.suspectsLeftOut > 0) {
    text = formatText(" in a range of over {} commands from {} on", own.size(), first.command);
  } else {
    text = formatText(" in a range of {} commands from {} to {}", own.size(), first.command, own.back().command);
  }
  text += insideLabels(own);
  if (own.size() == crash.suspects.size()) return text;
  return text + formatText(", while another queue was in {}", crash.suspects[own.size()].command);
}

std::string hopelessWait(const records::Crash& crash) {
  // What the device waits for comes first in the list, and explains more than what the host does.
  for (const records::CrashWait& wait : crash.waits) {
    if (wait.outlook != records::WaitOutlook::never && wait.outlook != records::WaitOutlook::cycle) continue;
    std::string text = formatText("; {} waits for {}", wait.waiter, objectText(wait.object));
    if (wait.value) text += formatText(" to go from {} to {}", wait.current.value_or(0), *wait.value);
    if (wait.outlook == records::WaitOutlook::never) return text + ", which nothing submitted will signal";
    return text + formatText(", which {} cannot signal because they wait in a cycle", wait.signaller.value_or(""));
  }
  return {};
}

std::string faultPlace(const records::Crash& crash) {
  if (!crash.fault) return {};
  for (const records::FaultAddress& address : crash.fault->addresses) {
    if (address.buffer) return formatText("; the driver reports a fault {}", address.place);
  }
  return {};
}

}  // namespace

std::string verdictOn(const records::Crash& crash, int64_t watchdogTimeoutMs) {
  return whatHappened(crash, watchdogTimeoutMs) + whereItStands(crash) + hopelessWait(crash) + faultPlace(crash) + ".";
}

}  // namespace strata::recorder
