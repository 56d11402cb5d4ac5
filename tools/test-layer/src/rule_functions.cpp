#include "rules/house.h"

bool strata::rules::isOdd(Context& c, uint32_t value) { return value % 2 == 1; }
