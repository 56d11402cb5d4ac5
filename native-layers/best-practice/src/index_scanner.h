#pragma once

#include "buffer_contents.h"
#include "findings.h"
#include "hooks.h"

namespace strata::practice {

/// Judges the indices of draws, and remembers each range's result for as long as its bytes stay the same.
class IndexScanner {
 public:
  IndexScanner(const Settings& given, BufferContents& contents) : given_(given), contents_(contents) {}

  void judge(const IndexedDraw& draw, Findings& findings);
  /// Tells the capture how many ranges were scanned since the last call, and how many did not have to be.
  void captureCounts();

 private:
  const Settings& given_;
  BufferContents& contents_;
  std::vector<uint8_t> bytes_;
  uint64_t scanned_ = 0;
  uint64_t reused_ = 0;
};

}  // namespace strata::practice
