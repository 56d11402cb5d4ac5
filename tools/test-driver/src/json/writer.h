#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace strata::driver {

/// Writes JSON and minds the commas. What JSON cannot hold is tagged, as the testkit's `parseWire` expects.
class JsonWriter {
 public:
  JsonWriter& key(std::string_view name);
  JsonWriter& open(char bracket);
  JsonWriter& close(char bracket);
  /// JSON that is already written. Empty text adds nothing.
  JsonWriter& raw(std::string_view json);
  JsonWriter& text(std::string_view value);
  JsonWriter& number(double value);
  JsonWriter& bigint(uint64_t value, bool isSigned = false);
  JsonWriter& bytes(const void* data, size_t size);

  std::string take() { return std::move(json_); }

 private:
  void appendHex(unsigned char byte);

  std::string json_;
};

}  // namespace strata::driver
