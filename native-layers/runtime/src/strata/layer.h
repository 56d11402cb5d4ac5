#pragma once

// Everything that a layer's hooks commonly use. The generated hooks.h includes it.

#include "strata/capture/capture.h"
#include "strata/dispatch/any_call.h"
#include "strata/dispatch/call.h"
#include "strata/objects/live_objects.h"
#include "strata/support/items.h"
#include "strata/support/warning.h"
#include "vk/chain.h"
#include "vk/vulkan.h"
