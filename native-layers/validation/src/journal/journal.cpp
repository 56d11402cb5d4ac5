#include "journal/journal.h"

#include "report/finding.h"

namespace strata::journal {
namespace {

/// Makes a message of vkCmdExecuteCommands speak of a command in one of its secondaries.
void placeInSecondary(messages::Message& message, const CallContext& call, CommandBuffer& secondary,
                      lifecycle::Site site) {
  labels::LabelStack stack;
  call.commandBuffer().state<labels::LabelLog>().replay(stack, 0, lifecycle::siteOf(call).labels);
  secondary.state<labels::LabelLog>().replay(stack, 0, site.labels);
  std::vector<std::string_view> open;
  stack.appendTo(open);
  message.labels.emplace(open.begin(), open.end());
  message.command = site.command;
  message.text += " (found by vkCmdExecuteCommands)";
  message.objects.push_back({VK_OBJECT_TYPE_COMMAND_BUFFER, handleValue(secondary.handle), "secondary"});
}

}  // namespace

std::optional<Mismatch> findMismatch(const Page& page, const Runs& states, Span span, uint32_t wanted) {
  std::optional<Mismatch> mismatch;
  states.visit(span, [&](Span part, uint32_t state) {
    const uint32_t found = state & ~Page::kAssumed;
    if (mismatch || found == wanted || found == kUnknown) return;
    const auto search = (state & Page::kAssumed) != 0 ? page.subject->firstConflict : page.subject->firstMismatch;
    const uint32_t index = search(page.parts, part, wanted, found);
    if (index < part.end) mismatch = {index, wanted, found};
  });
  return mismatch;
}

void describeMismatch(messages::Message& message, const Page& page, const Mismatch& mismatch) {
  message.text = page.subject->describe(*page.object, page.parts, mismatch);
  message.objects.push_back({page.subject->type, page.object->handle(), page.subject->role});
}

void Journal::clear() {
  if (pageCount_ == 0) return;
  latest_ = nullptr;
  pageCount_ = 0;
  needs_.clear();
  slots_.clear();
}

uint32_t& Journal::slotOf(const objects::Object* object) {
  size_t at = (reinterpret_cast<uintptr_t>(object) * uint64_t{0x9e3779b97f4a7c15}) >> 32;
  for (;; ++at) {
    uint32_t& slot = slots_[at & (slots_.size() - 1)];
    if (slot == 0 || pages_[slot - 1].object == object) return slot;
  }
}

Page& Journal::open(objects::Object& object, const Subject& subject) {
  if (2 * pageCount_ >= slots_.size()) {
    slots_.assign(std::max<size_t>(16, 4 * slots_.size()), 0);
    for (uint32_t index = 0; index < pageCount_; ++index) slotOf(pages_[index].object) = index + 1;
  }
  uint32_t& slot = slotOf(&object);
  if (slot == 0 || !pages_[slot - 1].isAlive()) {
    latest_ = nullptr;
    if (pageCount_ == pages_.size()) pages_.emplace_back();
    Page& page = pages_[pageCount_];
    page.object = &object;
    page.generation = object.generation.load(std::memory_order_relaxed);
    page.subject = &subject;
    page.parts = subject.partsOf(buffer_.device, object);
    page.lastFurther = 0;
    page.states.fill(page.parts.size, Page::kUntouched);
    slot = static_cast<uint32_t>(++pageCount_);
  }
  latest_ = &pages_[slot - 1];
  return *latest_;
}

std::optional<Mismatch> Journal::require(Page& page, Need need) {
  const Span span = need.span;
  if (auto mismatch = findMismatch(page, page.states, span, need.state)) return mismatch;
  const size_t before = needs_.size();
  need.page = static_cast<uint32_t>(&page - pages_.data());
  need.isFurther = false;
  page.states.visit(span, [&](Span part, uint32_t state) {
    need.span = part;
    if (state == Page::kUntouched) {
      needs_.push_back(need);
    } else if ((state & Page::kAssumed) != 0 && (state & ~Page::kAssumed) != need.state) {
      addFurther(page, need);
    }
  });
  for (const Need& added : needs().subspan(before)) {
    if (!added.isFurther) page.states.assign(added.span, added.state | Page::kAssumed);
  }
  return std::nullopt;
}

void Journal::addFurther(Page& page, Need need) {
  // A repeat that lies further back is only judged twice.
  constexpr int kMostCompared = 16;
  uint32_t number = page.lastFurther;
  for (int compared = 0; number != 0 && compared < kMostCompared; ++compared) {
    const Need& kept = needs_[number - 1];
    if (kept.state == need.state && kept.span.begin <= need.span.begin && need.span.end <= kept.span.end) return;
    number = kept.previousFurther;
  }
  need.isFurther = true;
  need.previousFurther = page.lastFurther;
  needs_.push_back(need);
  page.lastFurther = static_cast<uint32_t>(needs_.size());
}

void Journal::expectEach(CallContext& call, Page& page, Span span, uint32_t state, const char* id) {
  if (state >= kUnknown) return;
  const auto mismatch = require(page, {.span = span, .state = state, .id = id, .site = lifecycle::siteOf(call)});
  // A range of several levels comes here for each, and one message is enough.
  if (!mismatch || call.hasErrors()) return;
  report::error(call, id, [&](messages::Message& message) {
    describeMismatch(message, page, *mismatch);
    page.states.visit({mismatch->index, mismatch->index + 1}, [&](Span, uint32_t found) {
      if ((found & Page::kAssumed) != 0) message.text += ", going by what an earlier command took it to be";
    });
  });
}

void Journal::dropNeeds(size_t kept) {
  for (; needs_.size() > kept; needs_.pop_back()) {
    const Need& need = needs_.back();
    Page& page = pages_[need.page];
    if (need.isFurther) {
      page.lastFurther = need.previousFurther;
    } else {
      page.states.assign(need.span, Page::kUntouched);
    }
  }
}

void Journal::append(CallContext& call, const Journal& secondary, uint32_t labelOffset) {
  for (const Need& need : secondary.needs()) {
    const Page& theirs = secondary.pages_[need.page];
    if (!theirs.isAlive()) continue;
    Page& page = pageOf(*theirs.object, *theirs.subject);
    if (page.parts.size != theirs.parts.size) continue;
    Need moved = need;
    moved.site = need.site.shifted(labelOffset);
    const auto mismatch = require(page, moved);
    if (!mismatch || (need.isFurther && call.hasErrors())) continue;
    report::error(call, need.id, [&](messages::Message& message) {
      describeMismatch(message, page, *mismatch);
      placeInSecondary(message, call, secondary.buffer_, need.site);
    });
  }
  for (const Page& theirs : secondary.pages()) {
    if (!theirs.isAlive()) continue;
    Page& page = pageOf(*theirs.object, *theirs.subject);
    if (page.parts.size != theirs.parts.size) continue;
    theirs.forEachChange([&](Span span, uint32_t state) { page.states.assign(span, state); });
  }
}

void Journal::forgetChangesOf(const Journal& secondary) {
  for (const Page& theirs : secondary.pages()) {
    if (!theirs.isAlive()) continue;
    Page& page = pageOf(*theirs.object, *theirs.subject);
    if (page.parts.size != theirs.parts.size) continue;
    theirs.forEachChange([&](Span span, uint32_t) { page.states.assign(span, kUnknown); });
  }
}

}  // namespace strata::journal
