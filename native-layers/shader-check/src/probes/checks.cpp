#include "probes/probes.h"

namespace strata::probes {

void Checks::require(Site site, Value* condition, Value* first, Value* second) {
  isError_ = isError_ || site.isError;
  site.line = line_;
  probes_.shader.sites.push_back(std::move(site));
  Value* const fault[] = {builder.number(static_cast<uint32_t>(probes_.shader.sites.size())), first, second};
  for (size_t part = 0; part < std::size(fault); ++part) {
    fault_[part] = allHold_ != nullptr ? builder.select(allHold_, fault[part], fault_[part]) : fault[part];
  }
  allHold_ = allHold_ != nullptr ? builder.test(Op::kLogicalAnd, allHold_, condition) : condition;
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

Value* Checks::report() {
  if (allHold_ == nullptr) return nullptr;
  builder.when(builder.emit(Op::kLogicalNot, allHold_->type, {allHold_}),
               [&](Builder& inside) { probes_.noteFault(inside, fault_[0], fault_[1], fault_[2]); });
  return allHold_;
}

void Checks::enforce() {
  if (Value* holds = report(); holds != nullptr && isError_) builder.guard(holds);
}

}  // namespace strata::probes
