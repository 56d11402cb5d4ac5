// How every part of the layer reports a broken rule.
#pragma once

#include "strata/modules/messages/message.h"  // IWYU pragma: export

namespace strata::report {

/// The specification's sentence for an ID. Empty if it has none, or if the layer was built without validusage.json.
std::string specSentence(std::string_view id);

/// Reports an error with the specification's sentence. `describe(messages::Message&)` gives the text and the objects,
/// and runs only if the message will be shown.
template <typename Describe>
void error(CallContext& call, std::string_view id, Describe describe) {
  messages::report(call, messages::Severity::error, id, [&](messages::Message& message) {
    describe(message);
    message.spec = specSentence(id);
  });
}

}  // namespace strata::report
