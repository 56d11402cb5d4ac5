#include "strata/spirv/accesses.h"

#include <algorithm>
#include <set>

#include "strata/spirv/branches.h"
#include "strata/spirv/image_uses.h"

namespace strata::spirv {
namespace {

/// A function is walked once for each set of resources that it is called with, but no more than this on average.
constexpr size_t kMaxWalks = 64;

/// Where a value came from. Only an OpSampledImage has a sampler of its own.
struct Origin {
  auto operator<=>(const Origin&) const = default;

  Path path;
  Path sampler;
};

class Walker {
 public:
  Walker(const Module& module, const Constants& constants)
      : module_(module),
        constants_(constants),
        branches_(module, constants),
        origins_(module.idLimit()),
        isNamed_(module.idLimit()) {
    for (const Instruction each : module.globals()) {
      if (each.op() == Op::kVariable) define(each[2], {{each[2]}});
    }
  }

  Accesses run(Id function) {
    size_t budget = kMaxWalks * module_.words().size();
    call({function, true, {}});
    while (!waiting_.empty() && found_.isComplete) {
      const Invocation& invocation = *waiting_.back();
      waiting_.pop_back();
      size_t parameter = 0;
      branches_.follow(invocation.function);
      for (const Instruction instruction : module_.body(invocation.function)) {
        budget -= std::min(budget, instruction.words.size());
        if (instruction.op() == Op::kLabel) {
          isLive_ = invocation.isLive && !branches_.isDead(instruction[1]);
        } else if (instruction.op() != Op::kFunctionParameter) {
          visit(instruction);
        } else if (parameter < invocation.arguments.size()) {
          define(instruction[2], invocation.arguments[parameter++]);
        }
      }
      found_.isComplete = budget > 0 || waiting_.empty();
    }
    for (Id id = 1; id < isNamed_.size(); ++id) {
      if (isNamed_[id]) found_.variables.push_back(id);
    }
    return std::move(found_);
  }

 private:
  struct Invocation {
    auto operator<=>(const Invocation&) const = default;

    Id function;
    bool isLive;
    std::vector<Origin> arguments;
  };

  void call(Invocation invocation) {
    const auto [place, isNew] = seen_.insert(std::move(invocation));
    if (isNew) waiting_.push_back(&*place);
  }

  void define(Id id, const Origin& origin) {
    if (id != 0 && id < origins_.size()) origins_[id] = origin;
  }

  Origin originOf(Id id) {
    if (id >= origins_.size()) return {};
    isNamed_[origins_[id].path.variable] = true;
    return origins_[id];
  }

  /// Null if it is no variable, or the code is dead.
  Access* use(const Path& path, Uses uses) {
    if (path.variable == 0) return nullptr;
    Access& access = found_.paths[path];
    access.uses |= uses;
    if (!isLive_) return nullptr;
    access.liveUses |= uses;
    return &access;
  }

  void use(Id id, Uses uses) { use(originOf(id).path, uses); }

  Origin indexed(Origin origin, std::span<const Id> indices) const {
    for (const Id index : indices.first(std::min<size_t>(indices.size(), 2))) {
      uint32_t& free = origin.path.first == Path::kWhole ? origin.path.first : origin.path.second;
      const uint64_t value = constants_.valueOf(index).value_or(kAnyElement);
      if (free == Path::kWhole) free = value < Path::kWhole ? static_cast<uint32_t>(value) : kAnyElement;
    }
    return origin.path.variable != 0 ? origin : Origin{};
  }

  void visit(Instruction instruction) {
    switch (instruction.op()) {
      case Op::kAccessChain:
      case Op::kInBoundsAccessChain:
        return define(instruction[2], indexed(originOf(instruction[3]), instruction.from(4)));
      case Op::kCopyObject:
      case Op::kImageTexelPointer:
        return define(instruction[2], originOf(instruction[3]));
      case Op::kImage:
        return define(instruction[2], {originOf(instruction[3]).path});
      case Op::kSampledImage:
        return define(instruction[2], {originOf(instruction[3]).path, originOf(instruction[4]).path});
      case Op::kLoad:
        return load(instruction);
      case Op::kCopyMemory:
        use(instruction[2], kRead);
        return use(instruction[1], kWritten);
      case Op::kStore:
        use(instruction[2], kEscapes);
        return use(instruction[1], kWritten);
      case Op::kAtomicStore:
        return use(instruction[1], kWritten | kAtomic);
      case Op::kAtomicLoad:
        return use(instruction[3], kRead | kAtomic);
      case Op::kImageWrite:
        return writeImage(instruction);
      case Op::kFunctionCall: {
        std::vector<Origin> arguments;
        for (const Id argument : instruction.from(4)) arguments.push_back(originOf(argument));
        return call({instruction[3], isLive_, std::move(arguments)});
      }
      case Op::kExtInst:
        // Debug information names variables without using them.
        if (module_.definition(instruction[3]).text(2).starts_with("NonSemantic.")) return;
        [[fallthrough]];
      default:
        if (const Entry* entry = findInstruction(instruction.op())) visitOther(instruction, *entry);
    }
  }

  /// Loading an image or a sampler reads nothing yet.
  void load(Instruction instruction) {
    const Origin origin = originOf(instruction[3]);
    const Op type = module_.definition(instruction[1]).op();
    const bool isOpaque = type == Op::kTypeImage || type == Op::kTypeSampler || type == Op::kTypeSampledImage;
    use(origin.path, isOpaque ? 0 : kRead);
    if (isOpaque) define(instruction[2], {origin.path, type == Op::kTypeSampledImage ? origin.path : Path{}});
  }

  void writeImage(Instruction instruction) {
    Access* access = use(originOf(instruction[1]).path, imageUses(instruction, *findInstruction(Op::kImageWrite)));
    if (access == nullptr) return;
    const Instruction texel = module_.typeOf(instruction[3]);
    const auto count = static_cast<uint8_t>(texel.op() == Op::kTypeVector ? texel[3] : 1);
    if (access->writtenComponents == 0 || count < access->writtenComponents) access->writtenComponents = count;
  }

  void visitOther(Instruction instruction, const Entry& entry) {
    const std::string_view name = entry.name();
    if (name.starts_with("OpAtomic")) return use(instruction[3], kRead | kWritten | kAtomic);
    if (name.starts_with("OpImage")) {
      const Origin origin = originOf(instruction[3]);
      const Uses uses = imageUses(instruction, entry);
      use(origin.path, uses);
      if (use(origin.sampler, uses) != nullptr) found_.samplings[{origin.path, origin.sampler}] |= uses;
      return;
    }
    size_t at = 1;
    for (const Operand& operand : entry.operands()) {
      const bool isValue = operand.kind == OperandKind::kIdRef || operand.kind == OperandKind::kPairIdRefIdRef;
      // No variable comes after an operand that can take several words.
      if (operand.kind == OperandKind::kLiteralString || operandKindInfo(operand.kind).category == Category::kBitEnum)
        return;
      const size_t end = operand.quantifier == Quantifier::kAny ? instruction.words.size() : at + 1;
      for (; isValue && at < end; ++at) use(instruction[at], kEscapes);
      at = end;
    }
  }

  const Module& module_;
  const Constants& constants_;
  Branches branches_;
  /// Of the block at hand.
  bool isLive_ = true;
  /// By ID. Functions cannot recurse, so one table serves all invocations.
  std::vector<Origin> origins_;
  std::vector<bool> isNamed_;
  std::set<Invocation> seen_;
  std::vector<const Invocation*> waiting_;
  Accesses found_;
};

}  // namespace

Accesses findAccesses(const Module& module, const Constants& constants, Id function) {
  return Walker(module, constants).run(function);
}

}  // namespace strata::spirv
