#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace strata::driver {

/// Parsed JSON. It keeps the parser's heavy header out of every other file.
struct Value {
  enum class Kind { kAbsent, kNumber, kText, kList, kObject };

  Kind kind = Kind::kAbsent;
  /// An integer in two's complement, or a boolean.
  uint64_t bits = 0;
  double real = 0;
  std::string text;
  /// The elements of a list, or the members of an object.
  std::vector<Value> items;
  /// Its name, if it is a member of an object.
  std::string key;

  bool exists() const { return kind != Kind::kAbsent; }

  /// An absent member reads as zero, as empty text and as an empty list.
  const Value& operator[](std::string_view name) const;
};

/// Throws std::runtime_error if the text is no JSON.
Value parseJson(std::string_view text);

}  // namespace strata::driver
