// The functions that rules/queries declares.
#include "queries/active_queries.h"
#include "rules/queries/active.h"

namespace strata::rules {
namespace {

using queries::ActiveQuery;

template <typename Test>
bool anyActive(Context& c, Test test) {
  return std::ranges::any_of(queries::queriesOf(c.call.commandBuffer()).active, test);
}

bool isActiveWith(Context& c, VkQueryPool pool, uint32_t query, bool ActiveQuery::*fact, bool value) {
  return anyActive(
      c, [&](const ActiveQuery& each) { return each.pool == pool && each.query == query && each.*fact == value; });
}

}  // namespace

bool isQueryActive(Context& c, VkQueryPool queryPool, uint32_t query) {
  return anyActive(c, [&](const ActiveQuery& each) { return each.pool == queryPool && each.query == query; });
}

bool isAnyQueryActive(Context& c, VkQueryPool queryPool, uint32_t first, uint32_t count) {
  return count > 0 && anyActive(c, [&](const ActiveQuery& each) {
           return each.pool == queryPool && each.query < uint64_t{first} + count &&
                  first < uint64_t{each.query} + each.count;
         });
}

bool isQueryTypeActive(Context& c, VkQueryType type, uint32_t index) {
  return anyActive(c, [&](const ActiveQuery& each) { return each.type == type && each.index == index; });
}

bool queryBeganInsidePass(Context& c, VkQueryPool queryPool, uint32_t query) {
  return isActiveWith(c, queryPool, query, &ActiveQuery::beganInsidePass, true);
}

bool queryBeganBeforeSubpass(Context& c, VkQueryPool queryPool, uint32_t query) {
  return isActiveWith(c, queryPool, query, &ActiveQuery::beganInThisSubpass, false);
}

bool hasQueryOfPassOpen(Context& c) {
  return anyActive(c, [](const ActiveQuery& each) { return each.beganInsidePass; });
}

}  // namespace strata::rules
