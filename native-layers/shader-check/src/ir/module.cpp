#include "ir/module.h"

#include <algorithm>

namespace strata::ir {

Value* Value::operator[](size_t index) const {
  Value* operand = index < arguments.size() ? arguments[index].value : nullptr;
  if (operand == nullptr) throw Unsupported("an instruction lacks an operand that was expected");
  return operand;
}

std::string Value::text(size_t index) const {
  std::string text;
  for (; index < arguments.size(); ++index) {
    for (int shift = 0; shift < 32; shift += 8) {
      const char letter = static_cast<char>(literal(index) >> shift);
      if (letter == '\0') return text;
      text += letter;
    }
  }
  return text;
}

std::optional<uint32_t> Value::constant() const {
  return op == Op::kConstant ? std::optional(literal(0)) : std::nullopt;
}

void Block::insert(std::list<Value*>::iterator before, Value* value) {
  value->block = this;
  value->place = code.insert(before, value);
}

Value* Block::start() const {
  const auto leads = [](const Value* value) { return value->op == Op::kPhi || value->op == Op::kVariable; };
  return *std::find_if(code.rbegin(), code.rend(), leads).base();
}

Value* Block::exit() const {
  Value* before = code.size() > 1 ? *std::next(code.rbegin()) : code.back();
  return before->op == Op::kLoopMerge || before->op == Op::kSelectionMerge ? before : code.back();
}

Block& Function::insertBlock(std::list<Block>::iterator before, Value* label) {
  const auto place = blocks.insert(before, {.function = this, .label = label});
  place->place = place;
  label->block = &*place;
  return *place;
}

Value* Module::make(Op op, Value* type, Arguments arguments) {
  const auto isResult = [](const spirv::Operand& operand) { return operand.kind == spirv::OperandKind::kIdResult; };
  const bool hasResult = std::ranges::any_of(spirv::findInstruction(op)->operands(), isResult);
  return &values_.emplace_back(Value{op, hasResult ? nextId_++ : 0, type, std::move(arguments), {}, true});
}

Value* Module::clone(Value* original) {
  Value* copy = make(original->op, original->type, original->arguments);
  copy->line = original->line;
  copy->isAdded = original->isAdded;
  copyDecorations(original, copy);
  return copy;
}

Value* Module::addGlobal(Op op, Value* type, Arguments arguments) {
  return globals.emplace_back(make(op, type, std::move(arguments)));
}

Value* Module::global(Op op, Value* type, Arguments arguments) {
  Value*& known = known_[{op, type, arguments}];
  if (known == nullptr) known = addGlobal(op, type, std::move(arguments));
  return known;
}

Value* Module::vectorOf(Value* scalar, uint32_t count) {
  return count == 1 ? scalar : global(Op::kTypeVector, nullptr, {scalar, count});
}

Value* Module::import(std::string_view name) {
  for (Value* each : imports) {
    if (each->op == Op::kExtInstImport && each->text(0) == name) return each;
  }
  Arguments words(name.size() / sizeof(uint32_t) + 1, 0);
  for (size_t index = 0; index < name.size(); ++index) {
    words[index / sizeof(uint32_t)].literal |= static_cast<uint32_t>(name[index]) << index % sizeof(uint32_t) * 8;
  }
  return imports.emplace_back(make(Op::kExtInstImport, nullptr, std::move(words)));
}

void Module::require(spirv::Capability capability) {
  const auto declares = [&](const Value* each) { return each->literal<spirv::Capability>(0) == capability; };
  if (std::ranges::none_of(capabilities, declares))
    capabilities.push_back(make(Op::kCapability, nullptr, {capability}));
}

void Module::annotate(Op op, Arguments arguments) {
  Value* annotation = annotations.emplace_back(make(op, nullptr, std::move(arguments)));
  notes_.emplace((*annotation)[0], annotation);
}

void Module::copyDecorations(Value* from, Value* to) {
  for (auto at = notes_.lower_bound(from); at != notes_.end() && at->first == from; ++at) {
    if (at->second->op != Op::kDecorate) continue;
    Arguments arguments = at->second->arguments;
    arguments.front() = to;
    annotate(Op::kDecorate, std::move(arguments));
  }
}

std::optional<std::pair<const Value*, size_t>> Module::findNote(Value* target, Op op, const Arguments& key) const {
  for (auto at = notes_.lower_bound(target); at != notes_.end() && at->first == target; ++at) {
    const Value* note = at->second;
    if (note->op == op && note->arguments.size() > key.size() &&
        std::equal(key.begin(), key.end(), note->arguments.begin() + 1)) {
      return std::pair(note, key.size() + 1);
    }
  }
  return std::nullopt;
}

std::optional<uint32_t> Module::decoration(Value* target, Decoration wanted, std::optional<uint32_t> member) const {
  const auto found =
      member ? findNote(target, Op::kMemberDecorate, {*member, wanted}) : findNote(target, Op::kDecorate, {wanted});
  if (!found) return std::nullopt;
  return found->second < found->first->arguments.size() ? found->first->literal(found->second) : 0;
}

std::string Module::nameOf(Value* target, std::optional<uint32_t> member) const {
  const auto found = member ? findNote(target, Op::kMemberName, {*member}) : findNote(target, Op::kName, {});
  return found ? found->first->text(found->second) : "";
}

}  // namespace strata::ir
