#include "journal/runs.h"

#include <array>

namespace strata::journal {

size_t Runs::positionOf(uint32_t index) const {
  return std::partition_point(runs_.begin(), runs_.end(), [&](const Run& run) { return run.end <= index; }) -
         runs_.begin();
}

void Runs::split(Span span, uint32_t value) {
  // The runs that the span touches are replaced, along with their neighbours, which the new one may join.
  const size_t first = positionOf(span.begin == 0 ? 0 : span.begin - 1);
  const size_t last = std::min(positionOf(span.end), runs_.size() - 1);
  std::array<Run, 3> pieces{};
  size_t count = 0;
  if (span.begin > 0 && runs_[first].value != value) pieces[count++] = {span.begin, runs_[first].value};
  if (runs_[last].value != value && runs_[last].end > span.end) {
    pieces[count++] = {span.end, value};
    pieces[count++] = runs_[last];
  } else {
    pieces[count++] = {runs_[last].end, value};
  }

  const auto at = [&](size_t position) { return runs_.begin() + static_cast<ptrdiff_t>(position); };
  const size_t replaced = last - first + 1;
  if (count > replaced) runs_.insert(at(first), count - replaced, Run{});
  if (count < replaced) runs_.erase(at(first), at(first + replaced - count));
  std::copy_n(pieces.begin(), count, at(first));
}

}  // namespace strata::journal
