#pragma once

#include "journal/journal.h"

namespace strata::journal {

/// Writes what one command needs and changes into its command buffer's journal.
class Entry {
 public:
  Entry(CallContext& context, Journal& journal, bool isFaulty)
      : call(context), journal_(journal), isFaulty_(isFaulty) {}

  /// Null if the object is not known, or not followed. It lasts until the next call.
  template <typename Handle>
  Page* pageOf(Handle handle, const Subject& subject) {
    objects::Object* object = objects::findSure(call, handle);
    if (object == nullptr) return nullptr;
    Page& page = journal_.pageOf(*object, subject);
    return page.parts.size != 0 ? &page : nullptr;
  }

  void expect(Page& page, Span span, uint32_t state, const char* id) {
    if (!isFaulty_) journal_.expect(call, page, span, state, id);
  }

  void set(Page& page, Span span, uint32_t state) const {
    page.states.assign(span, isFaulty_ ? kUnknown : std::min(state, kUnknown));
  }

  CallContext& call;

 private:
  Journal& journal_;
  bool isFaulty_;
};

/// For a hook: `write(Entry&)` describes the command, and `passOn()` passes it on. A command with an error needs
/// nothing, and leaves unknown what it would have changed, so that one mistake has no sequels.
template <typename Write, typename PassOn>
void follow(CallContext& call, Write write, PassOn passOn) {
  auto& journal = call.commandBuffer().state<Journal>();
  const size_t needCount = journal.needs().size();
  if (!call.hasErrors()) {
    Entry entry(call, journal, false);
    write(entry);
  }
  passOn();
  if (!call.hasErrors()) return;
  journal.dropNeeds(needCount);
  Entry entry(call, journal, true);
  write(entry);
}

}  // namespace strata::journal
