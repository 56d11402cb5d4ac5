#include "strata/modules/rules/unchecked.h"

#include "strata/modules/messages/message.h"
#include "strata/modules/rules/device_facts.h"
#include "strata/support/format.h"
#include "strata/support/text.h"

namespace strata::rules {
namespace {

/// State of an instance.
struct Notes {
  std::atomic<bool> saidUnchecked = false;
};

}  // namespace

std::string newerUse(uint32_t version, uint32_t newest, Device* device) {
  if (version > newest) return formatText("Vulkan {}.{}", VK_VERSION_MAJOR(version), VK_VERSION_MINOR(version));
  if (device == nullptr) return {};
  const std::string& unknown = device->state<DeviceFacts>().unknownExtension;
  return unknown.empty() ? "" : quote(unknown);
}

void noteUnchecked(CallContext& call, std::string_view cause, std::string_view id) {
  if (call.instance().state<Notes>().saidUnchecked.exchange(true)) return;
  messages::report(call, messages::Severity::info, "STRATA-rules-unchecked", [&](messages::Message& message) {
    message.text =
        formatText("{} may allow what {} forbids, so that rule and others like it are not checked", cause, id);
  });
}

}  // namespace strata::rules
