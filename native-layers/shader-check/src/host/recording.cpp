#include "host/recording.h"

#include "host/fault_log.h"
#include "probes/buffers.h"

namespace strata::shader_check {

Recording::Recording(CommandBuffer& owner)
    : buffer(owner),
      labelLog(owner.state<labels::LabelLog>()),
      channel_(owner.device.state<Channel>()),
      log_(owner.device.state<FaultLog>()),
      points_{{owner, VK_PIPELINE_BIND_POINT_GRAPHICS}, {owner, VK_PIPELINE_BIND_POINT_COMPUTE}} {}

Recording::~Recording() {
  if (serial != 0) log_.withdraw(*this);
  if (!chunks_.empty()) channel_.giveBack(chunks_);
}

void Recording::begin(VkCommandBufferUsageFlags flags) {
  if (serial != 0) {
    log_.drain();
    log_.withdraw(*this);
  }
  serial = 0;
  actions.clear();
  secondaries.clear();
  faulted.clear();
  isSimultaneous = (flags & VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT) != 0;
  for (BindPoint& point : points_) point.reset();
  ordinals_[0] = ordinals_[1] = 0;
  chunksInUse_ = 0;
  resumesPass_ = false;
  suspendsPass_.reset();
}

BindPoint* Recording::at(VkPipelineBindPoint point) {
  return point == VK_PIPELINE_BIND_POINT_GRAPHICS || point == VK_PIPELINE_BIND_POINT_COMPUTE ? &points_[point]
                                                                                             : nullptr;
}

Chunk Recording::takeSlot(uint32_t bytes) {
  if (chunksInUse_ == 0 || bytesInUse_ + bytes > Chunk::kBytes) {
    if (chunksInUse_ == chunks_.size()) {
      const Chunk chunk = channel_.takeChunk();
      if (chunk.words == nullptr) return chunk;
      chunks_.push_back(chunk);
    }
    ++chunksInUse_;
    bytesInUse_ = 0;
  }
  const Chunk& chunk = chunks_[chunksInUse_ - 1];
  const uint32_t start = std::exchange(bytesInUse_, bytesInUse_ + bytes);
  return {chunk.sets, chunk.offset + start, chunk.words + start / sizeof(uint32_t)};
}

void Recording::beforeAction(VkPipelineBindPoint point, Command command) {
  namespace slot = probes::slot;
  BindPoint& bound = points_[point];
  const uint32_t ordinal = ordinals_[point]++;
  const Pipeline* pipeline = bound.pipeline();
  if (pipeline == nullptr) return;
  bound.restoreSets(*pipeline->layout);
  if (!pipeline->isChecked()) return;

  const Chunk taken = takeSlot(pipeline->slotBytes);
  if (uint32_t* words = taken.words) {
    if (serial == 0) serial = log_.newSerial();
    words[slot::kRecording] = serial;
    words[slot::kAction] = static_cast<uint32_t>(actions.size());
    for (uint32_t lane = 0; lane < pipeline->lanes.size(); ++lane) {
      words[slot::kLogged + lane] = 0;
      if (!pipeline->lanes[lane]) continue;
      uint32_t place = slot::kFirstFact + lane;
      for (const probes::Fact& fact : pipeline->lanes[lane]->facts) {
        words[place] = bound.answer(fact);
        place += 2;
      }
    }
    actions.push_back({pipeline->serial, words, labelLog.position(), ordinal, command});
  }
  bound.bindOwnSet(*pipeline->layout, channel_.setIndex, taken.sets[ordinal % taken.sets.size()], taken.offset);
}

void Recording::beginRendering(VkRenderingFlags flags) {
  resumesPass_ = resumesPass_ || (flags & VK_RENDERING_RESUMING_BIT) != 0;
  suspendsPass_ = (flags & VK_RENDERING_SUSPENDING_BIT) != 0;
}

void Recording::execute(CommandBuffer& secondary) {
  const auto& executed = secondary.state<Recording>();
  if (!executed.actions.empty() || !executed.secondaries.empty()) {
    secondaries.push_back({secondary.handle, labelLog.position()});
  }
  resumesPass_ = resumesPass_ || executed.resumesPass_;
  if (executed.suspendsPass_) suspendsPass_ = executed.suspendsPass_;
  for (BindPoint& point : points_) point.reset();
}

void Recording::end() const {
  // Nothing may stand between the pieces of a pass, so the buffer that finishes it makes all of it visible.
  if (buffer.level != VK_COMMAND_BUFFER_LEVEL_PRIMARY || suspendsPass_.value_or(false)) return;
  if (actions.empty() && secondaries.empty() && !(resumesPass_ && channel_.log() != nullptr)) return;
  const VkMemoryBarrier barrier{kStructureType<VkMemoryBarrier>, nullptr, VK_ACCESS_SHADER_WRITE_BIT,
                                VK_ACCESS_HOST_READ_BIT};
  buffer.device.next.vkCmdPipelineBarrier(buffer.handle, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_HOST_BIT,
                                          0, 1, &barrier, 0, nullptr, 0, nullptr);
}

}  // namespace strata::shader_check
