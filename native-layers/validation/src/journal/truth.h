// The state of objects after all the work that has been submitted.
#pragma once

#include "journal/journal.h"
#include "strata/modules/objects/spin_lock.h"

namespace strata::journal {

/// A note of an image or a query pool. Any thread may use it.
class Truth {
 public:
  std::optional<Mismatch> check(const Page& page, Span span, uint32_t wanted);
  /// Takes over what the page has set, or with `isCertain` false makes that unknown.
  void apply(const Page& page, bool isCertain);
  /// For a change that the host makes.
  void set(const Page& page, Span span, uint32_t state);
  /// From now on it gives no verdict.
  void abandon() { isAbandoned_.store(true, std::memory_order_relaxed); }

  void clear() {
    states_.clear();
    isAbandoned_.store(false, std::memory_order_relaxed);
  }

 private:
  Runs& statesFor(const Page& page);

  objects::SpinLock lock_;
  std::atomic<bool> isAbandoned_ = false;
  Runs states_;
};

inline Truth& truthOf(objects::Object& object) { return object.notes.edit<Truth>(); }

/// A page without states, for asking about an object outside any command buffer.
Page blankPage(Device& device, objects::Object& object, const Subject& subject);

}  // namespace strata::journal
