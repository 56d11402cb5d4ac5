#include "report/scope.h"

#include "strata/layer_description.h"
#include "strata/modules/rules/device_facts.h"
#include "strata/modules/rules/unchecked.h"
#include "strata/support/format.h"
#include "strata/support/text.h"

namespace strata::report {
namespace {

std::string unmodelledUse(Device& device, std::string_view relaxer) {
  if (device.apiVersion > kLayer.apiVersion) {
    return formatText("Vulkan {}.{}", VK_VERSION_MAJOR(device.apiVersion), VK_VERSION_MINOR(device.apiVersion));
  }
  if (const std::string& unknown = device.state<rules::DeviceFacts>().unknownExtension; !unknown.empty()) {
    return quote(unknown);
  }
  const Extension extension = findExtension(relaxer);
  return std::string(extension != Extension::none && device.has(extension) ? relaxer : "");
}

}  // namespace

bool mayJudge(CallContext& call, std::string_view id, std::string_view relaxer) {
  const std::string cause = unmodelledUse(call.device(), relaxer);
  if (!cause.empty()) rules::noteUnchecked(call, cause, id);
  return cause.empty();
}

}  // namespace strata::report
