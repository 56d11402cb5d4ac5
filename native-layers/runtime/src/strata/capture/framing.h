#pragma once

#include <protozero/buffer_string.hpp>
#include <protozero/varint.hpp>
#include <string>
#include <string_view>

namespace strata {

/// A message after its length, as it stands in a capture and on a connection.
inline void appendDelimited(std::string& stream, std::string_view message) {
  protozero::add_varint_to_buffer(&stream, message.size());
  stream += message;
}

}  // namespace strata
