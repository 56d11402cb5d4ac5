#include "hooks.h"
#include "report/finding.h"

namespace strata {

void hooks::onRuleBroken(messages::Message& message) { message.spec = report::specSentence(message.id); }

}  // namespace strata
