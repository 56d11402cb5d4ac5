#pragma once

#include "frame_slot.h"
#include "picture.h"

namespace strata::demo {

/// Records and submits frames, as a tiled mobile GPU would like them unless it is sloppy.
class Renderer {
 public:
  Renderer(Gpu& gpu, bool isSloppy);

  /// Frames count from 0.
  void render(uint32_t frame);
  /// `frame` is the last one rendered.
  Picture waitForPicture(uint32_t frame) const;

 private:
  static constexpr uint32_t kFramesInFlight = 2;
  /// The frames in flight read theirs while the next frame's are uploaded.
  static constexpr uint32_t kBoxCopies = kFramesInFlight + 1;

  const Buffer& boxesOf(uint32_t frame) const { return boxes_[frame % kBoxCopies]; }
  const FrameSlot& waitForSlot(uint32_t frame) const;
  void record(const FrameSlot& slot, uint32_t frame) const;
  void upload(const FrameSlot& slot, uint32_t frame) const;
  void moveSparks(const FrameSlot& slot) const;
  void drawShadows(const FrameSlot& slot, uint32_t frame) const;
  void drawScene(const FrameSlot& slot, uint32_t frame) const;
  void recordSparks(const FrameSlot& slot, uint32_t frame) const;
  void downsample(const FrameSlot& slot) const;
  void readBack(const FrameSlot& slot) const;
  void pushTime(VkCommandBuffer commands, uint32_t frame) const;
  void submit(const FrameSlot& slot, uint32_t frame) const;

  Gpu& gpu_;
  bool isSloppy_;
  Allocator allocator_;
  RenderPasses passes_;
  Pipelines pipelines_;
  Buffer cube_;
  Buffer boxes_[kBoxCopies]{};
  FrameSlot slots_[kFramesInFlight];
};

}  // namespace strata::demo
