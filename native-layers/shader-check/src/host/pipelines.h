#pragma once

#include <array>

#include "host/layouts.h"

namespace strata::shader_check {

struct Pipeline {
  bool isChecked() const { return lanes[0] || lanes[1]; }

  /// Never used again, unlike a handle.
  uint64_t serial = 0;
  VkPipeline handle = VK_NULL_HANDLE;
  std::shared_ptr<const Layout> layout;
  /// Its rewritten shaders.
  std::array<std::shared_ptr<const probes::Shader>, 2> lanes;
  /// Of a slot for it, with the padding up to the next.
  uint32_t slotBytes = 0;
};

}  // namespace strata::shader_check
