// What a command buffer has bound and pushed.
#pragma once

#include "descriptors/set_content.h"
#include "lifecycle/site.h"

namespace strata::descriptors {

struct BoundSet {
  enum class State : uint8_t { kNone, kDisturbed, kUnknown, kBound };

  State state = State::kNone;
  /// Its pipeline layout has independent sets, and takes no part in disturbance.
  bool isIndependent = false;
  /// Empty for pushed descriptors.
  Link object;
  /// Only while the object lives.
  SetContent* content = nullptr;
  /// Of the pipeline layout that it was bound with, and of that layout's set.
  uint64_t compatibility = 0;
  uint64_t layoutHash = 0;
};

class BindPoint {
 public:
  /// `object` and `content` are null where they are not known. The layout must have that set.
  void bind(const PipelineLayoutSummary& layout, uint32_t index, objects::Object* object, SetContent* content) {
    while (index >= sets.size()) sets.emplace_back();
    const PipelineLayoutSummary::Set& wanted = layout.sets[index];
    BoundSet& set = sets[index];
    if (set.compatibility != wanted.compatibility && sets.size() > 1 && !layout.hasIndependentSets)
      disturb(layout, index);
    const bool isKnown = content != nullptr && wanted.layout != nullptr;
    set = {isKnown ? BoundSet::State::kBound : BoundSet::State::kUnknown,
           layout.hasIndependentSets,
           Link(object),
           content,
           wanted.compatibility,
           isKnown ? wanted.layout->hash : 0};
    hasChanged = true;
  }

  /// The descriptors to push to, which stay if they were pushed with a compatible layout. Null if they are not known.
  SetContent* bindPushed(const CallContext& call, const PipelineLayoutSummary& layout, uint32_t index);

  void clear();

  std::vector<BoundSet> sets;
  /// False after a bind that could not be followed.
  bool isKnown = true;
  /// Since the last draw or dispatch that raised no suspicion.
  bool hasChanged = true;
  uint64_t pushes = 0;

 private:
  void disturb(const PipelineLayoutSummary& layout, uint32_t index);

  SetContent pushed_;
  /// The layouts that were pushed with lately. Keeping them spares a push the shared reference count.
  std::vector<SharedSetLayout> pushedLayouts_;
};

/// It is all that most devices have.
inline constexpr uint32_t kFollowedConstantBytes = 256;

/// A bit for each word of push constants that is followed.
inline uint64_t wordsOf(uint32_t offset, uint32_t size) {
  const auto below = [](uint64_t byte) {
    return byte >= kFollowedConstantBytes ? UINT64_MAX : (uint64_t{1} << byte / 4) - 1;
  };
  return below(uint64_t{offset} + size) & ~below(offset);
}

/// The words of push constants that were set, by the compatibility of the layouts that set them.
class PushedConstants {
 public:
  void push(uint64_t compatibility, uint64_t words) {
    for (Pushed& each : pushed_) {
      if (each.compatibility != compatibility && each.compatibility != 0) continue;
      each = {compatibility, each.words | words};
      return;
    }
    forget();
  }

  /// All of them where it is not known.
  uint64_t wordsSetWith(uint64_t compatibility) const {
    if (!isKnown_) return UINT64_MAX;
    for (const Pushed& each : pushed_) {
      if (each.compatibility == compatibility) return each.words;
    }
    return 0;
  }

  void forget() { isKnown_ = false; }

 private:
  struct Pushed {
    uint64_t compatibility = 0;
    uint64_t words = 0;
  };

  std::array<Pushed, 8> pushed_{};
  bool isKnown_ = true;
};

/// A binding whose descriptors must be valid when the command buffer is submitted.
struct Deferred {
  Link set;
  /// Only while the set lives.
  SetContent* content;
  const BindingSummary* binding;
  uint32_t count;
  uint32_t setIndex;
  lifecycle::Site site;
};

/// State of a command buffer.
struct Bindings {
  explicit Bindings(CommandBuffer& buffer);

  /// Null for the bind points of extensions.
  BindPoint* at(VkPipelineBindPoint point) {
    return static_cast<uint32_t>(point) < points.size() ? &points[point] : nullptr;
  }
  /// At the start of a recording, and after secondaries.
  void clear();
  void defer(const Deferred& check);

  /// The device has no version or extension with other ways to bind.
  const bool isFollowed;
  /// VK_KHR_maintenance4 lets shaders read push constants that were never set.
  const bool needsConstants;
  const bool isProtected;
  const Losses& losses;
  /// Graphics and compute.
  std::array<BindPoint, 2> points;
  PushedConstants constants;
  /// Rises when all that draws have found must be forgotten: at `clear`, and with each subpass.
  uint64_t era = 1;
  std::vector<Deferred> deferred;
};

}  // namespace strata::descriptors
