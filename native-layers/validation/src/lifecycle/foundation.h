#pragma once

#include <vector>

#include "strata/modules/objects/object.h"

namespace strata::lifecycle {

constexpr bool hasFoundation(objects::Kind kind) {
  return kind == objects::Kind::VkImageView || kind == objects::Kind::VkBufferView ||
         kind == objects::Kind::VkFramebuffer;
}

/// A note of a view or framebuffer: the objects that it was made from. By now their handles may be those of others.
struct Foundation {
  struct Part {
    objects::Object* object;
    uint64_t handle;
    uint32_t generation;
  };

  void clear() { parts.clear(); }

  std::vector<Part> parts;
};

}  // namespace strata::lifecycle
