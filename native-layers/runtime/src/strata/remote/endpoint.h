#pragma once

#include <optional>
#include <string_view>

#include "platform/connection.h"

namespace strata::remote {

/// Reads `unix:PATH`, `HOST:PORT`, `[IPV6]:PORT`, `HOST` or `PORT`.
std::optional<platform::Endpoint> parseEndpoint(std::string_view text);

}  // namespace strata::remote
