#include "queries/query_states.h"

#include "strata/support/format.h"

namespace strata::queries {
namespace {

const VkQueryPoolCreateInfo& infoOfPool(const objects::Object& pool) {
  return static_cast<const objects::Tracked<VkQueryPool>&>(pool).info;
}

/// The other types are issued by commands that are not followed, or once for each of several passes.
journal::Parts partsOfPool(Device&, const objects::Object& pool) {
  switch (infoOfPool(pool).queryType) {
    case VK_QUERY_TYPE_OCCLUSION:
    case VK_QUERY_TYPE_PIPELINE_STATISTICS:
    case VK_QUERY_TYPE_TIMESTAMP:
    case VK_QUERY_TYPE_TRANSFORM_FEEDBACK_STREAM_EXT:
    case VK_QUERY_TYPE_PRIMITIVES_GENERATED_EXT:
      return {infoOfPool(pool).queryCount};
    default:
      return {};
  }
}

/// Later releases have a flag that resets a new pool.
uint32_t firstStateOf(const objects::Object& pool) {
  return infoOfPool(pool).flags == 0 ? uint32_t{kNeverReset} : journal::kUnknown;
}

uint32_t firstQueryOf(journal::Parts, journal::Span span, uint32_t, uint32_t) { return span.begin; }

std::string describeQuery(const objects::Object&, journal::Parts, const journal::Mismatch& mismatch) {
  if (mismatch.wanted == kIssued) {
    return formatText("the copy waits for query {}, which has not been issued since it was {}", mismatch.index,
                      mismatch.found == kReset ? "reset" : "created");
  }
  return formatText("query {} must be reset first: it {}", mismatch.index,
                    mismatch.found == kIssued ? "has been used since its last reset" : "has never been");
}

}  // namespace

const journal::Subject kQueryPools{
    VK_OBJECT_TYPE_QUERY_POOL, "queryPool", partsOfPool, firstStateOf, firstQueryOf, firstQueryOf, describeQuery};

}  // namespace strata::queries
