// From words to values. The grammar's tables say which words are IDs.
#include <unordered_map>

#include "ir/module.h"
#include "ir/source_lines.h"
#include "strata/spirv/module.h"

namespace strata::ir {

class Reader {
 public:
  explicit Reader(Module& module) : module_(module) {}

  void read(spirv::Instruction instruction) {
    const spirv::Entry* grammar = spirv::findInstruction(instruction.op());
    if (grammar == nullptr) throw Unsupported("it has an instruction that is newer than the layer");
    rest_ = instruction.from(1);
    draft_ = {.op = instruction.op()};
    readAll(grammar->operands());
    if (!rest_.empty()) throw Unsupported("it has an operand that is newer than the layer");
    Value* value = draft_.id != 0 ? named(draft_.id) : &module_.values_.emplace_back();
    *value = std::move(draft_);
    place(value);
  }

 private:
  using Kind = spirv::OperandKind;

  /// It may be defined further on.
  Value* named(uint32_t id) {
    Value*& value = byId_[id];
    if (value == nullptr) value = &module_.values_.emplace_back();
    return value;
  }

  uint32_t take() {
    if (rest_.empty()) throw Unsupported("an instruction is cut short");
    const uint32_t word = rest_.front();
    rest_ = rest_.subspan(1);
    return word;
  }

  uint32_t takeLiteral() { return draft_.arguments.emplace_back(take()).literal; }

  void readAll(std::span<const spirv::Operand> operands) {
    for (const auto [kind, quantifier] : operands) {
      if (quantifier == spirv::Quantifier::kOne || !rest_.empty()) readOne(kind);
      while (quantifier == spirv::Quantifier::kAny && !rest_.empty()) readOne(kind);
    }
  }

  void readOne(Kind kind) {
    const spirv::OperandKindInfo info = spirv::operandKindInfo(kind);
    switch (info.category) {
      case spirv::Category::kId:
        if (kind == Kind::kIdResult) {
          draft_.id = take();
        } else if (kind == Kind::kIdResultType) {
          draft_.type = named(take());
        } else {
          draft_.arguments.emplace_back(named(take()));
        }
        return;
      case spirv::Category::kLiteral:
        return readLiteral(kind);
      case spirv::Category::kComposite:
        // A case of a switch is as wide as the selector.
        if (draft_.op == Op::kSwitch && draft_[0]->type->literal(0) > 32) takeLiteral();
        return readAll(info.parts);
      case spirv::Category::kValueEnum:
        return readParameters(kind, takeLiteral());
      case spirv::Category::kBitEnum:
        for (uint32_t bits = takeLiteral(); bits != 0; bits &= bits - 1) readParameters(kind, bits & ~(bits - 1));
    }
  }

  void readLiteral(Kind kind) {
    const bool takesRest = kind == Kind::kLiteralContextDependentNumber || kind == Kind::kLiteralSpecConstantOpInteger;
    uint32_t word = takeLiteral();
    while (kind == Kind::kLiteralString ? word >> 24 != 0 : takesRest && !rest_.empty()) word = takeLiteral();
  }

  void readParameters(Kind kind, uint32_t value) {
    const spirv::Entry* enumerant = spirv::findEnumerant(kind, value);
    if (enumerant == nullptr) throw Unsupported("it has a value that is newer than the layer");
    readAll(enumerant->operands());
  }

  void place(Value* value) {
    if (function_ == nullptr && value->op != Op::kFunction) return placeOutsideFunctions(value);
    if (value->op == Op::kFunction) {
      function_ = &module_.functions.emplace_back(Function{.definition = value, .head = std::move(betweenFunctions_)});
      betweenFunctions_.clear();
    }
    if (value->op == Op::kFunctionEnd) {
      function_ = nullptr;
    } else if (value->op == Op::kLabel) {
      function_->insertBlock(function_->blocks.end(), value);
    } else if (function_->blocks.empty()) {
      function_->head.push_back(value);
    } else {
      function_->blocks.back().append(value);
    }
  }

  void placeOutsideFunctions(Value* value) {
    const Op op = value->op;
    const std::string_view name = spirv::findInstruction(op)->name();
    if (name.find("Group") != name.npos) throw Unsupported("it has decoration groups");
    const bool decorates = name.find("Decorate") != name.npos;
    if (decorates || op == Op::kName || op == Op::kMemberName) module_.notes_.emplace((*value)[0], value);
    if (op == Op::kMemoryModel) {
      module_.memoryModel = value;
    } else {
      (decorates ? module_.annotations : sectionOf(op)).push_back(value);
    }
    if (name.find("Type") != name.npos || op == Op::kConstant || op == Op::kConstantNull) {
      module_.known_.try_emplace({op, value->type, value->arguments}, value);
    }
  }

  std::vector<Value*>& sectionOf(Op op) {
    switch (op) {
      case Op::kCapability:
        return module_.capabilities;
      case Op::kExtension:
      case Op::kExtInstImport:
        return module_.imports;
      case Op::kEntryPoint:
        return module_.entryPoints;
      case Op::kExecutionMode:
      case Op::kExecutionModeId:
        return module_.modes;
      case Op::kString:
      case Op::kSource:
      case Op::kSourceContinued:
      case Op::kSourceExtension:
      case Op::kName:
      case Op::kMemberName:
      case Op::kModuleProcessed:
        return module_.debug;
      default:
        return module_.functions.empty() ? module_.globals : betweenFunctions_;
    }
  }

  Module& module_;
  std::unordered_map<uint32_t, Value*> byId_;
  Function* function_ = nullptr;
  /// Debug information. What follows the last function is dropped.
  std::vector<Value*> betweenFunctions_;
  std::span<const uint32_t> rest_;
  Value draft_;
};

Module::Module(std::span<const uint32_t> code) {
  const spirv::Module binary(code);
  if (!binary.isReadable()) throw Unsupported("it cannot be read");
  version = binary.version();
  nextId_ = binary.idLimit();
  Reader reader(*this);
  for (const spirv::Instruction instruction : binary.instructions()) reader.read(instruction);
  findSourceLines(*this);
}

}  // namespace strata::ir
