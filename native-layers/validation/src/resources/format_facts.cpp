// What a format's name says of it.
#include "rules/resources/conversion-formats.h"
#include "strata/support/items.h"
#include "vk/names.h"

namespace strata::rules {

bool isUnorm(Context&, VkFormat format) { return textOf(enumName(format)).find("_UNORM") != std::string_view::npos; }

}  // namespace strata::rules
