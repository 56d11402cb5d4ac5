#pragma once

#include "capture/breadcrumb_method.h"
#include "modules/recorder.h"
#include "track/marker_memory.h"

namespace strata::recorder {

using Method = records::BreadcrumbMethod;

/// How progress is marked on one device.
class Breadcrumbs {
 public:
  Breadcrumbs(Device& owner, const VkDeviceCreateInfo& info);

  bool worksOn(uint32_t queueFamily) const { return queueFamily < families_.size() && families_[queueFamily]; }
  /// Does nothing under another method.
  void setCheckpoint(VkCommandBuffer buffer, uint64_t value) const;

  Device& device;
  const Method method;
  /// Checkpoints can be read only from a lost device, so a watchdog needs marks in memory beside them.
  const bool marksMemory;
  MarkerMemory memory;

 private:
  std::vector<bool> families_;
};

/// What a checkpoint holds for a recording's mark. 0 stands for the start of a stretch.
inline uint64_t checkpointOf(const Slot& slot, uint32_t mark) { return uint64_t{slot.id} << 32 | mark; }

/// Records writes to slots. Without buffer markers these are fills between two barriers: the first makes the writes
/// wait for all earlier work, and the second keeps later work from crashing the device before they have landed.
class Pen {
 public:
  Pen(const Breadcrumbs& breadcrumbs, VkCommandBuffer buffer);
  Pen(const Pen&) = delete;
  Pen& operator=(const Pen&) = delete;
  ~Pen();

  /// `kBegun` is written when the device gets here, and the others when all earlier work has finished.
  void write(const Slot& slot, Slot::Word word, uint32_t value) const;
  /// Writes `kBegun` and `kFinished`.
  void writeProgress(const Slot& slot, uint32_t value) const;

 private:
  void barrier(VkPipelineStageFlags before, VkPipelineStageFlags after, VkAccessFlags access) const;

  const DispatchTable& vk_;
  VkCommandBuffer buffer_;
  bool fills_;
};

}  // namespace strata::recorder
