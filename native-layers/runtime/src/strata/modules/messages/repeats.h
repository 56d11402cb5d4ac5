#pragma once

#include <map>
#include <mutex>

#include "modules/messages.h"

namespace strata::messages {

/// State of an instance: which IDs are muted, and how often each has occurred.
class Repeats {
 public:
  struct Verdict {
    bool isShown = false;
    bool isLast = false;
    bool vetoes = false;
    /// It is hidden, and the caller must add it to a group.
    bool isGrouped = false;
  };

  explicit Repeats(Instance& instance);

  /// Counts one occurrence.
  Verdict admit(const Occurrence& occurrence, std::string_view site);
  /// Hidden repeats are captured in the likeness of the last message shown, and vetoed if it was.
  void noteShown(const Message& message, std::string_view site, bool vetoed);

  /// A group holds the hidden advice of one frame that has one key. This gives false if there is none yet.
  bool joinGroup(const std::string& key, const Occurrence& occurrence);
  void openGroup(std::string key, const Message& first);

  /// Brings the capture's counts up to date.
  void captureHidden();
  /// Also tells the log how many were hidden.
  void finish(Instance& instance);

 private:
  struct Tally {
    bool muted = false;
    /// How many of the host's patterns it has been held against.
    size_t hostMutesSeen = 0;
    bool vetoed = false;
    uint64_t occurrences = 0;
    uint64_t shown = 0;
    uint64_t uncaptured = 0;
    uint64_t unlogged = 0;
    uint64_t lastFrame = 0;
    std::optional<Message> lastShown;
    std::string site;
  };

  struct Group {
    /// With the cost of them all.
    Message first;
    uint64_t frame;
    uint64_t count = 1;

    void add(const std::optional<Cost>& cost);
  };

  bool isMuted(std::string_view id) const;

  const Settings& settings_;
  std::mutex mutex_;
  /// By ID, and by site where there is one.
  std::map<std::string, Tally, std::less<>> tallies_;
  std::map<std::string, Group> groups_;
};

}  // namespace strata::messages
