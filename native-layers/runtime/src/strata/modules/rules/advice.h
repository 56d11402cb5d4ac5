// Advice that a rule file declares, as the layer's C++ gives it. The generated "advice.h" has a constant for each.
#pragma once

#include "strata/modules/messages/message.h"

namespace strata::rules {

/// `AdviceDefinition` of @vkstrata/rules documents each member.
struct Advice {
  const char* id;
  messages::Severity severity;
  std::optional<uint32_t> code;
  std::optional<messages::CostUnit> unit;
  const char* summary;
  const char* fix;
  /// Null if no setting turns it off.
  bool (*applies)(const CallContext& call);
};

/// As in `messages::Occurrence`.
struct Circumstances {
  /// In the advice's unit, or 0 if it is not known.
  uint64_t cost = 0;
  std::optional<std::span<const std::string_view>> labels;
  bool isQuiet = false;
};

inline bool applies(const CallContext& call, const Advice& advice) {
  return advice.applies == nullptr || advice.applies(call);
}

/// As `messages::report`.
template <typename Describe>
bool advise(CallContext& call, const Advice& advice, const Circumstances& circumstances, Describe describe) {
  if (!applies(call, advice)) return true;
  messages::Occurrence occurrence{advice.severity, advice.id, {}, circumstances.labels, circumstances.isQuiet};
  if (advice.unit && circumstances.cost > 0) occurrence.cost = messages::Cost{circumstances.cost, *advice.unit};
  return messages::report(call, occurrence, [&](messages::Message& message) {
    message.code = advice.code;
    message.fix = advice.fix;
    describe(message);
  });
}

}  // namespace strata::rules
