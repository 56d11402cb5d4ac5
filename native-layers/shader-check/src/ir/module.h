// A SPIR-V module as typed values in blocks. Operands point to the values that they name.
#pragma once

#include <deque>
#include <list>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "vk/spirv_grammar.h"  // IWYU pragma: export

namespace strata::ir {

using spirv::Decoration;
using spirv::Op;
using spirv::StorageClass;

struct Block;
struct Function;
struct Value;

/// Why a module stays as it is.
struct Unsupported : std::runtime_error {
  using runtime_error::runtime_error;
};

/// A value, or one word of a literal.
struct Argument {
  Argument(Value* named) : value(named) {}
  template <typename Number>
  requires std::is_integral_v<Number> || std::is_enum_v<Number> Argument(Number number)
      : literal(static_cast<uint32_t>(number)) {}

  auto operator<=>(const Argument&) const = default;

  Value* value = nullptr;
  uint32_t literal = 0;
};

using Arguments = std::vector<Argument>;

struct SourceFile {
  std::string name;
  /// Empty unless the module holds it.
  std::string text;
};

struct SourceLine {
  auto operator<=>(const SourceLine&) const = default;

  /// In the module's `files`.
  uint32_t file = 0;
  /// 0 without debug information.
  uint32_t line = 0;
};

/// An instruction, and with that its result: a type, a constant, a variable, a label or a computed value.
struct Value {
  /// The operand at this place, not counting the result and its type.
  Value* operator[](size_t index) const;
  template <typename Number = uint32_t>
  Number literal(size_t index) const {
    return static_cast<Number>(arguments.at(index).literal);
  }
  std::string text(size_t index) const;
  /// Empty unless it is a plain constant.
  std::optional<uint32_t> constant() const;

  Op op = Op::kNop;
  /// 0 if it has no result.
  uint32_t id = 0;
  Value* type = nullptr;
  Arguments arguments;
  SourceLine line;
  /// A pass added it, so other passes leave it alone.
  bool isAdded = false;
  /// The block that holds it, or that it labels.
  Block* block = nullptr;
  std::list<Value*>::iterator place;
};

struct Block {
  void insert(std::list<Value*>::iterator before, Value* value);
  void append(Value* value) { insert(code.end(), value); }
  /// The first instruction after its phis and variables.
  Value* start() const;
  /// Its merge instruction if it has one, and else its terminator.
  Value* exit() const;

  Function* function = nullptr;
  std::list<Block>::iterator place;
  Value* label = nullptr;
  std::list<Value*> code;
};

struct Function {
  Block& insertBlock(std::list<Block>::iterator before, Value* label);

  Value* definition = nullptr;
  /// Debug information, the definition and the parameters.
  std::vector<Value*> head;
  std::list<Block> blocks;
};

class Module {
 public:
  /// The code must be valid.
  explicit Module(std::span<const uint32_t> code);
  Module(const Module&) = delete;
  Module& operator=(const Module&) = delete;

  std::vector<uint32_t> write() const;

  /// An instruction that stands nowhere yet.
  Value* make(Op op, Value* type, Arguments arguments);
  /// The same, with the decorations and the line of the original.
  Value* clone(Value* original);
  /// A new type, constant or variable.
  Value* addGlobal(Op op, Value* type, Arguments arguments);
  /// The same, unless the module has that very one.
  Value* global(Op op, Value* type, Arguments arguments);
  /// A set of extended instructions.
  Value* import(std::string_view name);
  void require(spirv::Capability capability);

  Value* boolType() { return global(Op::kTypeBool, nullptr, {}); }
  Value* uintType() { return global(Op::kTypeInt, nullptr, {32, 0}); }
  Value* vectorOf(Value* scalar, uint32_t count);
  Value* pointerTo(StorageClass storage, Value* type) { return global(Op::kTypePointer, nullptr, {storage, type}); }
  Value* number(uint32_t value) { return global(Op::kConstant, uintType(), {value}); }
  Value* zeroOf(Value* type) { return global(Op::kConstantNull, type, {}); }

  void annotate(Op op, Arguments arguments);
  void copyDecorations(Value* from, Value* to);
  /// Its first operand, or 0 if it has none.
  std::optional<uint32_t> decoration(Value* target, Decoration wanted, std::optional<uint32_t> member = {}) const;
  /// Often empty.
  std::string nameOf(Value* target, std::optional<uint32_t> member = {}) const;

  uint32_t version = 0;
  std::vector<Value*> capabilities, imports, entryPoints, modes, debug, annotations, globals;
  Value* memoryModel = nullptr;
  std::list<Function> functions;
  std::vector<SourceFile> files;

 private:
  friend class Reader;

  /// A name or a decoration: the operands after those that say what it is about.
  std::optional<std::pair<const Value*, size_t>> findNote(Value* target, Op op, const Arguments& key) const;

  std::deque<Value> values_;
  uint32_t nextId_ = 0;
  std::multimap<const Value*, Value*> notes_;
  std::map<std::tuple<Op, Value*, Arguments>, Value*> known_;
};

/// The components of a vector type, and 1 for any other.
inline uint32_t componentsOf(const Value* type) { return type->op == Op::kTypeVector ? type->literal(1) : 1; }
inline Value* scalarOf(Value* type) { return type->op == Op::kTypeVector ? (*type)[0] : type; }
inline Value* pointeeOf(const Value* pointer) { return (*pointer->type)[1]; }
inline StorageClass storageOf(const Value* pointer) { return pointer->type->literal<StorageClass>(0); }

}  // namespace strata::ir
