// Apart from the other formats, so that only layers that read JSON link the parser.

#include <nlohmann/json.hpp>

#include "strata/settings/settings_files.h"
#include "strata/support/text.h"
#include "strata/support/warning.h"

namespace strata {
namespace {

using Json = nlohmann::json;

/// Flattens as it parses, which needs no tree and stops at the first level that is too deep.
class Flattener final : public Json::json_sax_t {
 public:
  explicit Flattener(std::string origin) : origin_(std::move(origin)) {}

  bool null() override { return add({}, false); }
  bool boolean(bool value) override { return add(value ? "true" : "false"); }
  bool number_integer(int64_t value) override { return add(std::to_string(value)); }
  bool number_unsigned(uint64_t value) override { return add(std::to_string(value)); }
  bool number_float(double, const std::string& text) override { return add(text); }
  bool string(std::string& text) override { return add(text); }
  bool binary(Json::binary_t&) override { return true; }
  bool start_object(size_t) override { return enter(false); }
  bool end_object() override { return leave(); }
  bool start_array(size_t) override { return add({}, false) && enter(true); }
  bool end_array() override { return leave(); }

  bool key(std::string& name) override {
    levels_.back().key = name;
    return true;
  }

  bool parse_error(size_t, const std::string&, const Json::exception& error) override {
    const std::string_view what = error.what();
    problem = what.substr(what.find("] ") + 2);
    return false;
  }

  std::vector<RawSetting> settings;
  std::string problem;

 private:
  struct Level {
    bool array;
    std::string key;
  };

  bool enter(bool array) {
    levels_.push_back({array, {}});
    if (levels_.size() > kMaxJsonDepth) problem = "it nests more than " + std::to_string(kMaxJsonDepth) + " deep";
    return problem.empty();
  }

  bool leave() {
    levels_.pop_back();
    return true;
  }

  bool add(const std::string& text, bool isValue = true) {
    if (levels_.empty()) {
      problem = "it must hold one object, in braces";
      return false;
    }
    if (!levels_.back().array) {
      std::string path;
      for (const Level& level : levels_) path += (path.empty() || level.array ? "" : ".") + level.key;
      settings.push_back({path, {}, origin_});
    }
    if (isValue) settings.back().values.push_back(text);
    return true;
  }

  std::string origin_;
  std::vector<Level> levels_;
};

}  // namespace

void parseJson(std::string_view text, const std::string& path, std::vector<RawSetting>& settings) {
  Flattener flattener(quote(path));
  constexpr bool kWholeText = true;
  constexpr bool kAllowComments = true;
  if (Json::sax_parse(text, &flattener, Json::input_format_t::json, kWholeText, kAllowComments)) {
    settings = std::move(flattener.settings);
  } else {
    warnOnce("ignoring " + quote(path) + ", which is not valid JSON settings: " + quote(flattener.problem));
  }
}

}  // namespace strata
