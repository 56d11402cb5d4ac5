#include "track/tape.h"

#include "track/recorder.h"

namespace strata::recorder {
namespace {

bool isUnshared(const std::shared_ptr<Recording>& recording) {
  if (recording.use_count() != 1) return false;
  // use_count() orders nothing. Dropping a copy does, after the reads of whichever thread held it last.
  std::shared_ptr<Recording>(recording).reset();
  return true;
}

}  // namespace

Tape::Tape(CommandBuffer& buffer) : buffer_(buffer), recorder_(recorderOf(buffer.device)) {
  const Settings& chosen = recorder_.settings;
  recording_ = std::make_shared<Recording>(recorder_.breadcrumbs.memory, buffer.handle);
  last_ = &recording_->head;
  marksAll_ = chosen.instrumentAllCommands;
  watchesAll_ = marksAll_ || chosen.traceOn || chosen.shadersDumpOnBind;
  canMark_ = recorder_.breadcrumbs.worksOn(buffer.queueFamily) && !recorder_.protectedPools.contains(buffer.pool);
}

void Tape::begin(VkCommandBufferUsageFlags usage) {
  if (!isUnshared(recording_)) {
    if (!isUnshared(spares_[0])) std::swap(spares_[0], spares_[1]);
    if (!isUnshared(spares_[0])) spares_[0] = std::make_shared<Recording>(recorder_.breadcrumbs.memory, buffer_.handle);
    std::swap(recording_, spares_[0]);
  }
  recording_->arena.reset();
  recording_->secondaries.clear();
  recording_->head.next = nullptr;
  last_ = &recording_->head;
  const bool simultaneous = (usage & VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT) != 0;
  recording_->facts = {.simultaneous = simultaneous, .repeatable = simultaneous};

  const bool continuesPass = buffer_.level == VK_COMMAND_BUFFER_LEVEL_SECONDARY &&
                             (usage & VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT) != 0;
  scope_ = continuesPass ? Scope::kInlinePass : Scope::kUnknown;
  // Its caller can record nothing beside it, so it marks its own ends.
  if (continuesPass) mark();
}

void Tape::end() {
  if (recording_->facts.ended) return;
  if (scope_ == Scope::kInlinePass) mark();
  recording_->facts.endsSuspended = scope_ == Scope::kSuspended;
  recording_->facts.ended = true;
}

void Tape::noteAction(bool resumes) {
  if (scope_ != Scope::kUnknown) return;
  recording_->facts.acts = true;
  recording_->facts.resumes = resumes;
  scope_ = resumes ? Scope::kSuspended : Scope::kOutside;
}

void Tape::prepare(const Entry& entry, Role role, VkRenderingFlags pass) {
  if (recorder_.settings.traceOn) traceCall(infoOf(entry.command).name, handleValue(buffer_.handle));
  if (recorder_.settings.shadersDumpOnBind) recorder_.shaders.saveBound(entry);
  if (role != Role::kPlain) noteAction((pass & VK_RENDERING_RESUMING_BIT) != 0);
  const bool opensWork = role == Role::kWork || role == Role::kBeginPass || role == Role::kBeginVideo;
  if (opensWork || (marksAll_ && role != Role::kQuery)) mark();
}

void Tape::conclude(Role role, VkRenderingFlags pass) {
  if (role == Role::kBeginPass) suspends_ = (pass & VK_RENDERING_SUSPENDING_BIT) != 0;
  if (role == Role::kBeginPass || role == Role::kNextSubpass) {
    scope_ = (pass & VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT) != 0 ? Scope::kClosed : Scope::kInlinePass;
  }
  if (role == Role::kEndPass) scope_ = suspends_ ? Scope::kSuspended : Scope::kOutside;
  if (role == Role::kBeginVideo) scope_ = Scope::kClosed;
  if (role == Role::kEndVideo) scope_ = Scope::kOutside;
  const bool closesWork = role == Role::kWork || role == Role::kEndPass || role == Role::kEndVideo;
  if (closesWork || (marksAll_ && role != Role::kQuery)) mark();
}

void Tape::beforeSecondary(const std::shared_ptr<Recording>& secondary, Entry* command) {
  uint32_t resetMark = 0;
  if (!isInPass()) {
    if (secondary->facts.acts) noteAction(secondary->facts.resumes);
    mark();
    // Its slot may still hold the result of an earlier call in this same submission.
    if (secondary->facts.simultaneous && secondary->slot && canMark_ && scope_ == Scope::kOutside) {
      Pen(recorder_.breadcrumbs, buffer_.handle).writeProgress(secondary->slot, 0);
      resetMark = mark(true);
    }
  }
  if (command != nullptr) append(*command);
  // Linking only what has ended to what has not keeps invalid use from making a cycle.
  if (!secondary->facts.ended || recording_->facts.ended) return;
  recording_->secondaries.push_back(secondary);
  recording_->facts.repeatable |= secondary->facts.repeatable;
  append(make({nullptr, Entry::Kind::kSecondary}, SecondaryCall{secondary.get(), resetMark}));
}

void Tape::afterSecondary(const Recording& secondary) {
  if (isInPass()) return;
  if (secondary.facts.acts) scope_ = secondary.facts.endsSuspended ? Scope::kSuspended : Scope::kOutside;
  mark(secondary.facts.simultaneous);
}

uint32_t Tape::mark(bool forceIntoMemory) {
  Breadcrumbs& breadcrumbs = recorder_.breadcrumbs;
  const bool outside = scope_ == Scope::kOutside;
  const bool allowed = outside || (scope_ == Scope::kInlinePass && breadcrumbs.method != Method::core);
  if (!canMark_ || !allowed || recording_->facts.ended) return 0;
  if (last_->kind == Entry::Kind::kMark && !forceIntoMemory) return 0;
  Slot& slot = recording_->slot;
  if (!slot) slot = breadcrumbs.memory.take();
  if (!slot) return 0;

  const bool inMemory =
      breadcrumbs.method == Method::buffer_marker || (outside && (breadcrumbs.marksMemory || forceIntoMemory));
  const uint32_t number = ++recording_->facts.marks;
  append(make({nullptr, Entry::Kind::kMark}, Mark{number, inMemory}));
  if (inMemory) Pen(breadcrumbs, buffer_.handle).writeProgress(slot, number);
  breadcrumbs.setCheckpoint(buffer_.handle, checkpointOf(slot, number));
  return number;
}

}  // namespace strata::recorder
