#pragma once

#include <array>
#include <cstring>
#include <new>

#include "track/recording.h"

namespace strata::recorder {

class Recorder;

/// What a command means for the placing of marks.
enum class Role : uint8_t {
  /// State, labels and draws, which are marked only on request.
  kPlain,
  /// Likewise, but these cannot lie between the parts of a suspended pass: barriers, events and timestamps.
  kMinor,
  /// Never marked, since a performance query may have to be the first and last command of its buffer.
  kQuery,
  /// Dispatches, transfers, builds and waits.
  kWork,
  kBeginPass,
  kNextSubpass,
  kEndPass,
  kBeginVideo,
  kEndVideo,
};

inline VkRenderingFlags passFlags(VkSubpassContents contents) {
  if (contents == VK_SUBPASS_CONTENTS_INLINE) return 0;
  return VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT;
}
inline VkRenderingFlags passFlags(const VkSubpassBeginInfo* info) { return info ? passFlags(info->contents) : 0; }
inline VkRenderingFlags passFlags(const VkRenderingInfo* info) { return info ? info->flags : 0; }

/// State of a command buffer: writes its recording, and puts marks between its commands where they are allowed.
class Tape {
 public:
  explicit Tape(CommandBuffer& buffer);

  void begin(VkCommandBufferUsageFlags usage);
  void end();
  const std::shared_ptr<Recording>& recording() const { return recording_; }

  /// For parameters whose pointers have been through `keepArray`.
  template <typename Parameters>
  Entry& keep(Command command, const Parameters& parameters) {
    return make({nullptr, Entry::Kind::kCommand, command, kStructId<Parameters>}, parameters);
  }

  template <typename Parameters>
  Entry& keepDeep(Command command, const Parameters& parameters) {
    return keep(command, *deepCopy(recording_->arena, &parameters));
  }

  template <typename T>
  const T* keepArray(const T* source, uint64_t count) {
    constexpr size_t kSize = sizeof(std::conditional_t<std::is_void_v<T>, char, T>);
    if (source == nullptr || count == 0 || count > kMaxCopyBytes / kSize) return nullptr;
    return static_cast<const T*>(std::memcpy(recording_->arena.allocate(count * kSize), source, count * kSize));
  }

  /// These two go round the command's way down.
  void before(Entry& entry, Role role, VkRenderingFlags pass = 0) {
    if (role != Role::kPlain || watchesAll_) prepare(entry, role, pass);
    append(entry);
  }
  void after(Role role, VkRenderingFlags pass = 0) {
    if (role != Role::kPlain || watchesAll_) conclude(role, pass);
  }

  /// Whether marks can go between the secondaries of one vkCmdExecuteCommands.
  bool marksBetweenSecondaries() const { return canMark_ && !isInPass(); }
  /// These two go round each secondary. `command` is the vkCmdExecuteCommands, given with its first secondary.
  void beforeSecondary(const std::shared_ptr<Recording>& secondary, Entry* command);
  void afterSecondary(const Recording& secondary);

 private:
  enum class Scope : uint8_t {
    /// Before the first action command, which may resume a pass that another buffer suspended.
    kUnknown,
    kOutside,
    kSuspended,
    kInlinePass,
    /// A pass that takes only secondaries, or video coding.
    kClosed,
  };

  template <typename Content>
  Entry& make(const Entry& header, const Content& content) {
    auto* entry = new (recording_->arena.allocate(sizeof(Entry) + sizeof(Content))) Entry(header);
    new (entry + 1) Content(content);
    return *entry;
  }

  void append(Entry& entry) {
    last_->next = &entry;
    last_ = &entry;
  }

  bool isInPass() const { return scope_ == Scope::kInlinePass || scope_ == Scope::kClosed; }
  void prepare(const Entry& entry, Role role, VkRenderingFlags pass);
  void conclude(Role role, VkRenderingFlags pass);
  void noteAction(bool resumes);
  /// Returns the mark's number, or 0 if none was made.
  uint32_t mark(bool forceIntoMemory = false);

  std::shared_ptr<Recording> recording_;
  Entry* last_;
  /// Some setting needs to see plain commands too.
  bool watchesAll_;
  bool marksAll_;
  bool canMark_;
  bool suspends_ = false;
  Scope scope_ = Scope::kUnknown;
  /// Earlier ones, the oldest last. A queue holds a recording until its next submission, and a primary's spare holds
  /// its secondaries' one round longer, so taking turns among three saves allocations.
  std::array<std::shared_ptr<Recording>, 2> spares_;
  CommandBuffer& buffer_;
  Recorder& recorder_;
};

}  // namespace strata::recorder
