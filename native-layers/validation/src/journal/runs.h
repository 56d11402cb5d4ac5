#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace strata::journal {

/// The indices from `begin` up to, but without, `end`.
struct Span {
  uint32_t begin;
  uint32_t end;
};

/// A value for each index below a size. Neighbours that are equal share one entry, so the cost follows the number of
/// different stretches, and not the size.
class Runs {
 public:
  void fill(uint32_t size, uint32_t value) {
    runs_.clear();
    runs_.push_back({size, value});
  }

  /// Keeps the memory.
  void clear() { runs_.clear(); }
  uint32_t size() const { return runs_.empty() ? 0 : runs_.back().end; }

  /// Null unless all indices have one value.
  const uint32_t* only() const { return runs_.size() == 1 ? &runs_[0].value : nullptr; }

  /// Here and below, the span is not empty and ends within the size.
  void assign(Span span, uint32_t value) {
    if (runs_.size() == 1 && span.end - span.begin == runs_[0].end) {
      runs_[0].value = value;
    } else {
      split(span, value);
    }
  }

  /// Calls `each(part, value)` for the stretches of the span, in order.
  template <typename Each>
  void visit(Span span, Each each) const {
    for (size_t at = positionOf(span.begin); span.begin < span.end; ++at) {
      const uint32_t end = std::min(runs_[at].end, span.end);
      each(Span{span.begin, end}, runs_[at].value);
      span.begin = end;
    }
  }

 private:
  struct Run {
    uint32_t end;
    uint32_t value;
  };

  size_t positionOf(uint32_t index) const;
  void split(Span span, uint32_t value);

  std::vector<Run> runs_;
};

}  // namespace strata::journal
