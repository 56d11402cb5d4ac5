#include "platform/libraries.h"
#include "strata/dispatch/loader_interface.h"
#include "strata/dispatch/proc_addr.h"

/// The one symbol that a layer exports.
extern "C" STRATA_EXPORT VKAPI_ATTR VkResult VKAPI_CALL
vkNegotiateLoaderLayerInterfaceVersion(strata::loader::Negotiation* negotiation) {
  using namespace strata;
  if (negotiation == nullptr || negotiation->structure != loader::kNegotiationStructure ||
      negotiation->interfaceVersion < loader::kInterfaceVersion) {
    return VK_ERROR_INITIALIZATION_FAILED;
  }
  negotiation->interfaceVersion = loader::kInterfaceVersion;
  negotiation->getInstanceProcAddr = &getInstanceProcAddr;
  negotiation->getDeviceProcAddr = &getDeviceProcAddr;
  negotiation->getPhysicalDeviceProcAddr = &getPhysicalDeviceProcAddr;
  return VK_SUCCESS;
}
