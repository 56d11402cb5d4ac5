#include "probes/probes.h"

namespace strata::probes {

void Checks::require(Site site, Value* condition, Value* first, Value* second) {
  isError_ = isError_ || site.isError;
  site.line = line_;
  probes_.shader.sites.push_back(std::move(site));
  conditions_.push_back(
      {condition, {builder.number(static_cast<uint32_t>(probes_.shader.sites.size())), first, second}});
}

void Checks::requireBelow(Site site, Value* index, Value* size) {
  if (index->constant() && size->constant() && *index->constant() < *size->constant()) return;
  index = builder.asNumber(index);
  size = builder.asNumber(size);
  Value* holds = builder.test(Op::kULessThan, index, size);
  if (probes_.options.nullDescriptors && !size->constant()) {
    holds = builder.test(Op::kLogicalOr, holds, builder.test(Op::kIEqual, size, builder.number(0)));
  }
  require(std::move(site), holds, index, size);
}

Value* Checks::allHold() {
  Value* all = conditions_.front().holds;
  for (const Condition& each : std::span(conditions_).subspan(1)) all = builder.test(Op::kLogicalAnd, all, each.holds);
  return all;
}

void Checks::noteFirstFailure(Builder& failed) {
  auto fault = conditions_.back().fault;
  for (auto earlier = std::next(conditions_.rbegin()); earlier != conditions_.rend(); ++earlier) {
    for (size_t part = 0; part < fault.size(); ++part) {
      fault[part] = failed.select(earlier->holds, fault[part], earlier->fault[part]);
    }
  }
  probes_.noteFault(failed, fault[0], fault[1], fault[2]);
}

void Checks::report() {
  if (!conditions_.empty()) builder.choose(allHold(), nullptr, [&](Builder& failed) { noteFirstFailure(failed); });
}

void Checks::enforce() {
  if (!isError_) return report();
  builder.guard(allHold(), [&](Builder& failed) { noteFirstFailure(failed); });
}

}  // namespace strata::probes
