#include "dump/parameters.h"

#include <bit>
#include <charconv>

#include "vk/value_walker.h"

namespace strata::recorder {
namespace {

/// Larger integers would be rounded by readers of JSON, so they are given as text.
constexpr uint64_t kLargestExactInteger = (uint64_t{1} << 53) - 1;

/// 0.1f is 0.1, not 0.10000000149011612.
double widen(float value) {
  char digits[32];
  double wide = value;
  std::from_chars(digits, std::to_chars(std::begin(digits), std::end(digits), value).ptr, wide);
  return wide;
}

class Flattener final : public ValueVisitor {
 public:
  explicit Flattener(Storage& storage) : storage_(storage) {}

  void name(const char* member) override { member_ = member; }
  void beginStruct(StructId type, bool isChained) override {
    open(isChained ? formatText("{}<{}>", levels_.back().path, structName(type)) : nextPath(), false);
  }
  void endStruct() override { levels_.pop_back(); }
  void beginList() override { open(nextPath(), true); }
  void endList() override { levels_.pop_back(); }

  void scalar(const Field& field, uint64_t bits) override {
    if (member_ == "sType" || (member_ == "commandBuffer" && levels_.size() == 1)) return;
    const unsigned spareBits = 64 - 8 * std::min<unsigned>(field.elementSize, sizeof bits);
    switch (field.element) {
      case Element::kSigned:
        return add({.integer = static_cast<int64_t>(bits << spareBits) >> spareBits});
      case Element::kFloat:
        return add({.real = field.elementSize == sizeof(float)
                                ? widen(std::bit_cast<float>(static_cast<uint32_t>(bits)))
                                : std::bit_cast<double>(bits)});
      case Element::kBool:
        return add({.flag = bits != 0});
      case Element::kEnum:
      case Element::kFlags:
        return text(valueText(enumInfo(field.type.enumeration), bits));
      case Element::kHandle:
        return text(bits != 0 ? objectText(storage_.device, field.type.handle, bits) : "VK_NULL_HANDLE");
      case Element::kAnyHandle:
      case Element::kOpaque:
        return hex(bits);
      default:
        const bool isAddress = field.elementSize == sizeof bits && member_.find("ddress") != std::string_view::npos;
        return isAddress || bits > kLargestExactInteger ? hex(bits) : add({.integer = static_cast<int64_t>(bits)});
    }
  }

  void text(std::string_view value) override { add({.text = storage_.text(value)}); }

  void bytes(const void* data, size_t size) override {
    constexpr std::string_view kDigits = "0123456789abcdef";
    std::string digits;
    for (size_t index = 0; index < size; ++index) {
      const uint8_t byte = static_cast<const uint8_t*>(data)[index];
      if (index > 0 && index % 4 == 0) digits += ' ';
      digits += {kDigits[byte >> 4], kDigits[byte & 0xf]};
    }
    text(digits);
  }

  // A deep copy has none.
  void unknownStruct(VkStructureType, const void*) override {}
  void address(const void* pointer) override {
    return pointer != nullptr ? hex(reinterpret_cast<uintptr_t>(pointer)) : text("NULL");
  }

  std::vector<Parameter> parameters;

 private:
  struct Level {
    std::string path;
    bool isList;
    size_t count = 0;
  };

  void open(std::string path, bool isList) { levels_.push_back({std::move(path), isList}); }

  std::string nextPath() {
    if (levels_.empty()) return {};
    Level& level = levels_.back();
    if (level.isList) return formatText("{}[{}]", level.path, level.count++);
    return (level.path.empty() ? "" : level.path + ".") + std::string(member_);
  }

  void add(const records::CustomValue& value) { parameters.emplace_back(storage_.text(nextPath()), value); }
  void hex(uint64_t value) { text(formatText("{:#x}", value)); }

  Storage& storage_;
  std::vector<Level> levels_;
  std::string_view member_;
};

}  // namespace

std::span<const Parameter> describeParameters(Storage& storage, const Entry& entry) {
  Flattener flattener(storage);
  ValueWalker(flattener, false).walkStruct(entry.type, entry.content());
  return storage.list(flattener.parameters);
}

}  // namespace strata::recorder
