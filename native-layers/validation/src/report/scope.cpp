#include "report/scope.h"

#include "strata/layer_description.h"
#include "strata/modules/rules/unchecked.h"

namespace strata::report {
namespace {

std::string unmodelledUse(Device& device, std::string_view relaxer) {
  if (std::string newer = rules::newerUse(device.apiVersion, kLayer.apiVersion, &device); !newer.empty()) return newer;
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
