#include "hooks.h"
#include "report/detail.h"
#include "report/finding.h"

namespace strata {
namespace {

/// Not a string, which would be gone by the time that an exit handler calls.
thread_local char lastDetail[1024];

}  // namespace

bool report::explain(std::string_view detail) {
  lastDetail[detail.copy(lastDetail, sizeof lastDetail - 1)] = '\0';
  return false;
}

void hooks::onRuleBroken(messages::Message& message) {
  if (message.text.ends_with(": ")) message.text += lastDetail;
  message.spec = report::specSentence(message.id);
}

}  // namespace strata
