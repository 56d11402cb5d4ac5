#pragma once

#include "journal/subject.h"

namespace strata::queries {

enum QueryState : uint8_t { kNeverReset, kReset, kIssued };

/// Each query of a pool is one part.
extern const journal::Subject kQueryPools;

/// Those of these queries that the pool has. It may be empty.
inline journal::Span spanWithin(journal::Parts pool, uint32_t first, uint32_t count) {
  first = std::min(first, pool.size);
  return {first, first + std::min(count, pool.size - first)};
}

}  // namespace strata::queries
