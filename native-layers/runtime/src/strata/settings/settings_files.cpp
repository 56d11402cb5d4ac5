#include "strata/settings/settings_files.h"

#include <algorithm>
#include <bit>

#include "platform/file.h"
#include "strata/support/format.h"
#include "strata/support/text.h"
#include "strata/support/warning.h"

namespace strata {
namespace {

/// A comment starts with a `#` that is outside quotes and begins a word.
std::string_view withoutComment(std::string_view line) {
  bool quoted = false;
  for (size_t index = 0; index < line.size(); ++index) {
    if (line[index] == '"') quoted = !quoted;
    const bool beginsWord = index == 0 || line[index - 1] == ' ' || line[index - 1] == '\t';
    if (line[index] == '#' && beginsWord && !quoted) return trim(line.substr(0, index));
  }
  return line;
}

bool isUtf8(std::string_view text) {
  int owed = 0;
  for (const char letter : text) {
    const int leadingOnes = std::countl_one(static_cast<uint8_t>(letter));
    if ((leadingOnes == 1) != (owed > 0) || leadingOnes > 4) return false;
    owed = owed > 0 ? owed - 1 : std::max(leadingOnes - 1, 0);
  }
  return owed == 0;
}

void parseLines(std::string_view text, const std::string& path, std::string_view separators, std::string_view form,
                std::vector<RawSetting>& settings) {
  constexpr int kMostWarnings = 5;
  constexpr size_t kLongestExcerpt = 60;
  int warnings = 0;
  int number = 0;
  for (std::string_view line : split(text, "\n")) {
    ++number;
    line = withoutComment(line);
    if (line.empty()) continue;
    std::string origin = formatText("{} line {}", quote(path), number);
    if (!isUtf8(line) && ++warnings <= kMostWarnings) {
      warnOnceForAllLayers(origin + " is not UTF-8, and its bytes are taken as they are; save the file as UTF-8");
    }
    const size_t separator = line.find_first_of(separators);
    if (separator != std::string_view::npos) {
      const std::string value(trim(line.substr(separator + 1)));
      settings.push_back({std::string(trim(line.substr(0, separator))), {value}, std::move(origin)});
    } else if (++warnings <= kMostWarnings) {
      warnOnceForAllLayers(
          formatText("{}: ignoring {}; write it as {}", origin, quote(line.substr(0, kLongestExcerpt)), form));
    }
  }
}

}  // namespace

std::vector<RawSetting> readSettingsFile(const std::string& path, bool optional, SettingsFileParser parse) {
  std::vector<RawSetting> settings;
  std::string bytes;
  const std::error_code error = platform::readFile(path, kMaxSettingsFileBytes, bytes);
  if (!error) {
    parse(decodeText(bytes), path, settings);
  } else if (error == std::errc::file_too_large) {
    warnOnceForAllLayers(formatText("ignoring {}: a settings file can have at most 1 MiB", quote(path)));
  } else if (!optional || error != std::errc::no_such_file_or_directory) {
    warnOnceForAllLayers(formatText("cannot read settings from {}: {}; check the path", quote(path), error.message()));
  }
  return settings;
}

void parseAssignments(std::string_view text, const std::string& path, std::vector<RawSetting>& settings) {
  parseLines(text, path, "=", "layer.key = value", settings);
}

void parseWords(std::string_view text, const std::string& path, std::vector<RawSetting>& settings) {
  parseLines(text, path, " \t", "a key, a space and a value", settings);
}

}  // namespace strata
