#include "strata/spirv/reflection.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "strata/spirv/interface.h"

namespace strata::spirv {
namespace {

ResourceKind describeImage(const Module& module, Instruction image, bool hasSampler, Resource& resource) {
  const Instruction sampled = module.definition(image[2]);
  resource.sampledType = Types::numericTypeOf(sampled);
  resource.dim = image.as<Dim>(3);
  resource.isDepth = image[4] == 1;
  resource.isArrayed = image[5] != 0;
  resource.isMultisampled = image[6] != 0;
  resource.format = image.as<ImageFormat>(8);
  const bool isStorage = image[7] == 2;
  if (resource.dim == Dim::kSubpassData) return ResourceKind::kInputAttachment;
  if (resource.dim == Dim::kBuffer) {
    return isStorage ? ResourceKind::kStorageTexelBuffer : ResourceKind::kUniformTexelBuffer;
  }
  if (hasSampler) return ResourceKind::kCombinedImageSampler;
  return isStorage ? ResourceKind::kStorageImage : ResourceKind::kSampledImage;
}

ResourceKind describeType(const Module& module, Instruction type, StorageClass storage, Resource& resource) {
  switch (type.op()) {
    case Op::kTypeStruct:
      return storage == StorageClass::kStorageBuffer || module.decoration(type[1], Decoration::kBufferBlock)
                 ? ResourceKind::kStorageBuffer
                 : ResourceKind::kUniformBuffer;
    case Op::kTypeSampler:
      return ResourceKind::kSampler;
    case Op::kTypeImage:
      return describeImage(module, type, false, resource);
    case Op::kTypeSampledImage:
      return describeImage(module, module.definition(type[2]), true, resource);
    default:
      return ResourceKind::kOther;
  }
}

class Reflector {
 public:
  Reflector(const Module& module, const EntryPoint& entry, const VkSpecializationInfo* specialization)
      : module_(module),
        entry_(entry),
        constants_(module, specialization),
        types_(module, constants_),
        accesses_(findAccesses(module, constants_, entry.function)) {}

  Reflection run() {
    result_.model = entry_.model;
    result_.isComplete = accesses_.isComplete;
    addModes();
    for (const Id variable : accesses_.variables) addVariable(variable);
    std::ranges::sort(result_.resources, {}, [](const Resource& each) { return std::pair(each.set, each.binding); });
    addSamplings();
    reflectInterface(module_, types_, accesses_, entry_, result_);
    return std::move(result_);
  }

 private:
  void setWorkgroupSize(std::span<const uint32_t> sizes, bool areIds) {
    for (size_t axis = 0; axis < std::min<size_t>(sizes.size(), 3); ++axis) {
      result_.workgroupSize[axis] =
          areIds ? static_cast<uint32_t>(constants_.valueOf(sizes[axis]).value_or(0)) : sizes[axis];
    }
  }

  // Constants come after modes, so the built-in takes precedence as it must.
  void addModes() {
    for (const Instruction each : module_.globals()) {
      const bool hasIds = each.op() == Op::kExecutionModeId;
      if ((hasIds || each.op() == Op::kExecutionMode) && each[1] == entry_.function) {
        const auto mode = each.as<ExecutionMode>(2);
        result_.modes.push_back({mode, hasIds ? 0 : each[3]});
        if (mode == ExecutionMode::kLocalSize || mode == ExecutionMode::kLocalSizeId) {
          setWorkgroupSize(each.from(3), hasIds);
        }
      } else if (each.op() == Op::kConstantComposite || each.op() == Op::kSpecConstantComposite) {
        const auto builtIn = module_.decoration(each[2], Decoration::kBuiltIn);
        if (builtIn == static_cast<uint32_t>(BuiltIn::kWorkgroupSize)) setWorkgroupSize(each.from(3), true);
      }
    }
  }

  void addVariable(Id variable) {
    const auto storage = module_.definition(variable).as<StorageClass>(3);
    const Instruction type = types_.contentOf(variable);
    if (storage == StorageClass::kPushConstant) {
      // An entry point may use only one block.
      if (!std::exchange(hasPushConstants_, true)) addPushConstants(variable, type);
    } else if (storage == StorageClass::kWorkgroup) {
      // Blocks all start at the same address.
      const uint64_t size = types_.sizeOf(type[1]);
      const bool isBlock = module_.decoration(type[1], Decoration::kBlock).has_value();
      result_.workgroupBytes = isBlock ? std::max(result_.workgroupBytes, size) : result_.workgroupBytes + size;
    } else if (const auto binding = module_.decoration(variable, Decoration::kBinding)) {
      Resource& resource = result_.resources.emplace_back();
      resource.variable = variable;
      resource.set = module_.decoration(variable, Decoration::kDescriptorSet).value_or(0);
      resource.binding = *binding;
      resource.count = Types::isArray(type) ? types_.lengthOf(type) : 1;
      resource.kind = describeType(module_, types_.elementOf(type), storage, resource);
      resource.inputAttachmentIndex = module_.decoration(variable, Decoration::kInputAttachmentIndex);
      addUses(resource);
    }
  }

  uint32_t elementOf(const Path& path) const {
    if (!Types::isArray(types_.contentOf(path.variable))) return 0;
    return path.first < Path::kWhole ? path.first : kAnyElement;
  }

  void addUses(Resource& resource) const {
    accesses_.forEach(resource.variable, [&](const Path& path, const Access& access) {
      resource.uses |= access.uses;
      if (access.liveUses == 0) return;
      resource.liveUses |= access.liveUses;
      const uint8_t written = access.writtenComponents;
      if (written != 0 && (resource.writtenComponents == 0 || written < resource.writtenComponents)) {
        resource.writtenComponents = written;
      }
      const uint32_t element = elementOf(path);
      if (element == kAnyElement) {
        resource.isIndexedDynamically = true;
      } else if (resource.elements.empty() || resource.elements.back() != element) {
        resource.elements.push_back(element);
      }
    });
  }

  void addPushConstants(Id variable, Instruction block) {
    if (block.op() != Op::kTypeStruct) return;
    std::vector<bool> isUsed(block.from(2).size());
    std::vector<bool> isUsedWhole(isUsed.size());
    bool isAllUsed = false;
    accesses_.forEach(variable, [&](const Path& path, const Access& access) {
      if (path.first < isUsed.size()) isUsed[path.first] = true;
      if (path.first < isUsed.size() && path.second == Path::kWhole) isUsedWhole[path.first] = true;
      isAllUsed |= path.first == Path::kWhole && (access.uses & kRead) != 0;
    });
    for (uint32_t member = 0; member < isUsed.size(); ++member) {
      const auto size = static_cast<uint32_t>(std::min<uint64_t>(types_.sizeOfMember(block, member), UINT32_MAX));
      if ((!isAllUsed && !isUsed[member]) || size == 0) continue;
      const Instruction type = module_.definition(block[2 + member]);
      const bool mayHaveGaps = type.op() == Op::kTypeStruct || type.op() == Op::kTypeMatrix || Types::isArray(type);
      const uint32_t offset = module_.decoration(block[1], Decoration::kOffset, member).value_or(0);
      result_.pushConstants.push_back({offset, size, mayHaveGaps || (!isAllUsed && !isUsedWhole[member])});
    }
    std::ranges::sort(result_.pushConstants, {}, &ByteRange::offset);
  }

  void addSamplings() {
    std::map<Id, uint32_t> places;
    for (uint32_t place = 0; place < result_.resources.size(); ++place)
      places[result_.resources[place].variable] = place;
    for (const auto& [paths, uses] : accesses_.samplings) {
      const auto image = places.find(paths.first.variable);
      const auto sampler = places.find(paths.second.variable);
      if (image == places.end() || sampler == places.end()) continue;
      result_.samplings.push_back(
          {image->second, sampler->second, elementOf(paths.first), elementOf(paths.second), uses});
    }
  }

  const Module& module_;
  const EntryPoint& entry_;
  const Constants constants_;
  const Types types_;
  const Accesses accesses_;
  bool hasPushConstants_ = false;
  Reflection result_;
};

}  // namespace

const Mode* Reflection::findMode(ExecutionMode mode) const {
  const auto found = std::ranges::find(modes, mode, &Mode::mode);
  return found != modes.end() ? &*found : nullptr;
}

const BuiltInVariable* Reflection::findBuiltIn(BuiltIn builtIn, bool isOutput) const {
  for (const BuiltInVariable& each : builtIns) {
    if (each.builtIn == builtIn && each.isOutput == isOutput) return &each;
  }
  return nullptr;
}

Reflection reflect(const Module& module, const EntryPoint& entry, const VkSpecializationInfo* specialization) {
  return Reflector(module, entry, specialization).run();
}

std::optional<ExecutionModel> modelOf(VkShaderStageFlagBits stage) {
  // The six models have the numbers of their stages' bits.
  const auto bit = static_cast<uint32_t>(stage);
  if (!std::has_single_bit(bit) || bit > VK_SHADER_STAGE_COMPUTE_BIT) return std::nullopt;
  return static_cast<ExecutionModel>(std::countr_zero(bit));
}

}  // namespace strata::spirv
