#include "strata/spirv/interface.h"

#include <algorithm>

namespace strata::spirv {
namespace {

/// No device has a tenth as many locations.
constexpr uint32_t kMaxSteps = 16384;
constexpr uint32_t kMaxDepth = 32;

class Interface {
 public:
  Interface(const Module& module, const Types& types, const Accesses& accesses, Reflection& reflection)
      : module_(module), types_(types), accesses_(accesses), reflection_(reflection) {}

  void add(Id variable) {
    const Instruction definition = module_.definition(variable);
    const auto storage = definition.as<StorageClass>(3);
    isOutput_ = storage == StorageClass::kOutput;
    if (definition.op() != Op::kVariable || (!isOutput_ && storage != StorageClass::kInput)) return;

    Instruction type = types_.contentOf(variable);
    const bool isPatch = has(variable, Decoration::kPatch) ||
                         module_.decoration(types_.elementOf(type)[1], Decoration::kPatch, 0).has_value();
    const bool overVertices = !isPatch && Types::isArray(type) && isPerVertex(variable);
    if (overVertices) type = types_.elementOf(type);
    if (addBuiltIns(definition, type, overVertices)) return;

    slot_ = {.variable = variable,
             .location = module_.decoration(variable, Decoration::kLocation).value_or(0),
             .isPatch = isPatch,
             .index = static_cast<uint8_t>(module_.decoration(variable, Decoration::kIndex).value_or(0)),
             .isUsed = std::ranges::binary_search(accesses_.variables, variable)};
    addSlots(type, module_.decoration(variable, Decoration::kComponent).value_or(0), 0);
  }

 private:
  bool has(Id id, Decoration decoration) const { return module_.decoration(id, decoration).has_value(); }

  bool step(uint32_t depth) {
    if (++steps_ <= kMaxSteps && depth <= kMaxDepth) return true;
    reflection_.isComplete = false;
    return false;
  }

  bool isPerVertex(Id variable) const {
    switch (reflection_.model) {
      case ExecutionModel::kVertex:
        return false;
      case ExecutionModel::kTessellationControl:
        return true;
      case ExecutionModel::kTessellationEvaluation:
      case ExecutionModel::kGeometry:
        return !isOutput_;
      case ExecutionModel::kFragment:
        return has(variable, Decoration::kPerVertexNV);
      default:
        return isOutput_;
    }
  }

  bool addBuiltIns(Instruction variable, Instruction type, bool overVertices) {
    const auto add = [&](uint32_t builtIn, Instruction ownType, uint32_t member) {
      // An initializer counts as a write.
      Uses uses = variable[4] != 0 ? kEscapes : 0;
      accesses_.forEach(variable[2], [&](const Path& path, const Access& access) {
        const uint32_t picked = overVertices ? path.second : path.first;
        if (step(0) && (member == Module::kNoMember || picked == member || picked >= Path::kWhole)) uses |= access.uses;
      });
      reflection_.builtIns.push_back({static_cast<BuiltIn>(builtIn), isOutput_, types_.lengthOf(ownType), uses});
    };
    if (const auto builtIn = module_.decoration(variable[2], Decoration::kBuiltIn)) {
      if (step(0)) add(*builtIn, type, Module::kNoMember);
      return true;
    }
    if (type.op() != Op::kTypeStruct || !module_.decoration(type[1], Decoration::kBuiltIn, 0)) return false;
    for (uint32_t member = 0; member < type.from(2).size() && step(0); ++member) {
      const auto builtIn = module_.decoration(type[1], Decoration::kBuiltIn, member);
      if (builtIn) add(*builtIn, module_.definition(type[2 + member]), member);
    }
    return true;
  }

  void addSlots(Instruction type, uint32_t component, uint32_t depth) {
    if (Types::isArray(type) || type.op() == Op::kTypeMatrix) {
      const uint32_t count = type.op() == Op::kTypeMatrix ? type[3] : types_.lengthOf(type);
      if (count == 0) reflection_.isComplete = false;
      for (uint32_t index = 0; index < count && step(depth); ++index) {
        addSlots(module_.definition(type[2]), component, depth + 1);
      }
    } else if (type.op() == Op::kTypeStruct) {
      for (uint32_t member = 0; member < type.from(2).size() && step(depth); ++member) {
        slot_.location = module_.decoration(type[1], Decoration::kLocation, member).value_or(slot_.location);
        addSlots(module_.definition(type[2 + member]),
                 module_.decoration(type[1], Decoration::kComponent, member).value_or(0), depth + 1);
      }
    } else {
      addVector(type, component % 4);
    }
  }

  void addVector(Instruction type, uint32_t component) {
    const bool isVector = type.op() == Op::kTypeVector;
    const Instruction scalar = isVector ? module_.definition(type[2]) : type;
    slot_.type = Types::numericTypeOf(scalar);
    slot_.width = static_cast<uint8_t>(slot_.type != NumericType::kOther ? scalar[2] : 32);
    const uint32_t count = (isVector ? std::clamp(type[3], 1U, 4U) : 1) * (slot_.width == 64 ? 2 : 1);
    for (uint32_t rest = ((1U << count) - 1) << component; rest != 0; rest >>= 4, ++slot_.location) {
      slot_.components = rest & 0xf;
      (isOutput_ ? reflection_.outputs : reflection_.inputs).push_back(slot_);
    }
  }

  const Module& module_;
  const Types& types_;
  const Accesses& accesses_;
  Reflection& reflection_;
  uint32_t steps_ = 0;
  // Of the variable at hand.
  bool isOutput_ = false;
  Slot slot_{};
};

}  // namespace

void reflectInterface(const Module& module, const Types& types, const Accesses& accesses, const EntryPoint& entry,
                      Reflection& reflection) {
  Interface reader(module, types, accesses, reflection);
  for (const Id variable : entry.variables) reader.add(variable);
  std::ranges::sort(reflection.inputs, {}, &Slot::location);
  std::ranges::sort(reflection.outputs, {}, &Slot::location);
}

}  // namespace strata::spirv
