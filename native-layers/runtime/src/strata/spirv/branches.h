// Finds the blocks that constant conditions cut off, as those on specialization constants do.
#pragma once

#include "strata/spirv/constants.h"

namespace strata::spirv {

/// Follows constants through operations, OpPhi and locals that are stored to once, but not through calls.
class Branches {
 public:
  Branches(const Module& module, const Constants& constants);

  /// Only the first call for a function does any work.
  void follow(Id function);
  /// Whether a block of a function that has been followed can never run.
  bool isDead(Id label) const { return label < ids_.size() && ids_[label].isDead; }

 private:
  using Body = std::span<const Instruction>;

  /// What is known of a function, a label or a local variable.
  struct Facts {
    bool isFollowed = false;
    bool isDead = false;
    /// How many instructions may write it, up to two.
    uint8_t writes = 0;
    /// The place of the block's branch in its function, or 0.
    uint32_t exit = 0;
  };

  Facts& factsOf(Id id) { return ids_[id < ids_.size() ? id : 0]; }
  void survey(Body body);
  /// Whether any branch is decided.
  bool evaluate(Body body);
  std::optional<uint64_t> valueOfPhi(Instruction phi) const;
  /// Gives the number of blocks that are reached.
  size_t markDead(Body body);
  void addTargets(Instruction branch, std::vector<Id>& labels) const;

  const Module& module_;
  /// With those of instructions, and for a local variable that of its content.
  Constants values_;
  std::vector<Facts> ids_;
};

}  // namespace strata::spirv
