#pragma once

#include <string_view>

namespace strata {

/// Says on stderr, with the layer's name, that its own work went wrong. The same text is said only once.
void warnOnce(std::string_view text);

/// Likewise for something that every layer in the process would notice.
void warnOnceForAllLayers(std::string_view text);

}  // namespace strata
