#include "strata/spirv/branches.h"

#include <utility>

namespace strata::spirv {
namespace {

/// Dead blocks can decide an OpPhi, and that a further branch. Stopping early only leaves more blocks live.
constexpr int kMaxRounds = 8;

/// The operands by which an instruction may write a local scalar, or let another do so.
std::span<const Id> writtenBy(Instruction instruction) {
  switch (instruction.op()) {
    case Op::kStore:
    case Op::kCopyMemory:
      return instruction.from(1).first(instruction.from(1).empty() ? 0 : 1);
    case Op::kVariable:
      return instruction[4] != 0 ? instruction.from(2).first(1) : std::span<const Id>();
    case Op::kCopyObject:
    case Op::kAccessChain:
    case Op::kInBoundsAccessChain:
    case Op::kFunctionCall:
      return instruction.from(3);
    case Op::kExtInst:
      return instruction.from(5);
    default:
      return {};
  }
}

}  // namespace

Branches::Branches(const Module& module, const Constants& constants)
    : module_(module), values_(constants), ids_(size_t{module.idLimit()} + 1) {}

void Branches::follow(Id function) {
  if (std::exchange(factsOf(function).isFollowed, true)) return;
  const Body body = module_.body(function);
  survey(body);
  size_t live = 0;
  for (int round = 0; round < kMaxRounds && evaluate(body); ++round) {
    const size_t reached = markDead(body);
    if (std::exchange(live, reached) == reached) break;
  }
}

void Branches::survey(Body body) {
  Id label = 0;
  for (uint32_t place = 0; place < body.size(); ++place) {
    const Op op = body[place].op();
    if (op == Op::kLabel) label = body[place][1];
    if (op == Op::kBranch || op == Op::kBranchConditional || op == Op::kSwitch) factsOf(label).exit = place;
    for (const Id pointer : writtenBy(body[place])) {
      if (uint8_t& writes = factsOf(pointer).writes; writes < 2) ++writes;
    }
  }
}

bool Branches::evaluate(Body body) {
  bool isDecided = false;
  for (const Instruction each : body) {
    switch (each.op()) {
      case Op::kStore: {
        const Instruction variable = module_.definition(each[1]);
        const bool isLocal = variable.op() == Op::kVariable && variable.as<StorageClass>(3) == StorageClass::kFunction;
        if (isLocal && factsOf(each[1]).writes == 1) values_.define(each[1], values_.valueOf(each[2]));
        break;
      }
      case Op::kLoad:
        values_.define(each[2], values_.valueOf(each[3]));
        break;
      case Op::kPhi:
        values_.define(each[2], valueOfPhi(each));
        break;
      case Op::kBranchConditional:
      case Op::kSwitch:
        isDecided = isDecided || values_.valueOf(each[1]).has_value();
        break;
      default:
        values_.define(each[2], values_.resultOf(each[1], each.op(), {each.from(3)}));
    }
  }
  return isDecided;
}

std::optional<uint64_t> Branches::valueOfPhi(Instruction phi) const {
  std::optional<uint64_t> common;
  for (size_t at = 3; at + 1 < phi.words.size(); at += 2) {
    if (isDead(phi[at + 1])) continue;
    const auto value = values_.valueOf(phi[at]);
    if (!value || (common && common != value)) return std::nullopt;
    common = value;
  }
  return common;
}

size_t Branches::markDead(Body body) {
  std::vector<Id> waiting;
  for (const Instruction each : body) {
    if (each.op() != Op::kLabel) continue;
    factsOf(each[1]).isDead = true;
    if (waiting.empty()) waiting.push_back(each[1]);
  }
  size_t reached = 0;
  while (!waiting.empty()) {
    Facts& block = factsOf(waiting.back());
    waiting.pop_back();
    if (!std::exchange(block.isDead, false)) continue;
    ++reached;
    if (block.exit < body.size()) addTargets(body[block.exit], waiting);
  }
  return reached;
}

void Branches::addTargets(Instruction branch, std::vector<Id>& labels) const {
  if (branch.op() == Op::kBranch) return labels.push_back(branch[1]);
  const auto value = values_.valueOf(branch[1]);
  if (branch.op() == Op::kBranchConditional) {
    if (!value || *value != 0) labels.push_back(branch[2]);
    if (!value || *value == 0) labels.push_back(branch[3]);
  } else if (branch.op() == Op::kSwitch) {
    const uint32_t width = module_.typeOf(branch[1])[2];
    const size_t literalWords = width > 32 ? 2 : 1;
    const bool isKnown = value && width == 32;
    for (size_t at = 3; at + literalWords < branch.words.size(); at += literalWords + 1) {
      if (isKnown && *value != branch[at]) continue;
      labels.push_back(branch[at + literalWords]);
      if (isKnown) return;
    }
    labels.push_back(branch[2]);
  }
}

}  // namespace strata::spirv
