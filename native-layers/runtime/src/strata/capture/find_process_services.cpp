#include "platform/libraries.h"
#include "strata/capture/process_services.h"
#include "strata/dispatch/loader_interface.h"

namespace strata {
namespace {

// Layers are linked so that they are never unloaded, so the first stays the first.
ProcessServices* findServicesOfFirstLayer() {
  for (void* negotiate : platform::findExports("VkLayer_strata_", "vkNegotiateLoaderLayerInterfaceVersion")) {
    loader::Negotiation negotiation{loader::kNegotiationStructure, nullptr, loader::kInterfaceVersion};
    if (reinterpret_cast<loader::Negotiate>(negotiate)(&negotiation) != VK_SUCCESS) continue;
    if (PFN_vkVoidFunction get = negotiation.getInstanceProcAddr(VK_NULL_HANDLE, kProcessServicesName)) {
      return reinterpret_cast<decltype(&ownProcessServices)>(get)();
    }
  }
  return ownProcessServices();
}

}  // namespace

ProcessServices& processServices() {
  static ProcessServices* const services = findServicesOfFirstLayer();
  return *services;
}

}  // namespace strata
