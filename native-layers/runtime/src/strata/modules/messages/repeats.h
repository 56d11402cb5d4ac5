#pragma once

#include <map>
#include <mutex>

#include "modules/messages.h"

namespace strata::messages {

/// State of an instance: which IDs are muted, and how often each has occurred.
class Repeats {
 public:
  enum class Verdict { show, showAsLast, hide, hideAndVeto };

  explicit Repeats(Instance& instance);

  /// Counts one occurrence.
  Verdict admit(std::string_view id);
  /// Hidden repeats are captured in the likeness of the last message shown, and vetoed if it was.
  void noteShown(const Message& message, bool vetoed);

  /// Brings the capture's counts up to date.
  void captureHidden();
  /// Also tells the log how many were hidden.
  void finish(Instance& instance);

 private:
  struct Tally {
    bool muted = false;
    bool vetoed = false;
    uint64_t occurrences = 0;
    uint64_t uncaptured = 0;
    uint64_t unlogged = 0;
    uint64_t lastFrame = 0;
    std::optional<Message> lastShown;
  };

  bool isMuted(std::string_view id) const;

  const Settings& settings_;
  std::mutex mutex_;
  std::map<std::string, Tally, std::less<>> tallies_;
};

}  // namespace strata::messages
