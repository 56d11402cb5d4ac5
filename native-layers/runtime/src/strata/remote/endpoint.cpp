#include "strata/remote/endpoint.h"

#include <charconv>

#include "capture/format.h"
#include "platform/file.h"
#include "strata/support/text.h"

namespace strata::remote {

std::optional<platform::Endpoint> parseEndpoint(std::string_view text) {
  const auto strip = [&](std::string_view prefix) {
    if (!toLower(text).starts_with(prefix)) return false;
    text.remove_prefix(prefix.size());
    return true;
  };
  text = trim(text);
  if (strip("unix:")) {
    if (text.empty()) return std::nullopt;
    return platform::Endpoint{.path = platform::absolutePath(std::string(text))};
  }
  strip("tcp://");

  std::string_view host;
  if (strip("[")) {
    if (text.find(']') == std::string_view::npos) return std::nullopt;
    host = text.substr(0, text.find(']'));
    text.remove_prefix(host.size() + 1);
  } else if (text.find_first_not_of("0123456789") != std::string_view::npos) {
    host = text.substr(0, text.find(':'));
    text.remove_prefix(host.size());
  }
  if (host.find_first_of("/ ") != std::string_view::npos) return std::nullopt;

  platform::Endpoint endpoint{.host = host.empty() ? "127.0.0.1" : std::string(host), .port = records::kDefaultPort};
  if (!strip(":") && text.empty()) return endpoint;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), endpoint.port);
  if (error != std::errc() || end != text.data() + text.size() || endpoint.port == 0) return std::nullopt;
  return endpoint;
}

}  // namespace strata::remote
