#include "dump/yaml.h"

#include <algorithm>
#include <cmath>

#include "crash_fields.h"
#include "dump/parameters.h"

namespace strata::recorder {
namespace {

/// Takes one character off the text. A byte that is not part of valid UTF-8 gives U+FFFD.
char32_t takeCharacter(std::string_view& text) {
  constexpr char32_t kSmallest[] = {0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<uint8_t>(text.front());
  const size_t length = lead < 0x80 ? 1 : lead < 0xc0 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : lead < 0xf8 ? 4 : 0;
  char32_t code = length == 1 ? lead : lead & (0x7f >> length);
  bool valid = length > 0 && length <= text.size();
  for (size_t index = 1; valid && index < length; ++index) {
    valid = (text[index] & 0xc0) == 0x80;
    code = code << 6 | (text[index] & 0x3f);
  }
  valid = valid && code >= kSmallest[length] && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  text.remove_prefix(valid ? length : 1);
  return valid ? code : 0xfffd;
}

/// Controls, line separators, what reorders text, and what YAML forbids.
bool needsEscape(char32_t code) {
  return code < 0x20 || (code >= 0x7f && code <= 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
         (code >= 0x2066 && code <= 0x2069) || code == 0xfeff || (code >= 0xfffd && code <= 0xffff);
}

std::string scalar(std::string_view text) {
  const auto isWordPart = [](char c) {
    return c == '_' || (c >= '0' && c <= '9') || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
  };
  const bool isVulkanName = text.starts_with("vk") || text.starts_with("Vk") || text.starts_with("VK_");
  if (isVulkanName && std::all_of(text.begin(), text.end(), isWordPart)) return std::string(text);

  std::string escaped = "\"";
  bool isPrintable = true;
  for (std::string_view rest = text; !rest.empty();) {
    const char* start = rest.data();
    const char32_t code = takeCharacter(rest);
    if (needsEscape(code)) {
      isPrintable = false;
      escaped += formatText("\\u{:04x}", static_cast<uint32_t>(code));
    } else {
      if (code == '"' || code == '\\') escaped += '\\';
      escaped.append(start, rest.data());
    }
  }
  // Names in quotes are common, and read better without backslashes.
  const bool suitsApostrophes = isPrintable && text.find('"') != text.npos && text.find('\'') == text.npos;
  return suitsApostrophes ? "'" + std::string(text) + "'" : escaped + '"';
}

std::string scalar(bool value) { return value ? "true" : "false"; }
std::string scalar(uint32_t value) { return std::to_string(value); }
std::string scalar(uint64_t value) { return std::to_string(value); }
std::string scalar(int64_t value) { return std::to_string(value); }
std::string scalar(records::Hex number) { return formatText("\"{:#x}\"", number.value); }

template <typename Enum>
requires std::is_enum_v<Enum> std::string scalar(Enum value) { return records::nameOf(value); }

std::string scalar(const records::CustomValue& value) {
  if (value.integer) return scalar(*value.integer);
  if (value.flag) return scalar(*value.flag);
  if (!value.real) return scalar(value.text.value_or(""));
  if (std::isnan(*value.real)) return ".nan";
  if (std::isinf(*value.real)) return *value.real > 0 ? ".inf" : "-.inf";
  return formatText("{}", *value.real);
}

std::string scalar(const records::ObjectReference& object) {
  std::string text = formatText("{{ type: {}, handle: {}", scalar(object.type), scalar(records::Hex{object.handle}));
  if (!object.name.empty()) text += ", name: " + scalar(object.name);
  if (!object.role.empty()) text += ", role: " + scalar(object.role);
  return text + " }";
}

template <typename T>
concept FitsOnALine = requires(const T& value) {
  scalar(value);
};

class YamlWriter {
 public:
  template <typename Message>
  void members(const Message& message) {
    records::forEachField(message, [this](std::string_view key, const auto& value) { this->field(key, value); });
  }

  std::string text;

 private:
  void line(std::string_view key, const std::string& value) {
    text.append(2 * (depth_ - (startsItem_ ? 1 : 0)), ' ').append(startsItem_ ? "- " : "").append(key);
    text.append(key.empty() ? "" : value.empty() ? ":" : ": ").append(value) += '\n';
    startsItem_ = false;
  }

  template <typename T>
  void field(std::string_view key, const T& value) {
    if constexpr (FitsOnALine<T>) {
      line(key, scalar(value));
    } else {
      line(key, "");
      ++depth_;
      members(value);
      --depth_;
    }
  }

  void field(std::string_view key, std::string_view value) {
    if (!value.empty()) line(key, scalar(value));
  }

  template <typename T>
  void field(std::string_view key, const std::optional<T>& value) {
    if (value) field(key, *value);
  }

  void field(std::string_view key, std::span<const Parameter> parameters) {
    if (!parameters.empty()) line(key, "");
    ++depth_;
    for (const Parameter& parameter : parameters) line(parameter.first, scalar(parameter.second));
    --depth_;
  }

  void field(std::string_view key, std::span<const std::string_view> texts) {
    std::string list;
    for (const std::string_view each : texts) list += (list.empty() ? "[" : ", ") + scalar(each);
    if (!texts.empty()) line(key, list + "]");
  }

  template <typename T>
  void field(std::string_view key, const std::span<const T>& values) {
    if (!values.empty() || depth_ == 0) line(key, values.empty() ? "[]" : "");
    depth_ += 2;
    for (const T& value : values) {
      startsItem_ = true;
      if constexpr (FitsOnALine<T>) {
        line("", scalar(value));
      } else {
        members(value);
      }
    }
    depth_ -= 2;
  }

  size_t depth_ = 0;
  bool startsItem_ = false;
};

}  // namespace

std::string toYaml(const records::Crash& crash) {
  YamlWriter writer;
  writer.members(crash);
  return std::move(writer.text);
}

}  // namespace strata::recorder
