#include "descriptors/needs.h"

#include <algorithm>
#include <tuple>

#include "descriptors/bound_sets.h"

namespace strata::descriptors {
namespace {

using spirv::ResourceKind;

constexpr Traits kNumericTypes = kFloat | kSint | kUint;

/// A note of a pipeline. Threads that draw with it at once may each work its needs out, and the first one's stay.
struct KeptNeeds {
  ~KeptNeeds() { clear(); }
  void clear() { delete needs.exchange(nullptr); }

  std::atomic<const Needs*> needs = nullptr;
};

bool isImage(ResourceKind kind) {
  return kind == ResourceKind::kSampledImage || kind == ResourceKind::kCombinedImageSampler ||
         kind == ResourceKind::kStorageImage || kind == ResourceKind::kInputAttachment;
}

Traits unfitShapes(const spirv::Resource& variable) {
  Traits traits = 0;
  if (const VkImageViewType type = viewTypeOf(variable); type != VK_IMAGE_VIEW_TYPE_MAX_ENUM) {
    traits |= kViewTypes & ~(1U << type);
  }
  if (!isImage(variable.kind)) return traits;
  traits |= variable.isMultisampled ? kSingleSampled : kMultisampled;
  return traits | (kNumericTypes & ~numericTypesOf(variable));
}

Traits unfitFor(const spirv::Resource& variable, spirv::Uses uses) {
  const auto ifUsed = [uses](spirv::Uses any, Traits traits) { return (uses & any) != 0 ? traits : 0; };
  Traits traits = unfitShapes(variable) | ifUsed(spirv::kDepthCompare, kLacksComparison) |
                  ifUsed(spirv::kFetched | spirv::kGathered | spirv::kOffset, kConverts);
  if (variable.kind != ResourceKind::kStorageImage && variable.kind != ResourceKind::kStorageTexelBuffer) return traits;
  traits |= ifUsed(spirv::kAtomic, kLacksAtomics);
  if (variable.format == spirv::ImageFormat::kUnknown) {
    traits |= ifUsed(spirv::kRead, kLacksFormatlessRead) | ifUsed(spirv::kWritten, kLacksFormatlessWrite);
  }
  if (variable.writtenComponents == 0) return traits;
  return traits | ifUsed(spirv::kWritten, kComponents & ~((kSecondComponent << (variable.writtenComponents - 1)) - 1));
}

void addBinding(SetNeeds& set, const spirv::Resource& variable) {
  const uint32_t count = variable.count != 0 ? variable.count : UINT32_MAX;
  if (set.bindings.empty() || set.bindings.back().number != variable.binding) {
    set.bindings.push_back({variable.binding, count});
  }
  set.bindings.back().count = std::max(set.bindings.back().count, count);
}

bool isAccessed(const spirv::Resource& variable) {
  return variable.kind != ResourceKind::kSampler && (variable.liveUses & (spirv::kRead | spirv::kWritten)) != 0;
}

/// The variables of other types at its set and binding, in any stage. Which of them a draw goes through is known only
/// on the device.
std::vector<const spirv::Resource*> aliasesOf(const spirv::Resource& variable,
                                              const pipelines::PipelineSummary& pipeline) {
  const auto placeOf = [](const spirv::Resource& each) { return std::pair(each.set, each.binding); };
  const auto typeOf = [](const spirv::Resource& each) {
    return std::tuple(each.kind, each.dim, each.isDepth, each.isArrayed, each.isMultisampled, each.sampledType,
                      each.format);
  };
  const auto placeOfUsed = [&](const pipelines::UsedResource& each) { return placeOf(*each.resource); };
  std::vector<const spirv::Resource*> aliases;
  for (auto at = std::ranges::lower_bound(pipeline.resources, placeOf(variable), {}, placeOfUsed);
       at != pipeline.resources.end() && placeOfUsed(*at) == placeOf(variable); ++at) {
    if (isAccessed(*at->resource) && typeOf(*at->resource) != typeOf(variable)) aliases.push_back(at->resource);
  }
  return aliases;
}

void addAccesses(SetNeeds& set, const pipelines::UsedResource& used, const pipelines::PipelineSummary& pipeline) {
  const spirv::Resource& variable = *used.resource;
  if (!isAccessed(variable)) return;
  set.hasImages = set.hasImages || isImage(variable.kind);
  const std::vector<const spirv::Resource*> aliases = aliasesOf(variable, pipeline);
  const auto unfitForAliases = [&](uint32_t element) {
    std::vector<Traits> shapes;
    for (const spirv::Resource* alias : aliases) {
      if (alias->isIndexedDynamically || std::ranges::binary_search(alias->elements, element)) {
        shapes.push_back(unfitShapes(*alias));
      }
    }
    return shapes;
  };
  // The reflection does not tell which element of an array has which use.
  const bool isSingle = variable.elements.size() == 1 && !variable.isIndexedDynamically;
  for (const uint32_t element : variable.elements) {
    std::vector<Traits> shapes = unfitForAliases(element);
    const spirv::Uses uses = isSingle && shapes.empty() ? variable.liveUses : 0;
    const Slot slot{variable.set, variable.binding, element};
    set.accesses.push_back({slot, {}, &variable, used.stage, uses, unfitFor(variable, uses), std::move(shapes)});
  }
  for (const spirv::Sampling& sampling : used.reflection->samplings) {
    if (&used.reflection->resources[sampling.image] != &variable || (sampling.uses & spirv::kSampled) == 0 ||
        sampling.imageElement == spirv::kAnyElement || sampling.samplerElement == spirv::kAnyElement ||
        !unfitForAliases(sampling.imageElement).empty()) {
      continue;
    }
    const spirv::Resource& sampler = used.reflection->resources[sampling.sampler];
    set.reachesOut = set.reachesOut || sampler.set != variable.set;
    set.accesses.push_back({{variable.set, variable.binding, sampling.imageElement},
                            Slot{sampler.set, sampler.binding, sampling.samplerElement},
                            &variable,
                            used.stage,
                            sampling.uses});
  }
}

void addConstants(Needs& needs, const spirv::ByteRange& member) {
  const uint64_t words = wordsOf(member.offset, member.size);
  needs.readsConstants = true;
  if (!member.isPartial) {
    needs.constantWords |= words;
  } else if (words != 0 && uint64_t{member.offset} + member.size <= kFollowedConstantBytes) {
    needs.partialConstants.push_back(words);
  }
}

std::unique_ptr<Needs> workOut(const pipelines::PipelineSummary& pipeline, const PipelineLayoutSummary& layout) {
  auto needs = std::make_unique<Needs>();
  needs->hasIndependentSets = layout.hasIndependentSets;
  needs->pushCompatibility = layout.pushCompatibility;
  for (const pipelines::StageSummary& stage : pipeline.stages) {
    if (stage.code == nullptr) continue;
    for (const spirv::ByteRange& member : stage.code->reflection.pushConstants) addConstants(*needs, member);
  }
  for (const pipelines::UsedResource& used : pipeline.resources) {
    const uint32_t index = used.resource->set;
    if (layout.find(index, used.resource->binding) == nullptr) continue;
    if (needs->sets.empty() || needs->sets.back().index != index) {
      needs->sets.push_back({index, layout.sets[index].compatibility, layout.sets[index].layout->hash});
    }
    addBinding(needs->sets.back(), *used.resource);
    addAccesses(needs->sets.back(), used, pipeline);
  }
  return needs;
}

}  // namespace

Traits numericTypesOf(const spirv::Resource& variable) {
  if (variable.sampledType == spirv::NumericType::kOther) return kNumericTypes;
  if (variable.sampledType == spirv::NumericType::kFloat) return kFloat;
  const auto ifUsed = [&](spirv::Uses use, Traits traits) { return (variable.liveUses & use) != 0 ? traits : 0; };
  const Traits declared = variable.sampledType == spirv::NumericType::kSint ? kSint : kUint;
  const Traits types =
      ifUsed(spirv::kSignExtended, kSint) | ifUsed(spirv::kZeroExtended, kUint) | ifUsed(spirv::kUnextended, declared);
  return types != 0 ? types : declared;
}

VkImageViewType viewTypeOf(const spirv::Resource& variable) {
  if (!isImage(variable.kind)) return VK_IMAGE_VIEW_TYPE_MAX_ENUM;
  switch (variable.dim) {
    case spirv::Dim::k1D:
      return variable.isArrayed ? VK_IMAGE_VIEW_TYPE_1D_ARRAY : VK_IMAGE_VIEW_TYPE_1D;
    case spirv::Dim::k2D:
      return variable.isArrayed ? VK_IMAGE_VIEW_TYPE_2D_ARRAY : VK_IMAGE_VIEW_TYPE_2D;
    case spirv::Dim::k3D:
      return VK_IMAGE_VIEW_TYPE_3D;
    case spirv::Dim::kCube:
      return variable.isArrayed ? VK_IMAGE_VIEW_TYPE_CUBE_ARRAY : VK_IMAGE_VIEW_TYPE_CUBE;
    default:
      return VK_IMAGE_VIEW_TYPE_MAX_ENUM;
  }
}

const Needs* needsOf(objects::Object& pipeline, const pipelines::PipelineSummary& summary) {
  std::atomic<const Needs*>& kept = pipeline.notes.edit<KeptNeeds>().needs;
  const Needs* known = kept.load(std::memory_order_acquire);
  if (known != nullptr) return known;
  const auto* layout = pipeline.notes.find<SharedPipelineLayout>();
  if (layout == nullptr) return nullptr;
  std::unique_ptr<Needs> own = workOut(summary, **layout);
  return kept.compare_exchange_strong(known, own.get()) ? own.release() : known;
}

}  // namespace strata::descriptors
