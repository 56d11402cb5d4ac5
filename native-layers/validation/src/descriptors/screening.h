// Sifts the descriptors of a draw or dispatch, so that its rules see only those that may be wrong. On the way it notes
// which resources the command buffer uses, and in which layouts.
#pragma once

#include "descriptors/bound_sets.h"
#include "descriptors/needs.h"
#include "layouts/expect.h"

namespace strata::descriptors {

struct Suspect {
  /// Empty for pushed descriptors.
  Link set;
  Slot slot;
  VkDescriptorType type{};
  /// With its present traits, and with the sampler of the access.
  Descriptor descriptor;
  /// Null if the descriptor is not valid at all.
  const Access* access = nullptr;
};

/// State of a command buffer.
class Screening {
 public:
  static constexpr uint32_t kNoSet = UINT32_MAX;

  explicit Screening(CommandBuffer& buffer);

  /// Whether there is anything for the rules to look at, which the members below then hold.
  bool raisesSuspicion(CallContext& call, VkPipelineBindPoint bindPoint) {
    const Seen& seen = seen_[bindPoint];
    const bool isSame = !bindings.points[bindPoint].hasChanged && seen.version == pipelines_.at(bindPoint)->version &&
                        seen.stamp == bindings.era + transitions_.count;
    return !isSame && screen(call, bindPoint);
  }

  Bindings& bindings;
  /// The first set that is needed and is not bound with a compatible layout, and what is there.
  uint32_t missingSet = kNoSet;
  BoundSet::State missingState{};
  bool lacksConstants = false;
  std::vector<Suspect> suspects;
  /// The one that the rule is asking about.
  Suspect focused;

 private:
  struct Seen {
    uint64_t version = 0;
    uint64_t stamp = 0;
    const Needs* needs = nullptr;
  };

  /// A set that raised no suspicion under these needs. It cannot change without making the command buffer invalid.
  struct Cleared {
    bool operator==(const Cleared&) const = default;

    const SetContent* content = nullptr;
    const SetNeeds* needs = nullptr;
    uint64_t stamp = 0;
  };

  bool screen(CallContext& call, VkPipelineBindPoint bindPoint);
  void screenSet(CallContext& call, const BindPoint& point, const SetNeeds& needs);
  void screenBinding(CallContext& call, const BoundSet& set, uint32_t index, const SetNeeds::Binding& needed);
  void screenAccess(CallContext& call, const BindPoint& point, const Access& access);

  pipelines::BoundPipelines& pipelines_;
  const layouts::Transitions& transitions_;
  std::array<Seen, 2> seen_;
  std::array<Cleared, 32> cleared_;
};

}  // namespace strata::descriptors
