#pragma once

#include "gpu.h"

namespace strata::demo {

struct Shaders {
  explicit Shaders(Gpu& gpu);

  VkShaderModule boxVertex;
  VkShaderModule boxFragment;
  VkShaderModule shadowVertex;
  VkShaderModule sparkVertex;
  VkShaderModule sparkFragment;
  VkShaderModule sparksCompute;
};

}  // namespace strata::demo
