#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace strata::labels {

/// Deeper labels are counted, so that they close properly, but not kept. Longer ones are cut.
inline constexpr size_t kMaxDepth = 256;
inline constexpr size_t kMaxLabelBytes = 4096;

/// The labels that are open at one moment. Once warm, it allocates nothing.
class LabelStack {
 public:
  void push(std::string_view label);
  /// Closing with nothing open is ignored.
  void pop();
  /// Adds the labels, outermost first, as views that last until the stack next changes.
  void appendTo(std::vector<std::string_view>& labels) const;

 private:
  std::string text_;
  std::vector<uint32_t> starts_;
  size_t beyondDepth_ = 0;
};

/// State of a command buffer: every opening and closing of a label in its recording. Which labels are open at a
/// command is known only at submission, since a label can open in one primary and close in the next.
class LabelLog {
 public:
  void clear();
  void open(std::string_view label);
  void close();
  void append(const LabelLog& secondary);

  /// Names the present point of the recording.
  uint32_t position() const { return static_cast<uint32_t>(entries_.size()); }
  void replay(LabelStack& stack, uint32_t from, uint32_t to) const;

 private:
  struct Entry {
    size_t start;
    uint32_t size;
    bool opens;
  };

  std::string text_;
  std::vector<Entry> entries_;
};

/// State of a queue. During a submission it is as it was before that submission.
struct QueueLabels {
  /// Opened on the queue itself. They enclose those of command buffers.
  LabelStack own;
  /// Left open by the command buffers submitted so far.
  LabelStack carried;
};

}  // namespace strata::labels
