// What a pipeline needs of the bound descriptors, worked out at its first draw or dispatch.
#pragma once

#include <algorithm>

#include "descriptors/descriptor.h"
#include "descriptors/layout_summary.h"
#include "pipelines/pipeline_summary.h"

namespace strata::descriptors {

struct Slot {
  uint32_t set = 0;
  uint32_t binding = 0;
  uint32_t element = 0;
};

/// A shader's use of one descriptor that it picks by a constant.
struct Access {
  /// Whether the descriptor fits another variable at this slot, which the shader may then be using instead.
  bool hasAliasFor(Traits traits) const {
    return std::ranges::any_of(unfitForAliases, [traits](Traits unfit) { return (traits & unfit) == 0; });
  }

  Slot slot;
  /// Set if the access is through a sampler, which may be in the same descriptor.
  std::optional<Slot> sampler;
  const spirv::Resource* variable = nullptr;
  VkShaderStageFlagBits stage{};
  /// Those that are certain of this element.
  spirv::Uses uses = 0;
  /// Any of these calls for a closer look.
  Traits unwanted = 0;
  /// The shapes that each variable of another image type at this slot cannot take.
  std::vector<Traits> unfitForAliases{};
};

/// The elements of an array of input attachments take consecutive indices.
inline std::optional<uint32_t> inputIndexOf(const Access& access) {
  const std::optional<uint32_t>& first = access.variable->inputAttachmentIndex;
  return first ? std::optional(*first + access.slot.element) : std::nullopt;
}

struct SetNeeds {
  /// A binding that is statically used, and how many of its descriptors.
  struct Binding {
    uint32_t number;
    uint32_t count;
  };

  uint32_t index = 0;
  uint64_t compatibility = 0;
  uint64_t layoutHash = 0;
  std::vector<Binding> bindings;
  std::vector<Access> accesses;
  /// It has images, so what a draw finds lasts only until a layout changes.
  bool hasImages = false;
  /// One of its images goes with a sampler of another set, so it also depends on what is bound there.
  bool reachesOut = false;
};

struct Needs {
  bool constantsAreAmong(uint64_t words) const {
    for (const uint64_t member : partialConstants) {
      if ((words & member) == 0) return false;
    }
    return (words & constantWords) == constantWords;
  }

  std::vector<SetNeeds> sets;
  bool hasIndependentSets = false;
  uint64_t pushCompatibility = 0;
  bool readsConstants = false;
  /// As by `wordsOf`: those that must all be set, and for each member that may be read in part, those of which one
  /// must.
  uint64_t constantWords = 0;
  std::vector<uint64_t> partialConstants;
};

/// Null if the pipeline's layout is not known. It lasts as long as the pipeline.
const Needs* needsOf(objects::Object& pipeline, const pipelines::PipelineSummary& summary);

/// Which of kFloat, kSint and kUint an image variable takes.
Traits numericTypesOf(const spirv::Resource& variable);

/// VK_IMAGE_VIEW_TYPE_MAX_ENUM if the variable takes any, or is no image.
VkImageViewType viewTypeOf(const spirv::Resource& variable);

}  // namespace strata::descriptors
