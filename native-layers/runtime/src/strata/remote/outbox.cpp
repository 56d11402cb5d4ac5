#include "strata/remote/outbox.h"

#include <algorithm>

#include "strata/capture/framing.h"

namespace strata::remote {

void Outbox::append(std::string_view record, uint64_t frame) {
  const std::lock_guard lock(mutex_);
  // One long gap is easier to read than many short ones, so it lasts until half of the room is free.
  const size_t limit = gap_.records > 0 ? capacity_ / 2 : capacity_;
  if (size_ + record.size() <= limit) {
    addGap();
    return add(record, 1);
  }
  if (gap_.records++ == 0) gap_.firstFrame = frame;
  gap_.lastFrame = frame;
  gap_.bytes += record.size();
}

void Outbox::closeGap() {
  const std::lock_guard lock(mutex_);
  addGap();
}

void Outbox::addGap() {
  if (gap_.records > 0) add(encode(gap_), gap_.records);
  gap_ = {};
}

void Outbox::add(std::string_view record, uint64_t standsFor) {
  constexpr size_t kBatchBytes = size_t{64} << 10;
  if (!isLastOpen_) batches_.push_back({++lastNumber_});
  Batch& batch = batches_.back();
  size_ -= batch.bytes.size();
  appendDelimited(batch.bytes, record);
  size_ += batch.bytes.size();
  batch.records += standsFor;
  isLastOpen_ = batch.bytes.size() < kBatchBytes;
  if (!isLastOpen_) batch.bytes.shrink_to_fit();
}

uint64_t Outbox::copyNext(uint64_t number, std::string& bytes, AppendHeader appendHeader) {
  const std::lock_guard lock(mutex_);
  const auto next = std::ranges::upper_bound(batches_, number, {}, &Batch::number);
  if (next == batches_.end()) return 0;
  if (next->number == lastNumber_) isLastOpen_ = false;
  appendHeader(bytes, next->number, next->bytes.size());
  bytes += next->bytes;
  return next->number;
}

void Outbox::confirm(uint64_t number) {
  const std::lock_guard lock(mutex_);
  // The host cannot have the open batch, whatever it claims.
  while (batches_.size() > (isLastOpen_ ? 1 : 0) && batches_.front().number <= number) {
    size_ -= batches_.front().bytes.size();
    batches_.pop_front();
  }
  if (batches_.empty()) addGap();
}

uint64_t Outbox::unconfirmedRecords() const {
  const std::lock_guard lock(mutex_);
  uint64_t count = gap_.records;
  for (const Batch& batch : batches_) count += batch.records;
  return count;
}

}  // namespace strata::remote
