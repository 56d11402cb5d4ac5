#pragma once

#include <bitset>
#include <span>
#include <string_view>

#include "dispatch/extensions.h"

namespace strata {

class ExtensionSet {
 public:
  ExtensionSet() = default;
  /// Names that the registry does not know are left out.
  explicit ExtensionSet(std::span<const char* const> names);

  bool contains(Extension extension) const { return bits_[static_cast<size_t>(extension)]; }
  void add(Extension extension) { bits_[static_cast<size_t>(extension)] = true; }
  bool empty() const { return bits_.none(); }

 private:
  // The last bit stands for `Extension::none`.
  std::bitset<kExtensionCount + 1> bits_;
};

/// `Extension::none` if the registry does not know the name.
Extension findExtension(std::string_view name);

inline const ExtensionInfo& infoOf(Extension extension) { return kExtensions[static_cast<size_t>(extension)]; }

/// Drops the patch number, on which no feature depends.
constexpr uint32_t majorMinor(uint32_t apiVersion) { return apiVersion & ~uint32_t{0xfff}; }

}  // namespace strata
