#include "strata/settings/setting_values.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <stdexcept>

#include "strata/support/format.h"
#include "strata/support/text.h"

namespace strata {
namespace {

constexpr Spelling kBooleans[] = {{"false", 0}, {"true", 1}, {"off", 0}, {"on", 1},
                                  {"no", 0},    {"yes", 1},  {"0", 0},   {"1", 1}};

std::string_view unquoted(std::string_view text) {
  text = trim(text);
  if (text.size() < 2 || text.front() != text.back() || (text.front() != '"' && text.front() != '\'')) return text;
  const std::string_view inside = text.substr(1, text.size() - 2);
  return inside.find(text.front()) == std::string_view::npos ? inside : text;
}

std::string readChoice(std::span<const Spelling> spellings, std::string_view word, SettingValue& value) {
  std::vector<std::string_view> names;
  for (const Spelling& spelling : spellings) {
    if (toLower(spelling.word) == toLower(word)) {
      value.integers.push_back(spelling.choice);
      return {};
    }
    if (spelling.choice == names.size()) names.push_back(spelling.word);
  }
  return formatText("{} is not one of {} (did you mean {}?)", quote(word), join(names, ", "), nearest(word, names));
}

std::string checkRange(const SettingSpec& spec, double number, std::string_view word) {
  if (number < spec.minimum) return formatText("{} is below the minimum, {}", word, spec.minimum);
  if (number > spec.maximum) return formatText("{} is above the maximum, {}", word, spec.maximum);
  return {};
}

template <typename Number, typename... Base>
bool parseWhole(std::string_view digits, Number& number, Base... base) {
  if (digits.starts_with('+')) digits.remove_prefix(1);
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number, base...);
  return error == std::errc() && end == digits.data() + digits.size();
}

std::string readInteger(const SettingSpec& spec, std::string_view word, SettingValue& value) {
  const bool hexadecimal = word.starts_with("0x") || word.starts_with("0X");
  // Scripts that write JSON often turn 12 into 12.0.
  const std::string_view digits = word.ends_with(".0") ? word.substr(0, word.size() - 2) : word;
  int64_t integer = 0;
  if (!parseWhole(digits.substr(hexadecimal ? 2 : 0), integer, hexadecimal ? 16 : 10)) {
    return quote(word) + " is not a whole number, such as 42 or 0x2a, that fits 64 bits";
  }
  value.integers.push_back(integer);
  return checkRange(spec, static_cast<double>(integer), word);
}

std::string readNumber(const SettingSpec& spec, std::string_view word, SettingValue& value) {
  if (!parseWhole(word, value.number) || !std::isfinite(value.number)) {
    return quote(word) + " is not a number, such as 0.5";
  }
  return checkRange(spec, value.number, word);
}

std::string readWord(const SettingSpec& spec, std::string_view word, SettingValue& value) {
  switch (spec.type) {
    case SettingType::boolean:
      return readChoice(kBooleans, word, value);
    case SettingType::choice:
    case SettingType::choices:
      return readChoice(spec.spellings, word, value);
    case SettingType::integer:
    case SettingType::integers:
      return readInteger(spec, word, value);
    case SettingType::number:
      return readNumber(spec, word, value);
    case SettingType::text:
    case SettingType::texts:
      value.texts.emplace_back(word);
  }
  return {};
}

bool isList(SettingType type) {
  return type == SettingType::texts || type == SettingType::choices || type == SettingType::integers;
}

/// Unlike in what a user writes, spaces and quotes are part of these.
std::vector<std::string> defaultTexts(const SettingSpec& spec) {
  if (!isList(spec.type)) return {std::string(spec.defaultText)};
  std::vector<std::string> texts;
  for (std::string_view rest = spec.defaultText; !rest.empty();) {
    texts.emplace_back(rest.substr(0, rest.find(',')));
    rest.remove_prefix(std::min(rest.size(), texts.back().size() + 1));
  }
  return texts;
}

}  // namespace

SettingValues::SettingValues(std::span<const SettingSpec> specs) : specs_(specs), values_(specs.size()) {
  for (size_t index = 0; index < specs.size(); ++index) {
    const SettingSpec& spec = specs[index];
    if (spec.type == SettingType::text || spec.type == SettingType::texts) {
      values_[index].texts = defaultTexts(spec);
    } else {
      set(spec, {std::string(spec.defaultText)});
    }
  }
}

const SettingValue& SettingValues::operator[](std::string_view key) const {
  for (size_t index = 0; index < specs_.size(); ++index) {
    if (specs_[index].key == key) return values_[index];
  }
  throw std::out_of_range("there is no setting " + std::string(key));
}

std::string SettingValues::set(const SettingSpec& spec, const std::vector<std::string>& written) {
  std::vector<std::string_view> words;
  if (isList(spec.type)) {
    for (const std::string& text : written) {
      for (const std::string_view word : split(unquoted(text), ",")) {
        if (!word.empty()) words.push_back(unquoted(word));
      }
    }
  } else if (written.size() == 1) {
    words.push_back(unquoted(written.front()));
  } else {
    return formatText("it takes one value, not {}", written.size());
  }

  SettingValue value;
  for (const std::string_view word : words) {
    if (std::string problem = readWord(spec, word, value); !problem.empty()) return problem;
  }
  values_[&spec - specs_.data()] = std::move(value);
  return {};
}

}  // namespace strata
