// The functions that rules/descriptors/draw-facts.ts declares.
#include "rules/descriptors/draw-facts.h"

#include "descriptors/attachments.h"
#include "descriptors/screening.h"

namespace strata::rules {
namespace {

using descriptors::BoundSet;
using descriptors::Screening;

Screening& screeningOf(Context& c) { return c.call.commandBuffer().state<Screening>(); }
const descriptors::Suspect& suspectOf(Context& c) { return screeningOf(c).focused; }
bool hasTrait(Context& c, descriptors::Traits trait) { return (suspectOf(c).descriptor.traits & trait) != 0; }

/// Only a valid descriptor has an access.
const descriptors::Access& accessOf(Context& c) { return *suspectOf(c).access; }
const spirv::Resource& variableOf(Context& c) { return *accessOf(c).variable; }
bool isUsedFor(Context& c, spirv::Uses any) { return (accessOf(c).uses & any) != 0; }
bool takes(Context& c, descriptors::Traits type) { return (descriptors::numericTypesOf(variableOf(c)) & type) != 0; }

template <typename Handle>
Handle handleOf(const descriptors::Link& link) {
  const objects::Object* object = link.get();
  return object != nullptr && object->kind == objects::kKind<Handle> ? std::bit_cast<Handle>(object->handle())
                                                                     : Handle();
}

}  // namespace

bool drawRaisesSuspicion(Context& c) { return screeningOf(c).raisesSuspicion(c.call, VK_PIPELINE_BIND_POINT_GRAPHICS); }

bool dispatchRaisesSuspicion(Context& c) {
  return screeningOf(c).raisesSuspicion(c.call, VK_PIPELINE_BIND_POINT_COMPUTE);
}

bool hasAllSets(Context& c) { return missingSet(c) == Screening::kNoSet; }
bool missingSetWasBound(Context& c) { return !hasAllSets(c) && screeningOf(c).missingState == BoundSet::State::kBound; }

bool missingSetWasDisturbed(Context& c) {
  return !hasAllSets(c) && screeningOf(c).missingState == BoundSet::State::kDisturbed;
}

uint32_t missingSet(Context& c) { return screeningOf(c).missingSet; }
bool hasAllConstants(Context& c) { return !screeningOf(c).lacksConstants; }
bool isProtectedWork(Context& c) { return screeningOf(c).bindings.isProtected; }

uint32_t suspectCount(Context& c) { return static_cast<uint32_t>(screeningOf(c).suspects.size()); }
void chooseSuspect(Context& c, uint32_t index) { screeningOf(c).focused = screeningOf(c).suspects[index]; }

uint32_t suspectSet(Context& c) { return suspectOf(c).slot.set; }
uint32_t suspectBinding(Context& c) { return suspectOf(c).slot.binding; }
uint32_t suspectElement(Context& c) { return suspectOf(c).slot.element; }
VkDescriptorSet descriptorSet(Context& c) { return handleOf<VkDescriptorSet>(suspectOf(c).set); }
VkDescriptorType descriptorType(Context& c) { return suspectOf(c).type; }
bool wasWritten(Context& c) { return !hasTrait(c, descriptors::kUnwritten); }
bool isAlive(Context& c) { return suspectOf(c).access != nullptr; }
VkImageView imageView(Context& c) { return handleOf<VkImageView>(suspectOf(c).descriptor.resource); }
VkBufferView bufferView(Context& c) { return handleOf<VkBufferView>(suspectOf(c).descriptor.resource); }

VkSampler sampler(Context& c) {
  if (!accessOf(c).sampler) return VK_NULL_HANDLE;
  const auto handle = handleOf<VkSampler>(suspectOf(c).descriptor.sampler);
  return handle != VK_NULL_HANDLE ? handle : c.doubt<VkSampler>();
}

VkImageLayout describedLayout(Context& c) { return suspectOf(c).descriptor.layout; }

uint64_t viewFeatures(Context& c) {
  const objects::Object* view = suspectOf(c).descriptor.resource.get();
  return view != nullptr ? descriptors::featuresOf(c.call, *view) : UINT64_MAX;
}

bool isProtectedResource(Context& c) {
  return hasTrait(c, descriptors::kProtected) || (!hasTrait(c, descriptors::kUnprotected) && c.doubt<bool>());
}

VkShaderStageFlagBits shaderStage(Context& c) { return accessOf(c).stage; }

VkImageViewType shaderViewType(Context& c) {
  const VkImageViewType type = descriptors::viewTypeOf(variableOf(c));
  if (type != VK_IMAGE_VIEW_TYPE_MAX_ENUM) return type;
  const auto* view = objects::findSure(c.call, imageView(c));
  return view != nullptr ? view->info.viewType : c.doubt<VkImageViewType>();
}

bool shaderIsMultisampled(Context& c) { return variableOf(c).isMultisampled; }
bool shaderTakesFloat(Context& c) { return takes(c, descriptors::kFloat); }
bool shaderTakesSint(Context& c) { return takes(c, descriptors::kSint); }
bool shaderTakesUint(Context& c) { return takes(c, descriptors::kUint); }
bool fitsAnAlias(Context& c) { return accessOf(c).hasAliasFor(suspectOf(c).descriptor.traits); }
bool shaderNamesFormat(Context& c) { return variableOf(c).format != spirv::ImageFormat::kUnknown; }

bool shaderReads(Context& c) { return isUsedFor(c, spirv::kRead); }
bool shaderWrites(Context& c) { return isUsedFor(c, spirv::kWritten); }
bool shaderUsesAtomics(Context& c) { return isUsedFor(c, spirv::kAtomic); }
bool shaderComparesDepth(Context& c) { return isUsedFor(c, spirv::kDepthCompare); }
bool shaderFetchesOrGathers(Context& c) { return isUsedFor(c, spirv::kFetched | spirv::kGathered); }
bool shaderProjectsOrPicksLod(Context& c) { return isUsedFor(c, spirv::kProjected | spirv::kImplicitLod); }
bool shaderAddsBias(Context& c) { return isUsedFor(c, spirv::kBias); }
bool shaderAddsOffset(Context& c) { return isUsedFor(c, spirv::kOffset); }
uint32_t componentsWritten(Context& c) { return variableOf(c).writtenComponents; }

bool isAttachment(Context& c) { return descriptors::overlapOf(c.call, imageView(c)).isAny; }
bool isWrittenAttachment(Context& c) { return descriptors::overlapOf(c.call, imageView(c)).isWritten; }

bool showsSubpassInput(Context& c) {
  return descriptors::showsInput(c.call, imageView(c), descriptors::inputIndexOf(accessOf(c)));
}

}  // namespace strata::rules
