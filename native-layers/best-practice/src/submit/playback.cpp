#include "playback.h"

#include <cstring>

#include "recording.h"
#include "strata/support/format.h"

namespace strata::practice {
namespace {

/// One execution of a recording.
class Player {
 public:
  Player(const CallContext& call, CommandBuffer& buffer)
      : call_(call),
        playback_(playbackOf(call)),
        queue_(call.queue().state<Overlap>()),
        buffer_(buffer),
        recording_(buffer.state<Recording>()) {}

  Findings play() {
    const std::lock_guard lock(playback_.mutex);
    smallDraws_ = recording_.tallies.smallIndexedDraws;
    for (const Step& step : recording_.steps) {
      const size_t before = findings_.size();
      std::visit(*this, step.action);
      for (size_t index = before; index < findings_.size(); ++index) findings_[index].step = &step;
    }
    ++recording_.tallies.submissions;
    return std::move(findings_);
  }

  void operator()(const Work& work) {
    const Stages bubbles = queue_.work(work.stage);
    if (work.stage == kCompute) playback_.buffers.noteDispatch(now());
    for (const Stage other : kEachStage) {
      if ((bubbles & bitOf(other)) == 0) continue;
      findings_.push_back(
          {&advice::kPipelineBubble, 0, VK_OBJECT_TYPE_QUEUE, handleValue(call_.queue().handle), "queue", [=] {
             return formatText("this {0} work waits for {1} work that waited for the last {0} work",
                               kStageNames[work.stage], kStageNames[other]);
           }});
    }
  }

  void operator()(const EventUse& use) {
    auto* event = use.event.get();
    if (event == nullptr) return;
    auto& state = event->notes.edit<EventState>();
    if (use.kind == EventUse::Kind::kReset) {
      state.isSignalled = false;
    } else if (use.kind == EventUse::Kind::kSet && !state.isSignalled) {
      state = {true, {&queue_, queue_.signal(use.stages)}};
    } else if (use.kind == EventUse::Kind::kWait && state.isSignalled && state.record.queue == &queue_) {
      queue_.await(use.stages, state.record.counts);
    }
  }

  void operator()(const Dependency& dependency) { queue_.barrier(dependency); }
  void operator()(const ImageUse& use) { playback_.images.play(use, findings_); }
  void operator()(const SetUse& use) { playback_.images.play(use, objects::storeOf(call_)); }
  void operator()(const UnknownUse&) { playback_.images.noteUnknownUse(); }
  void operator()(const BufferWrite& write) { playback_.buffers.play(write, recording_.data, now()); }
  void operator()(const IndexedDraw& draw) { playback_.indices.judge(draw, findings_); }

  void operator()(const IndirectDraws& draws) {
    uint32_t count = draws.most;
    const bool isCounted = draws.count.buffer.get() != nullptr;
    const bool countIsKnown = !isCounted || read(draws.count, sizeof count);
    if (isCounted && countIsKnown) {
      std::memcpy(&count, bytes_.data(), sizeof count);
      count = std::min(count, draws.most);
    }
    // Both kinds of command begin with the count, the instances and the first.
    std::array<uint32_t, 3> arguments{};
    if (count == 0) return;
    if (draws.stride == 0) count = 1;
    if (!countIsKnown || !read(draws.arguments, VkDeviceSize{count - 1} * draws.stride + sizeof arguments)) {
      // What a shader works out is taken to be large.
      indirect_.add(draws.role, count, 0);
      return;
    }
    for (size_t index = 0; index < count; ++index) {
      std::memcpy(arguments.data(), &bytes_[index * draws.stride], sizeof arguments);
      playIndirect(draws, {draws.indices, arguments[2], arguments[0], arguments[1]});
    }
  }

  void operator()(const PassEnd& end) {
    DepthDraws draws = std::exchange(indirect_, {});
    draws.add(end.direct);
    if (!end.isUndecided || !draws.makePrePass(recording_.given.depthPrePassNumDrawCalls)) return;
    addOnBuffer(advice::kDepthPrePass, draws.depthOnlyVertices, [draws] { return draws.describe(); });
  }

  void operator()(const RecurringCost& recurring) {
    if (recurring.firstIsCounted && recording_.tallies.submissions == 0) return;
    addOnBuffer(*recurring.advice, recurring.cost,
                [] { return "it is executed again, at the cost that was reported when it was recorded"; });
    findings_.back().isQuiet = true;
  }

 private:
  Milestone now() { return {&queue_, queue_.issued()}; }

  bool read(const BufferPlace& place, VkDeviceSize size) {
    return recording_.given.indexBufferScanningEnable && playback_.buffers.read(place, size, bytes_);
  }

  void addOnBuffer(const rules::Advice& given, uint64_t cost, std::function<std::string()> text) {
    findings_.push_back(
        {&given, cost, VK_OBJECT_TYPE_COMMAND_BUFFER, handleValue(buffer_.handle), "commandBuffer", std::move(text)});
  }

  void playIndirect(const IndirectDraws& draws, const IndexedDraw& draw) {
    const Settings& given = recording_.given;
    const uint64_t vertices = uint64_t{draw.count} * draw.instances;
    // Culling leaves draws with no instances behind.
    if (vertices == 0) return;
    const int64_t large = draws.isIndexed ? given.depthPrePassMinIndices : given.depthPrePassMinVertices;
    if (vertices >= static_cast<uint64_t>(large)) indirect_.add(draws.role, 1, vertices);
    if (!draws.isIndexed) return;
    playback_.indices.judge(draw, findings_);
    if (vertices <= static_cast<uint64_t>(given.smallIndexedDrawcallIndices) &&
        ++smallDraws_ == given.maxSmallIndexedDrawcalls) {
      addOnBuffer(advice::kSmallIndexedDraws, 0, [&given] { return describeSmallDraws(given); });
    }
  }

  const CallContext& call_;
  Playback& playback_;
  Overlap& queue_;
  CommandBuffer& buffer_;
  Recording& recording_;
  Findings findings_;
  std::vector<uint8_t> bytes_;
  DepthDraws indirect_;
  int64_t smallDraws_ = 0;
};

void give(CallContext& call, const Finding& finding, const CommandBuffer& buffer,
          std::optional<std::span<const std::string_view>> labels) {
  rules::advise(call, *finding.advice, {finding.cost, labels, finding.isQuiet}, [&](messages::Message& message) {
    if (finding.step != nullptr) message.command = finding.step->command;
    message.text = finding.text();
    message.objects.push_back({finding.type, finding.handle, finding.role});
    if (finding.type == VK_OBJECT_TYPE_COMMAND_BUFFER) return;
    message.objects.push_back({VK_OBJECT_TYPE_COMMAND_BUFFER, handleValue(buffer.handle), "commandBuffer"});
  });
}

}  // namespace

void playBack(CallContext& call, CommandBuffer& buffer, labels::LabelStack& open) {
  const auto& log = buffer.state<labels::LabelLog>();
  uint32_t position = 0;
  std::vector<std::string_view> labels;
  for (const Finding& finding : Player(call, buffer).play()) {
    log.replay(open, std::exchange(position, finding.step->labelPosition), finding.step->labelPosition);
    labels.clear();
    call.queue().state<labels::QueueLabels>().own.appendTo(labels);
    open.appendTo(labels);
    give(call, finding, buffer, labels);
  }
  log.replay(open, position, log.position());
}

void scanInPlace(CallContext& call, const IndexedDraw& draw) {
  Playback& playback = playbackOf(call);
  Findings findings;
  std::unique_lock lock(playback.mutex);
  playback.buffers.noteHostRan();
  playback.indices.judge(draw, findings);
  lock.unlock();
  for (const Finding& finding : findings) {
    give(call, finding, call.commandBuffer(), std::nullopt);
    hooks::onAdvised(call, *finding.advice, finding.cost);
  }
}

}  // namespace strata::practice
