#include "strata/spirv/module.h"

#include <algorithm>
#include <tuple>

namespace strata::spirv {
namespace {

constexpr size_t kHeaderWords = 5;
/// Groups multiply: a small module could otherwise ask for billions.
constexpr size_t kMaxGroupDecorations = size_t{1} << 20;

Id resultOf(Instruction instruction) {
  const Entry* entry = findInstruction(instruction.op());
  if (entry == nullptr) return 0;
  const auto operands = entry->operands();
  for (size_t index = 0; index < std::min<size_t>(operands.size(), 2); ++index) {
    if (operands[index].kind == OperandKind::kIdResult) return instruction[index + 1];
  }
  return 0;
}

constexpr auto kKeyOf = [](const auto& each) { return std::tuple(each.id, each.member, each.decoration); };

}  // namespace

std::string_view Instruction::text(size_t index) const {
  const auto rest = from(index);
  const std::string_view all(reinterpret_cast<const char*>(rest.data()), rest.size_bytes());
  return all.substr(0, all.find('\0'));
}

Module::Module(std::span<const uint32_t> code) : words_(code.begin(), code.end()) {
  if (!split()) {
    instructions_.clear();
    definitions_.clear();
    return;
  }
  while (globalCount_ < instructions_.size() && instructions_[globalCount_].op() != Op::kFunction) {
    noteGlobal(instructions_[globalCount_++]);
  }
  sortDecorations();
  applyGroups();
}

bool Module::split() {
  if (words_.size() < kHeaderWords || words_[0] != kMagicNumber) return false;
  for (auto rest = words().subspan(kHeaderWords); !rest.empty();) {
    const size_t length = rest[0] >> 16;
    if (length == 0 || length > rest.size()) return false;
    instructions_.push_back({rest.first(length)});
    rest = rest.subspan(length);

    const Id id = resultOf(instructions_.back());
    if (id > kMaxId) return false;
    if (id >= definitions_.size()) definitions_.resize(id + 1);
    if (id != 0) definitions_[id] = static_cast<uint32_t>(instructions_.size());
  }
  return true;
}

void Module::noteGlobal(Instruction instruction) {
  switch (instruction.op()) {
    case Op::kCapability:
      capabilities.push_back(instruction.as<Capability>(1));
      break;
    case Op::kExtension:
      extensions.push_back(instruction.text(1));
      break;
    case Op::kEntryPoint: {
      const std::string_view name = instruction.text(3);
      entryPoints.push_back(
          {instruction.as<ExecutionModel>(1), instruction[2], name, instruction.from(4 + name.size() / 4)});
      break;
    }
    case Op::kDecorate:
      decorations_.push_back({instruction[1], kNoMember, instruction.as<Decoration>(2), instruction[3]});
      break;
    case Op::kMemberDecorate:
      decorations_.push_back({instruction[1], instruction[2], instruction.as<Decoration>(3), instruction[4]});
      break;
    default:
      break;
  }
}

void Module::sortDecorations() { std::ranges::sort(decorations_, {}, kKeyOf); }

void Module::applyGroups() {
  std::vector<Decorated> added;
  for (const Instruction instruction : globals()) {
    const bool onMembers = instruction.op() == Op::kGroupMemberDecorate;
    if (!onMembers && instruction.op() != Op::kGroupDecorate) continue;
    const std::span group(std::ranges::lower_bound(decorations_, instruction[1], {}, &Decorated::id),
                          std::ranges::upper_bound(decorations_, instruction[1], {}, &Decorated::id));
    for (size_t at = 2; at < instruction.words.size() && added.size() < kMaxGroupDecorations; at += onMembers ? 2 : 1) {
      for (const Decorated& each : group) {
        added.push_back({instruction[at], onMembers ? instruction[at + 1] : kNoMember, each.decoration, each.value});
      }
    }
  }
  if (added.empty()) return;
  decorations_.insert(decorations_.end(), added.begin(), added.end());
  sortDecorations();
}

Instruction Module::definition(Id id) const {
  return id < definitions_.size() && definitions_[id] != 0 ? instructions_[definitions_[id] - 1] : Instruction{};
}

std::span<const Instruction> Module::body(Id function) const {
  if (definition(function).op() != Op::kFunction) return {};
  const auto rest = instructions().subspan(definitions_[function] - 1);
  size_t length = 1;
  while (length < rest.size() && rest[length].op() != Op::kFunction) ++length;
  return rest.first(length);
}

std::optional<uint32_t> Module::decoration(Id id, Decoration decoration, uint32_t member) const {
  const std::tuple key(id, member, decoration);
  const auto found = std::ranges::lower_bound(decorations_, key, {}, kKeyOf);
  if (found == decorations_.end() || kKeyOf(*found) != key) return std::nullopt;
  return found->value;
}

std::string_view Module::nameOf(Id id) const {
  for (const Instruction instruction : globals()) {
    if (instruction.op() == Op::kName && instruction[1] == id) return instruction.text(2);
  }
  return {};
}

bool Module::declares(Capability capability) const {
  return std::ranges::find(capabilities, capability) != capabilities.end();
}

const EntryPoint* Module::findEntryPoint(std::string_view name, ExecutionModel model) const {
  for (const EntryPoint& entry : entryPoints) {
    if (entry.model == model && entry.name == name) return &entry;
  }
  return nullptr;
}

}  // namespace strata::spirv
