#include "json/writer.h"

#include <charconv>
#include <cmath>

namespace strata::driver {

JsonWriter& JsonWriter::raw(std::string_view json) {
  const bool first = json_.empty() || json_.back() == '{' || json_.back() == '[' || json_.back() == ':';
  if (!first && !json.empty()) json_ += ',';
  json_ += json;
  return *this;
}

JsonWriter& JsonWriter::key(std::string_view name) { return text(name).close(':'); }

JsonWriter& JsonWriter::open(char bracket) { return raw({&bracket, 1}); }

JsonWriter& JsonWriter::close(char bracket) {
  json_ += bracket;
  return *this;
}

JsonWriter& JsonWriter::text(std::string_view value) {
  open('"');
  for (const char letter : value) {
    if (static_cast<unsigned char>(letter) < ' ' || letter == '"' || letter == '\\') {
      json_ += "\\u00";
      appendHex(letter);
    } else {
      json_ += letter;
    }
  }
  return close('"');
}

JsonWriter& JsonWriter::number(double value) {
  if (std::isnan(value)) return raw(R"({"$float":"NaN"})");
  if (std::isinf(value)) return raw(value > 0 ? R"({"$float":"Infinity"})" : R"({"$float":"-Infinity"})");
  char digits[32];
  return raw({digits, std::to_chars(digits, digits + sizeof digits, value).ptr});
}

JsonWriter& JsonWriter::bigint(uint64_t value, bool isSigned) {
  const std::string digits = isSigned ? std::to_string(static_cast<int64_t>(value)) : std::to_string(value);
  return raw(R"({"$int":")" + digits + "\"}");
}

JsonWriter& JsonWriter::bytes(const void* data, size_t size) {
  raw(R"({"$bytes":")");
  for (size_t index = 0; index < size; ++index) appendHex(static_cast<const unsigned char*>(data)[index]);
  return close('"').close('}');
}

void JsonWriter::appendHex(unsigned char byte) {
  json_ += "0123456789abcdef"[byte >> 4];
  json_ += "0123456789abcdef"[byte & 0xF];
}

}  // namespace strata::driver
