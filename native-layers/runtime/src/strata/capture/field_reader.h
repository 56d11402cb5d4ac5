#pragma once

#include <optional>
#include <protozero/pbf_reader.hpp>
#include <string_view>
#include <type_traits>

/// How each C++ type of the messages that a host sends comes off the wire. Damage throws a `protozero::exception`.
namespace strata::records {

template <typename T>
void take(protozero::pbf_reader& reader, T& value) {
  constexpr bool kIsNumber = std::is_integral_v<T> || std::is_enum_v<T>;
  if (reader.wire_type() !=
      (kIsNumber ? protozero::pbf_wire_type::varint : protozero::pbf_wire_type::length_delimited)) {
    throw protozero::unknown_pbf_wire_type_exception();
  }
  if constexpr (kIsNumber) {
    value = static_cast<T>(reader.get_uint64());
  } else {
    const protozero::data_view view = reader.get_view();
    if constexpr (std::is_same_v<T, std::string_view>) {
      value = {view.data(), view.size()};
    } else {
      decode({view.data(), view.size()}, value);
    }
  }
}

template <typename T>
void take(protozero::pbf_reader& reader, std::optional<T>& value) {
  take(reader, value.emplace());
}

}  // namespace strata::records
