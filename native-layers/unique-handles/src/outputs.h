#pragma once

#include <utility>
#include <vector>

#include "handles.h"
#include "vk/struct_ids.h"

namespace strata::wrapping {

enum class Origin : uint8_t {
  /// New objects, if the command succeeds.
  kCreated,
  /// New objects, of which some may exist although the command fails.
  kBatch,
  /// Objects that exist already, and keep the handle that they were given first.
  kRetrieved,
};

/// The handles that one call returns, wherever they lie in its outputs.
class Outputs {
 public:
  /// Before the call goes down, and after its inputs are copied, as an output may lie on top of an input.
  template <typename Parameters>
  Outputs(const Parameters& parameters, Origin origin, uint64_t parent)
      : type_(kStructId<Parameters>), parameters_(&parameters), origin_(origin), parent_(parent) {
    if (origin == Origin::kBatch) clear();
  }

  /// Replaces the driver's values. Returns `result`, or an error if memory ran out.
  VkResult wrap(VkResult result) const;

 private:
  /// A layer below that refuses a batch leaves its array as it was, and garbage must not pass for survivors.
  void clear() const;

  StructId type_;
  const void* parameters_;
  Origin origin_;
  uint64_t parent_;
};

/// For an output whose chain also holds inputs. The driver must write to those very structs, so their handles are
/// unwrapped in place for as long as this lives.
class LentChain {
 public:
  explicit LentChain(const void* output);
  LentChain(const LentChain&) = delete;
  LentChain& operator=(const LentChain&) = delete;
  ~LentChain();

 private:
  std::vector<std::pair<char*, uint64_t>> originals_;
};

}  // namespace strata::wrapping
