// What a command buffer needs of the state of objects when it starts, and the state in which it leaves them.
#pragma once

#include <optional>

#include "journal/subject.h"
#include "lifecycle/site.h"
#include "strata/modules/messages/message.h"

namespace strata::journal {

/// The states of one object's parts at the present point of a recording.
struct Page {
  /// No command has mentioned the part.
  static constexpr uint32_t kUntouched = 0xffffffff;
  /// Added to a state that a command needed, and that none has set.
  static constexpr uint32_t kAssumed = 0x80000000;

  bool isOf(const objects::Object& other) const { return object == &other && isAlive(); }
  bool isAlive() const { return object->generation.load(std::memory_order_relaxed) == generation; }

  /// Calls `each(span, state)` for what the recording has set.
  template <typename Each>
  void forEachChange(Each each) const {
    states.visit({0, parts.size}, [&](Span span, uint32_t state) {
      if ((state & kAssumed) == 0) each(span, state);
    });
  }

  objects::Object* object = nullptr;
  uint32_t generation = 0;
  Parts parts;
  /// The last of its further needs, numbered from 1.
  uint32_t lastFurther = 0;
  const Subject* subject = nullptr;
  Runs states;
};

/// A state that only the start of the command buffer can supply.
struct Need {
  uint32_t page;
  Span span;
  uint32_t state;
  const char* id;
  lifecycle::Site site;
  /// An earlier need has assumed another state of these parts, and one state may serve for both.
  bool isFurther = false;
  /// Of a further need: its page's `lastFurther` before it.
  uint32_t previousFurther = 0;
};

/// State of a command buffer. Once warm, it allocates nothing.
class Journal {
 public:
  explicit Journal(CommandBuffer& buffer) : buffer_(buffer) {}

  void clear();

  /// It lasts until the next call.
  Page& pageOf(objects::Object& object, const Subject& subject) {
    return latest_ != nullptr && latest_->isOf(object) ? *latest_ : open(object, subject);
  }

  /// The call's command needs this state. If the recording contradicts that, it is reported under `id`, a literal.
  void expect(CallContext& call, Page& page, Span span, uint32_t state, const char* id) {
    const uint32_t* only = page.states.only();
    if (only == nullptr || (*only & ~Page::kAssumed) != state) expectEach(call, page, span, state, id);
  }

  /// Takes back what was needed after there were so many needs.
  void dropNeeds(size_t kept);

  /// Checks a secondary command buffer's needs, and takes over those that are left, and its changes.
  void append(CallContext& call, const Journal& secondary, uint32_t labelOffset);
  /// Makes all that it changes unknown.
  void forgetChangesOf(const Journal& secondary);

  std::span<const Page> pages() const { return {pages_.data(), pageCount_}; }
  std::span<const Need> needs() const { return needs_; }

 private:
  Page& open(objects::Object& object, const Subject& subject);
  uint32_t& slotOf(const objects::Object* object);
  void expectEach(CallContext& call, Page& page, Span span, uint32_t state, const char* id);
  std::optional<Mismatch> require(Page& page, Need need);
  void addFurther(Page& page, Need need);

  Page* latest_ = nullptr;
  std::vector<Need> needs_;
  /// Those past the count are kept for their memory.
  std::vector<Page> pages_;
  size_t pageCount_ = 0;
  /// A hash table of pages, numbered from 1.
  std::vector<uint32_t> slots_;
  CommandBuffer& buffer_;
};

/// The first part of the span whose state does not serve. An assumed state only narrows down the true one.
std::optional<Mismatch> findMismatch(const Page& page, const Runs& states, Span span, uint32_t wanted);

/// Gives the message its text and its object.
void describeMismatch(messages::Message& message, const Page& page, const Mismatch& mismatch);

}  // namespace strata::journal
