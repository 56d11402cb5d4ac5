#pragma once

#include <optional>
#include <string_view>

#include "strata/objects/device.h"

namespace strata {

std::optional<Command> findCommand(std::string_view name);

/// Fill `next` from the layer below. Where a command exists under one of its names, all its names reach it.
void loadCommands(Instance& instance);
void loadCommands(Device& device);

}  // namespace strata
