#pragma once

#include <optional>
#include <protozero/pbf_writer.hpp>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

/// How each C++ type of the generated records goes on the wire.
namespace strata::records {

// Zeros are written too, because protozero drops a nested message that is empty.
template <typename T>
void put(protozero::pbf_writer& writer, uint32_t number, const T& value) {
  if constexpr (std::is_same_v<T, std::string_view>) {
    writer.add_string(number, value.empty() ? "" : value.data(), value.size());
  } else if constexpr (std::is_same_v<T, double>) {
    writer.add_double(number, value);
  } else if constexpr (std::is_same_v<T, int64_t>) {
    writer.add_sint64(number, value);
  } else if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
    writer.add_uint64(number, static_cast<uint64_t>(value));
  } else {
    protozero::pbf_writer nested(writer, number);
    putFields(nested, value);
  }
}

template <typename T>
void put(protozero::pbf_writer& writer, uint32_t number, const std::optional<T>& value) {
  if (value) put(writer, number, *value);
}

template <typename T>
void put(protozero::pbf_writer& writer, uint32_t number, const std::pair<std::string_view, T>& entry) {
  protozero::pbf_writer nested(writer, number);
  put(nested, 1, entry.first);
  put(nested, 2, entry.second);
}

template <typename T>
void put(protozero::pbf_writer& writer, uint32_t number, const std::span<const T>& values) {
  if constexpr (std::is_aggregate_v<T>) {
    // An empty one must keep its place, so each is encoded apart.
    std::string bytes;
    for (const T& value : values) {
      bytes.clear();
      protozero::pbf_writer apart(bytes);
      putFields(apart, value);
      writer.add_message(number, bytes);
    }
  } else {
    for (const T& value : values) put(writer, number, value);
  }
}

template <typename Record>
std::string encodeAs(uint32_t kind, const Record& record) {
  constexpr size_t kUsualBytes = 256;
  std::string bytes;
  bytes.reserve(kUsualBytes);
  protozero::pbf_writer writer(bytes);
  put(writer, kind, record);
  return bytes;
}

}  // namespace strata::records
