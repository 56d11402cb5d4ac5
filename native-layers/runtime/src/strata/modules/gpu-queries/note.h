#pragma once

#include <atomic>
#include <string_view>

namespace strata::gpu_queries {

/// Says once, on stderr and as a finding in the capture, what is not measured and why.
void giveNote(std::string_view id, std::string_view text);

/// The same for a fixed text, as a global. Repeats cost no lock.
class Note {
 public:
  constexpr Note(std::string_view id, std::string_view text) : id_(id), text_(text) {}

  void give() {
    if (!given_.load(std::memory_order_relaxed) && !given_.exchange(true)) giveNote(id_, text_);
  }

 private:
  std::string_view id_;
  std::string_view text_;
  std::atomic<bool> given_ = false;
};

}  // namespace strata::gpu_queries
