// Reads SPIR-V that may be garbage. What is missing reads as zero or empty, and no work grows faster than the code.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "vk/spirv_grammar.h"  // IWYU pragma: export

#if !STRATA_HAS_SPIRV_GRAMMAR
#error "Reading shaders needs spirv.core.grammar.json: install spirv-headers"
#endif

namespace strata::spirv {

using Id = uint32_t;

/// A view of one instruction. An empty one is OpNop.
struct Instruction {
  Op op() const { return static_cast<Op>((*this)[0] & 0xffff); }
  uint32_t operator[](size_t index) const { return index < words.size() ? words[index] : 0; }
  template <typename Enum>
  Enum as(size_t index) const {
    return static_cast<Enum>((*this)[index]);
  }
  std::span<const uint32_t> from(size_t index) const { return words.subspan(std::min(index, words.size())); }
  /// The string that starts at this word.
  std::string_view text(size_t index) const;

  std::span<const uint32_t> words;
};

struct EntryPoint {
  ExecutionModel model;
  Id function;
  std::string_view name;
  /// Those of its interface.
  std::span<const Id> variables;
};

/// An indexed copy of a module's words.
class Module {
 public:
  static constexpr uint32_t kNoMember = UINT32_MAX;
  /// The specification's universal limit.
  static constexpr Id kMaxId = 0x3fffff;

  explicit Module(std::span<const uint32_t> code);
  Module(const Module&) = delete;
  Module& operator=(const Module&) = delete;

  /// It has a header, and whole instructions with IDs in range. Otherwise it is seen as empty.
  bool isReadable() const { return !instructions_.empty(); }
  std::span<const uint32_t> words() const { return words_; }
  uint32_t version() const { return Instruction{words_}[1]; }

  std::span<const Instruction> instructions() const { return instructions_; }
  /// All that comes before the first function.
  std::span<const Instruction> globals() const { return instructions().first(globalCount_); }
  /// From its OpFunction to its OpFunctionEnd.
  std::span<const Instruction> body(Id function) const;

  /// Above every ID that is defined.
  Id idLimit() const { return static_cast<Id>(definitions_.size()); }
  Instruction definition(Id id) const;
  /// The definition of a value's type.
  Instruction typeOf(Id value) const { return definition(definition(value)[1]); }
  /// The first operand of a decoration, or 0 if it has none.
  std::optional<uint32_t> decoration(Id id, Decoration decoration, uint32_t member = kNoMember) const;
  /// From OpName; often empty. It searches, so keep it for messages.
  std::string_view nameOf(Id id) const;

  bool declares(Capability capability) const;
  const EntryPoint* findEntryPoint(std::string_view name, ExecutionModel model) const;

  std::vector<Capability> capabilities;
  std::vector<std::string_view> extensions;
  std::vector<EntryPoint> entryPoints;

 private:
  struct Decorated {
    Id id;
    uint32_t member;
    Decoration decoration;
    uint32_t value;
  };

  bool split();
  void noteGlobal(Instruction instruction);
  void applyGroups();
  void sortDecorations();

  std::vector<uint32_t> words_;
  std::vector<Instruction> instructions_;
  size_t globalCount_ = 0;
  /// By ID, the place of its instruction plus one.
  std::vector<uint32_t> definitions_;
  std::vector<Decorated> decorations_;
};

}  // namespace strata::spirv
