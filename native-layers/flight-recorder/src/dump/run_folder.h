#pragma once

#include <string>
#include <string_view>

namespace strata::recorder {

/// `kStored` survives a crash of the whole machine, which a GPU's can become.
enum class Durability { kCached, kStored };

/// Writes a file in this process's own folder under `root`, which it makes on first use. The file appears whole or not
/// at all. Returns its path, or says once what went wrong and returns nothing.
std::string saveInRunFolder(const std::string& root, const std::string& name, std::string_view bytes,
                            Durability durability);

}  // namespace strata::recorder
