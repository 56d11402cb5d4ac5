#include "dump/playback.h"

#include <algorithm>
#include <unordered_map>

namespace strata::recorder {
namespace {

constexpr uint32_t kNoCaller = UINT32_MAX;

/// One execution of a recording, with the words of its slot if they are known to be its own.
struct Visit {
  const Recording* recording;
  uint32_t caller;
  uint32_t resetMark;
  std::optional<uint32_t> begun;
  std::optional<uint32_t> finished;
};

struct PlacedMark {
  Mark mark;
  uint32_t visit;
  /// That of the step after it.
  size_t place;
};

class Unroller {
 public:
  explicit Unroller(std::vector<Step>& steps) : steps_(steps) {}

  void unroll(const Recording& recording, uint32_t caller, uint32_t resetMark) {
    const auto visit = static_cast<uint32_t>(visits_.size());
    visits_.push_back({&recording, caller, resetMark});
    ++timesVisited_[&recording];
    uint32_t index = 0;
    size_t latest = 0;
    for (const Entry* entry = recording.head.next; entry != nullptr; entry = entry->next) {
      if (entry->kind == Entry::Kind::kCommand) {
        latest = steps_.size();
        steps_.push_back({entry, &recording, index++, visit, latest + 1});
      } else if (entry->kind == Entry::Kind::kMark) {
        marks_.push_back({entry->as<Mark>(), visit, steps_.size()});
      } else {
        unroll(*entry->as<SecondaryCall>().recording, visit, entry->as<SecondaryCall>().resetMark);
        steps_[latest].end = steps_.size();
      }
    }
  }

  /// The places between which the device is.
  std::pair<size_t, size_t> bounds(const Evidence& evidence) {
    for (Visit& visit : visits_) readSlot(visit, evidence);
    // The marks before `passed` have been passed by all earlier work, and those from `ahead` on have not been reached.
    size_t passed = 0;
    size_t ahead = marks_.size();
    for (size_t index = 0; index < marks_.size(); ++index) {
      const std::optional<uint32_t> word = visits_[marks_[index].visit].finished;
      if (word && *word >= marks_[index].mark.number) passed = index + 1;
    }
    for (size_t index = marks_.size(); index-- > passed;) {
      const std::optional<uint32_t> word = visits_[marks_[index].visit].begun;
      if (word && marks_[index].mark.inMemory && *word < marks_[index].mark.number) ahead = index;
    }
    applyCheckpoints(evidence, passed, ahead);
    return {passed > 0 ? marks_[passed - 1].place : 0, ahead < marks_.size() ? marks_[ahead].place : steps_.size()};
  }

 private:
  void readSlot(Visit& visit, const Evidence& evidence) {
    const Recording& recording = *visit.recording;
    if (std::count(evidence.contested.begin(), evidence.contested.end(), &recording) > 0) return;
    const bool owned = evidence.earlierHaveFinished && recording.slot.read(Slot::kOwner) == evidence.queueId;
    if (recording.facts.simultaneous && !owned) return;
    if (timesVisited_[&recording] > 1) {
      // The slot is this visit's only while its caller stands just behind the reset.
      if (visit.caller == kNoCaller || visit.resetMark == 0) return;
      if (visits_[visit.caller].begun != visit.resetMark || visits_[visit.caller].finished != visit.resetMark) return;
    }
    if (evidence.earlierHaveFinished) visit.finished = recording.slot.read(Slot::kFinished);
    visit.begun = recording.slot.read(Slot::kBegun);
  }

  /// A checkpoint of a recording that is visited twice could be either visit's, so the wider reading counts.
  void applyCheckpoints(const Evidence& evidence, size_t& passed, size_t& ahead) const {
    const auto holds = [this](size_t index, std::optional<uint64_t> checkpoint) {
      return checkpoint == checkpointOf(visits_[marks_[index].visit].recording->slot, marks_[index].mark.number);
    };
    const size_t first = passed > 0 ? passed - 1 : 0;
    if (evidence.lastCheckpointBegun == 0 && passed == 0) ahead = 0;
    for (size_t index = ahead; index-- > first;) {
      if (!holds(index, evidence.lastCheckpointBegun)) continue;
      ahead = index + 1;
      break;
    }
    for (size_t index = first; index < ahead; ++index) {
      if (!holds(index, evidence.lastCheckpointFinished)) continue;
      passed = index + 1;
      break;
    }
  }

  std::vector<Step>& steps_;
  std::vector<Visit> visits_;
  std::vector<PlacedMark> marks_;
  std::unordered_map<const Recording*, uint32_t> timesVisited_;
};

}  // namespace

Playback::Playback(const Stretch& stretch, const Evidence& evidence) {
  Unroller unroller(steps);
  for (const auto& primary : stretch.primaries) {
    starts.push_back(steps.size());
    unroller.unroll(*primary, kNoCaller, 0);
  }
  starts.push_back(steps.size());

  if (evidence.state == records::Progress::not_begun) return;
  begun = steps.size();
  if (evidence.state == records::Progress::finished) {
    finished = steps.size();
  } else if (evidence.wasEscorted) {
    std::tie(finished, begun) = unroller.bounds(evidence);
  }
}

}  // namespace strata::recorder
