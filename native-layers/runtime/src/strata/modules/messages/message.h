#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "capture/severity.h"
#include "strata/dispatch/call_context.h"

namespace strata::messages {

using records::Severity;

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
  /// A number by which another tool's users know the check. Debug-report callbacks get it as `messageCode`.
  std::optional<uint32_t> code;
};

void reportWith(CallContext& call, Severity severity, std::string_view id, void* describer,
                void (*describe)(void* describer, Message& message));

/// Reports a finding. `describe(Message&)` fills in the text and the objects, and runs only if the message will be
/// shown, so that a muted or much repeated finding costs little. If a callback returns VK_TRUE, the call is vetoed.
template <typename Describe>
void report(CallContext& call, Severity severity, std::string_view id, Describe describe) {
  reportWith(call, severity, id, &describe,
             [](void* describer, Message& message) { (*static_cast<Describe*>(describer))(message); });
}

/// The number that Khronos' layer gives the same ID, so that filters and callbacks written for it carry over.
uint32_t idNumber(std::string_view id);

}  // namespace strata::messages
