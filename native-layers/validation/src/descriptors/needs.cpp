#include "descriptors/needs.h"

#include <algorithm>

#include "descriptors/bound_sets.h"

namespace strata::descriptors {
namespace {

using spirv::ResourceKind;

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
  switch (variable.sampledType) {
    case spirv::NumericType::kFloat:
      return traits | kSint | kUint;
    case spirv::NumericType::kSint:
      return traits | kFloat | kUint;
    case spirv::NumericType::kUint:
      return traits | kFloat | kSint;
    default:
      return traits;
  }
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

void addAccesses(SetNeeds& set, const pipelines::UsedResource& used) {
  const spirv::Resource& variable = *used.resource;
  if (variable.kind == ResourceKind::kSampler || (variable.uses & (spirv::kRead | spirv::kWritten)) == 0) return;
  set.hasImages = set.hasImages || isImage(variable.kind);
  // The reflection does not tell which element of an array has which use.
  const spirv::Uses uses = variable.elements.size() == 1 && !variable.isIndexedDynamically ? variable.uses : 0;
  for (const uint32_t element : variable.elements) {
    set.accesses.push_back(
        {{variable.set, variable.binding, element}, {}, &variable, used.stage, uses, unfitFor(variable, uses)});
  }
  for (const spirv::Sampling& sampling : used.reflection->samplings) {
    if (&used.reflection->resources[sampling.image] != &variable || (sampling.uses & spirv::kSampled) == 0 ||
        sampling.imageElement == spirv::kAnyElement || sampling.samplerElement == spirv::kAnyElement) {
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

std::unique_ptr<Needs> workOut(const pipelines::PipelineSummary& pipeline, const PipelineLayoutSummary& layout) {
  auto needs = std::make_unique<Needs>();
  needs->hasIndependentSets = layout.hasIndependentSets;
  needs->pushCompatibility = layout.pushCompatibility;
  for (const pipelines::StageSummary& stage : pipeline.stages) {
    if (stage.code == nullptr) continue;
    for (const spirv::ByteRange& bytes : stage.code->reflection.pushConstants) {
      needs->constantWords |= wordsOf(bytes.offset, bytes.size);
    }
  }
  for (const pipelines::UsedResource& used : pipeline.resources) {
    const uint32_t index = used.resource->set;
    if (layout.find(index, used.resource->binding) == nullptr) continue;
    if (needs->sets.empty() || needs->sets.back().index != index) {
      needs->sets.push_back({index, layout.sets[index].compatibility, layout.sets[index].layout->hash});
    }
    addBinding(needs->sets.back(), *used.resource);
    addAccesses(needs->sets.back(), used);
  }
  return needs;
}

}  // namespace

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
