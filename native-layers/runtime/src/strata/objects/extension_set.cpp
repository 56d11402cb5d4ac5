#include "strata/objects/extension_set.h"

#include <algorithm>

#include "strata/support/items.h"

namespace strata {

ExtensionSet::ExtensionSet(std::span<const char* const> names) {
  for (const char* name : names) {
    const Extension extension = findExtension(textOf(name));
    if (extension != Extension::none) add(extension);
  }
}

Extension findExtension(std::string_view name) {
  const auto* found = std::lower_bound(std::begin(kExtensions), std::end(kExtensions), name,
                                       [](const ExtensionInfo& info, std::string_view key) { return info.name < key; });
  if (found == std::end(kExtensions) || found->name != name) return Extension::none;
  return static_cast<Extension>(found - std::begin(kExtensions));
}

}  // namespace strata
