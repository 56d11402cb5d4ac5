#pragma once

#include "vk/vulkan.h"

namespace strata::rules {

/// What the registry says of a format. Rules see it as `FormatFacts` of @vkstrata/rules, which documents each member.
struct FormatFacts {
  uint8_t compatibilityClass;
  uint8_t blockSize;
  uint8_t blockWidth;
  uint8_t blockHeight;
  uint8_t blockDepth;
  uint8_t componentCount;
  uint8_t depthBits;
  uint8_t stencilBits;
  uint8_t planeCount;
  uint8_t chromaWidthDivisor;
  uint8_t chromaHeightDivisor;
  bool isColor;
  bool isCompressed;
  bool isYcbcr;
  bool isSint;
  bool isUint;
  VkFormat planes[3];
};

/// Null for a format that the registry lacks.
const FormatFacts* findFormat(VkFormat format);

}  // namespace strata::rules
