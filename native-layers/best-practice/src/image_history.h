#pragma once

#include "findings.h"

namespace strata::practice {

/// The last use of each layer and level of a device's images, across submissions and queues.
class ImageHistory {
 public:
  void play(const ImageUse& use, Findings& findings);
  void play(const SetUse& use, const objects::Store& store);
  void noteUnknownUse() { unknownUseAt_ = clock_; }
  void notePresent() { presentAt_ = clock_; }

 private:
  void forget(const Subresources& range);

  /// Ticks at each store and clear.
  uint64_t clock_ = 1;
  uint64_t unknownUseAt_ = 0;
  uint64_t presentAt_ = 0;
};

}  // namespace strata::practice
