#include "strata/support/warning.h"

#include <string>

#include "strata/capture/process_services.h"
#include "strata/layer_description.h"

namespace strata {

void warnOnce(std::string_view text) {
  processServices().sayOnce(("vkstrata " + std::string(kLayer.name) + ": " + std::string(text) + "\n").c_str());
}

void warnOnceForAllLayers(std::string_view text) {
  processServices().sayOnce(("vkstrata: " + std::string(text) + "\n").c_str());
}

}  // namespace strata
