#include "journal/truth.h"

namespace strata::journal {

Runs& Truth::statesFor(const Page& page) {
  if (states_.size() != page.parts.size) states_.fill(page.parts.size, page.subject->initialState(*page.object));
  return states_;
}

std::optional<Mismatch> Truth::check(const Page& page, Span span, uint32_t wanted) {
  if (isAbandoned_.load(std::memory_order_relaxed)) return std::nullopt;
  const std::lock_guard guard(lock_);
  return findMismatch(page, statesFor(page), span, wanted);
}

void Truth::apply(const Page& page, bool isCertain) {
  if (const uint32_t* only = page.states.only(); only != nullptr && (*only & Page::kAssumed) != 0) return;
  const std::lock_guard guard(lock_);
  Runs& states = statesFor(page);
  page.forEachChange([&](Span span, uint32_t state) { states.assign(span, isCertain ? state : kUnknown); });
}

void Truth::set(const Page& page, Span span, uint32_t state) {
  const std::lock_guard guard(lock_);
  statesFor(page).assign(span, state);
}

Page blankPage(Device& device, objects::Object& object, const Subject& subject) {
  return {.object = &object, .parts = subject.partsOf(device, object), .subject = &subject};
}

}  // namespace strata::journal
