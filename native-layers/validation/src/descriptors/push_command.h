#pragma once

#include "vk/parameters.h"

// Vulkan 1.4 took the command in, and generated code goes by its newest name.
#ifdef VK_VERSION_1_4
#define STRATA_PUSH_COMMAND vkCmdPushDescriptorSet
#else
#define STRATA_PUSH_COMMAND vkCmdPushDescriptorSetKHR
#endif
