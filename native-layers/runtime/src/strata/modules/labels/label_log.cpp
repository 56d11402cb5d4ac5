#include "strata/modules/labels/label_log.h"

#include <algorithm>

namespace strata::labels {

void LabelStack::push(std::string_view label) {
  if (starts_.size() == kMaxDepth) {
    ++beyondDepth_;
    return;
  }
  starts_.push_back(static_cast<uint32_t>(text_.size()));
  text_ += label.substr(0, kMaxLabelBytes);
}

void LabelStack::pop() {
  if (beyondDepth_ > 0) {
    --beyondDepth_;
  } else if (!starts_.empty()) {
    text_.resize(starts_.back());
    starts_.pop_back();
  }
}

void LabelStack::appendTo(std::vector<std::string_view>& labels) const {
  for (size_t index = 0; index < starts_.size(); ++index) {
    const size_t end = index + 1 < starts_.size() ? starts_[index + 1] : text_.size();
    labels.emplace_back(text_.data() + starts_[index], end - starts_[index]);
  }
}

void LabelLog::clear() {
  text_.clear();
  entries_.clear();
}

void LabelLog::open(std::string_view label) {
  label = label.substr(0, kMaxLabelBytes);
  entries_.push_back({text_.size(), static_cast<uint32_t>(label.size()), true});
  text_ += label;
}

void LabelLog::close() { entries_.push_back({0, 0, false}); }

void LabelLog::append(const LabelLog& secondary) {
  for (const Entry& entry : secondary.entries_)
    entries_.push_back({text_.size() + entry.start, entry.size, entry.opens});
  text_ += secondary.text_;
}

void LabelLog::replay(LabelStack& stack, uint32_t from, uint32_t to) const {
  for (uint32_t index = from; index < std::min(to, position()); ++index) {
    const Entry& entry = entries_[index];
    if (entry.opens) {
      stack.push({text_.data() + entry.start, entry.size});
    } else {
      stack.pop();
    }
  }
}

}  // namespace strata::labels
