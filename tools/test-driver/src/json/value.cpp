#include "json/value.h"

#include <nlohmann/json.hpp>
#include <stdexcept>

namespace strata::driver {
namespace {

constexpr size_t kMaxJsonDepth = 32;

// NOLINTBEGIN(readability-identifier-naming): the parser chooses these names
class ValueBuilder {
 public:
  Value root;

  bool null() { return add(Value::Kind::kAbsent) != nullptr; }
  bool boolean(bool value) { return number_unsigned(value ? 1 : 0); }
  bool number_integer(int64_t value) { return addNumber(static_cast<uint64_t>(value), static_cast<double>(value)); }
  bool number_unsigned(uint64_t value) { return addNumber(value, static_cast<double>(value)); }
  bool number_float(double value, const std::string&) { return addNumber(0, value); }
  bool binary(nlohmann::json::binary_t&) { return false; }
  bool start_object(size_t) { return open(Value::Kind::kObject); }
  bool start_array(size_t) { return open(Value::Kind::kList); }
  bool end_object() { return end_array(); }

  bool end_array() {
    open_.pop_back();
    return true;
  }

  bool string(std::string& text) {
    add(Value::Kind::kText)->text = std::move(text);
    return true;
  }

  bool key(std::string& name) {
    key_ = std::move(name);
    return true;
  }

  bool parse_error(size_t, const std::string&, const std::exception& error) { throw std::runtime_error(error.what()); }

 private:
  Value* add(Value::Kind kind) {
    Value& value = open_.empty() ? root : open_.back()->items.emplace_back();
    value.kind = kind;
    value.key.swap(key_);
    return &value;
  }

  bool addNumber(uint64_t bits, double real) {
    Value* value = add(Value::Kind::kNumber);
    value->bits = bits;
    value->real = real;
    return true;
  }

  bool open(Value::Kind kind) {
    if (open_.size() == kMaxJsonDepth) throw std::runtime_error("the JSON nests more than 32 deep");
    open_.push_back(add(kind));
    return true;
  }

  std::vector<Value*> open_;
  std::string key_;
};
// NOLINTEND(readability-identifier-naming)

}  // namespace

const Value& Value::operator[](std::string_view name) const {
  static const Value* const absent = new Value;
  for (const Value& member : items) {
    if (member.key == name) return member;
  }
  return *absent;
}

Value parseJson(std::string_view text) {
  ValueBuilder builder;
  nlohmann::json::sax_parse(text.begin(), text.end(), &builder);
  return std::move(builder.root);
}

}  // namespace strata::driver
