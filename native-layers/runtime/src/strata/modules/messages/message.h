#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "capture/cost_unit.h"
#include "capture/severity.h"
#include "strata/dispatch/call_context.h"

namespace strata::messages {

using records::CostUnit;
using records::Severity;

struct Cost {
  uint64_t amount;
  CostUnit unit;
};

struct Object {
  VkObjectType type;
  uint64_t handle;
  /// The parameter or member that held it.
  std::string role;
  /// Looked up when empty.
  std::string name;
};

struct Message {
  Severity severity;
  std::string id;
  /// The call's, unless the fault is in a command that was recorded earlier.
  Command command;
  /// What is wrong, with the path and the values: "pCreateInfo->size (0) must be greater than 0".
  std::string text;
  /// The call's command buffer or queue is added after these.
  std::vector<Object> objects;
  /// Outermost first. When unset, those that are open on the call's command buffer or queue.
  std::optional<std::vector<std::string>> labels;
  /// The specification's sentence.
  std::string spec;
  /// The number by which PerfDoc's users know the check. Debug-report callbacks get it as `messageCode`.
  std::optional<uint32_t> code;
  std::optional<Cost> cost;
  /// What to do about it.
  std::string fix;
};

/// What is known of a finding even if it is only counted.
struct Occurrence {
  Severity severity;
  std::string_view id;
  std::optional<Cost> cost;
  /// As in `Message`.
  std::optional<std::span<const std::string_view>> labels;
  /// It is counted, with its cost, and never shown.
  bool isQuiet = false;
};

bool reportWith(CallContext& call, const Occurrence& occurrence, void* describer,
                void (*describe)(void* describer, Message& message));

/// Reports a finding. `describe(Message&)` fills in the text and the objects, and runs only if they are needed, so that
/// a muted or much repeated finding costs little. If a callback returns VK_TRUE, the call is vetoed.
/// Gives false if it lies under a muted label.
template <typename Describe>
bool report(CallContext& call, const Occurrence& occurrence, Describe describe) {
  return reportWith(call, occurrence, &describe,
                    [](void* describer, Message& message) { (*static_cast<Describe*>(describer))(message); });
}

template <typename Describe>
void report(CallContext& call, Severity severity, std::string_view id, Describe describe) {
  report(call, Occurrence{severity, id}, describe);
}

/// The number that Khronos' layer gives the same ID, so that filters and callbacks written for it carry over.
uint32_t idNumber(std::string_view id);

}  // namespace strata::messages
