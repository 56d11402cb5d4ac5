#include "strata/modules/rules/unchecked.h"

#include "strata/modules/messages/message.h"
#include "strata/support/format.h"

namespace strata::rules {
namespace {

/// State of an instance.
struct Notes {
  std::atomic<bool> saidUnchecked = false;
};

}  // namespace

void noteUnchecked(CallContext& call, std::string_view cause, std::string_view id) {
  if (call.instance().state<Notes>().saidUnchecked.exchange(true)) return;
  messages::report(call, messages::Severity::info, "STRATA-rules-unchecked", [&](messages::Message& message) {
    message.text =
        formatText("{} may allow what {} forbids, so that rule and others like it are not checked", cause, id);
  });
}

}  // namespace strata::rules
