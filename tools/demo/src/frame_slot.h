#pragma once

#include "allocator.h"
#include "pipelines.h"
#include "scene.h"

namespace strata::demo {

/// What the host writes for the GPU to copy. Only the first frame needs more than `nextBoxes`.
struct Staging {
  Boxes nextBoxes;
  Boxes firstBoxes;
  Cube cube;
};

/// All that one frame writes. Frames in flight have a slot each, so none has to wait for another on the GPU.
struct FrameSlot {
  FrameSlot(Gpu& gpu, Allocator& allocator, const RenderPasses& passes, const Pipelines& pipelines, bool isSloppy);

  Buffer staging;
  Buffer sparks;
  Buffer readBack;
  Image shadowMap;
  Image color;
  Image depth;
  Image picture;
  VkFramebuffer shadowTarget;
  VkFramebuffer sceneTarget;
  VkDescriptorSet descriptors;
  VkCommandPool pool;
  VkCommandBuffer commands;
  VkCommandBuffer sparkCommands;
  /// Signalled while the slot is free.
  VkFence done;
};

}  // namespace strata::demo
