#pragma once

#include <algorithm>
#include <vector>

#include "strata/objects/device.h"

namespace strata::queries {

struct ActiveQuery {
  VkQueryPool pool;
  uint32_t query;
  /// More than 1 under multiview.
  uint32_t count;
  /// The stream of vkCmdBeginQueryIndexedEXT, or else 0.
  uint32_t index;
  /// VK_QUERY_TYPE_MAX_ENUM if the pool is not known.
  VkQueryType type;
  VkQueryControlFlags flags;
  /// Those of its pool, or 0.
  VkQueryPipelineStatisticFlags statistics;
  /// False also where the layer cannot tell, and once another pass has begun.
  bool beganInsidePass;
  /// No subpass has begun or ended since.
  bool beganInThisSubpass;
};

/// State of a command buffer.
struct Queries {
  bool hasBegun(VkQueryType type) const { return std::ranges::find(begunTypes, type) != begunTypes.end(); }

  /// Begun in this command buffer, and not yet ended.
  std::vector<ActiveQuery> active;
  /// Of all that it has begun, without repeats.
  std::vector<VkQueryType> begunTypes;
};

inline Queries& queriesOf(CommandBuffer& buffer) { return buffer.state<Queries>(); }

}  // namespace strata::queries
