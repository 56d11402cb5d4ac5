#pragma once

#include <deque>
#include <mutex>
#include <string>

#include "capture/dropped.h"

namespace strata::remote {

/// The records that the host has not yet confirmed, in numbered batches. It never waits for the host: a record that
/// does not fit is left out, and a `Dropped` record later takes its place.
class Outbox {
 public:
  explicit Outbox(size_t capacity) : capacity_(capacity) {}

  void append(std::string_view record, uint64_t frame);
  /// Counts what was left out at once, room or no room.
  void closeGap();

  using AppendHeader = void (*)(std::string& bytes, uint64_t number, uint64_t size);
  /// Appends to `bytes` the first batch after `number`, behind its header. Returns its own number, or 0 if there is
  /// none.
  uint64_t copyNext(uint64_t number, std::string& bytes, AppendHeader appendHeader);
  /// The host has every batch up to this one.
  void confirm(uint64_t number);

  /// Those that are here, and those that were left out and of which the host has not been told.
  uint64_t unconfirmedRecords() const;

 private:
  struct Batch {
    uint64_t number;
    std::string bytes;
    uint64_t records = 0;
  };

  void add(std::string_view record, uint64_t standsFor);
  void addGap();

  const size_t capacity_;
  mutable std::mutex mutex_;
  std::deque<Batch> batches_;
  /// The last batch has not been handed out, so it can grow.
  bool isLastOpen_ = false;
  uint64_t lastNumber_ = 0;
  size_t size_ = 0;
  records::Dropped gap_;
};

}  // namespace strata::remote
