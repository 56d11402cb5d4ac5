#include "renderer.h"

#include <cstddef>

#include "commands.h"

namespace strata::demo {
namespace {

constexpr Use kUnused{VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, 0, VK_IMAGE_LAYOUT_UNDEFINED};
constexpr Use kTransferWrite{VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_WRITE_BIT,
                             VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL};
constexpr Use kTransferRead{VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_READ_BIT,
                            VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL};
constexpr Use kColorWrite{VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT, VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
                          VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
constexpr Use kColorBlend{kColorWrite.stage, kColorWrite.access | VK_ACCESS_COLOR_ATTACHMENT_READ_BIT,
                          kColorWrite.layout};
constexpr Use kAfterEverything{VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_ACCESS_TRANSFER_READ_BIT,
                               VK_IMAGE_LAYOUT_UNDEFINED};
constexpr Use kComputeWrite{VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT, VK_ACCESS_SHADER_WRITE_BIT};
constexpr Use kVertexRead{VK_PIPELINE_STAGE_VERTEX_INPUT_BIT,
                          VK_ACCESS_VERTEX_ATTRIBUTE_READ_BIT | VK_ACCESS_INDEX_READ_BIT};
constexpr Use kHostRead{VK_PIPELINE_STAGE_HOST_BIT, VK_ACCESS_HOST_READ_BIT};

constexpr VkBufferUsageFlags kUploadedVertices = VK_BUFFER_USAGE_TRANSFER_DST_BIT | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT;
constexpr VkImageSubresourceLayers kWholeColor{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
constexpr VkClearValue kSky{.color = {{0.01f, 0.015f, 0.04f, 1.0f}}};
constexpr VkClearValue kFarthest{.depthStencil = {1.0f, 0}};

VkOffset3D farCorner(VkExtent2D extent) {
  return {static_cast<int32_t>(extent.width), static_cast<int32_t>(extent.height), 1};
}

}  // namespace

Renderer::Renderer(Gpu& gpu, bool isSloppy)
    : gpu_(gpu),
      isSloppy_(isSloppy),
      allocator_(gpu),
      passes_(gpu, isSloppy),
      pipelines_(gpu, passes_),
      cube_(allocator_.createBuffer("cube", sizeof(Cube), kUploadedVertices | VK_BUFFER_USAGE_INDEX_BUFFER_BIT,
                                    Visibility::kDevice)),
      slots_{{gpu, allocator_, passes_, pipelines_, isSloppy}, {gpu, allocator_, passes_, pipelines_, isSloppy}} {
  for (Buffer& boxes : boxes_) {
    boxes = allocator_.createBuffer("boxes", sizeof(Boxes), kUploadedVertices, Visibility::kDevice);
  }
}

void Renderer::render(uint32_t frame) {
  const FrameSlot& slot = waitForSlot(frame);
  check(vkResetFences(gpu_.device(), 1, &slot.done), "reset a fence");
  check(vkResetCommandPool(gpu_.device(), slot.pool, 0), "reset a command pool");
  beginCommands(slot.commands);
  record(slot, frame);
  check(vkEndCommandBuffer(slot.commands), "record a frame");
  submit(slot, frame);
  if (isSloppy_) check(vkQueueWaitIdle(gpu_.queue()), "wait for the queue");
}

Picture Renderer::waitForPicture(uint32_t frame) const {
  return {waitForSlot(frame).readBack.mapped, kPictureExtent.width, kPictureExtent.height};
}

const FrameSlot& Renderer::waitForSlot(uint32_t frame) const {
  const FrameSlot& slot = slots_[frame % kFramesInFlight];
  check(vkWaitForFences(gpu_.device(), 1, &slot.done, VK_TRUE, UINT64_MAX), "wait for a frame");
  return slot;
}

void Renderer::record(const FrameSlot& slot, uint32_t frame) const {
  const Label label(gpu_, slot.commands, "Frame");
  pushTime(slot.commands, frame);
  upload(slot, frame);
  moveSparks(slot);
  drawShadows(slot, frame);
  drawScene(slot, frame);
  // This serves the next frame. Any later, and its vertices would wait for the copies that wait for this frame's
  // pixels.
  memoryBarrier(slot.commands, kTransferWrite, kVertexRead);
  const Label post(gpu_, slot.commands, "Post");
  downsample(slot);
  readBack(slot);
}

void Renderer::upload(const FrameSlot& slot, uint32_t frame) const {
  const Label label(gpu_, slot.commands, "Upload");
  Staging& staging = *reinterpret_cast<Staging*>(slot.staging.mapped);
  const auto copy = [&](const Buffer& to, VkBufferCopy region) {
    vkCmdCopyBuffer(slot.commands, slot.staging.handle, to.handle, 1, &region);
  };
  if (frame == 0) {
    staging.cube = makeCube();
    staging.firstBoxes = placeBoxes(0);
    copy(cube_, {offsetof(Staging, cube), 0, sizeof(Cube)});
    copy(boxesOf(0), {offsetof(Staging, firstBoxes), 0, sizeof(Boxes)});
    memoryBarrier(slot.commands, kTransferWrite, kVertexRead);
  }
  staging.nextBoxes = placeBoxes(frame + 1);
  copy(boxesOf(frame + 1), {offsetof(Staging, nextBoxes), 0, sizeof(Boxes)});
}

void Renderer::moveSparks(const FrameSlot& slot) const {
  const Label label(gpu_, slot.commands, "Simulate");
  vkCmdBindPipeline(slot.commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipelines_.moveSparks);
  vkCmdBindDescriptorSets(slot.commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipelines_.layout, 0, 1, &slot.descriptors, 0,
                          nullptr);
  vkCmdDispatch(slot.commands, kSparkCount / kSparksPerGroup, 1, 1);
}

void Renderer::drawShadows(const FrameSlot& slot, uint32_t frame) const {
  const Label label(gpu_, slot.commands, "Shadows");
  const VkBuffer buffers[] = {cube_.handle, boxesOf(frame).handle};
  const VkDeviceSize offsets[] = {offsetof(Cube, vertices), 0};
  // These stay bound for the scene.
  vkCmdBindVertexBuffers(slot.commands, 0, 2, buffers, offsets);
  vkCmdBindIndexBuffer(slot.commands, cube_.handle, offsetof(Cube, indices), VK_INDEX_TYPE_UINT16);
  beginPass(slot.commands, passes_.shadow, slot.shadowTarget, kShadowExtent, {kFarthest});
  vkCmdBindPipeline(slot.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipelines_.shadows);
  vkCmdDrawIndexed(slot.commands, kCubeIndexCount, kBoxCount - 1, 0, 0, 1);
  vkCmdEndRenderPass(slot.commands);
}

void Renderer::drawScene(const FrameSlot& slot, uint32_t frame) const {
  const Label label(gpu_, slot.commands, "Scene");
  memoryBarrier(slot.commands, kComputeWrite, kVertexRead);
  if (isSloppy_) colorImageBarrier(slot.commands, slot.color.handle, kAfterEverything, kColorBlend);
  beginPass(slot.commands, passes_.scene, slot.sceneTarget, kSceneExtent, {kSky, kFarthest});
  if (isSloppy_) clearColor(slot.commands, kSky, kSceneExtent);
  vkCmdBindPipeline(slot.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipelines_.boxes);
  vkCmdBindDescriptorSets(slot.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipelines_.layout, 0, 1, &slot.descriptors, 0,
                          nullptr);
  {
    const Label boxes(gpu_, slot.commands, "Boxes");
    vkCmdDrawIndexed(slot.commands, kCubeIndexCount, kBoxCount - 1, 0, 0, 1);
  }
  {
    const Label ground(gpu_, slot.commands, "Ground");
    vkCmdDrawIndexed(slot.commands, kCubeIndexCount, 1, 0, 0, 0);
  }
  vkCmdNextSubpass(slot.commands, VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS);
  recordSparks(slot, frame);
  vkCmdExecuteCommands(slot.commands, 1, &slot.sparkCommands);
  vkCmdEndRenderPass(slot.commands);
}

void Renderer::recordSparks(const FrameSlot& slot, uint32_t frame) const {
  const VkCommandBufferInheritanceInfo inheritance{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO,
                                                   .renderPass = passes_.scene,
                                                   .subpass = kSparkSubpass,
                                                   .framebuffer = slot.sceneTarget};
  beginCommands(slot.sparkCommands, &inheritance);
  {
    const Label label(gpu_, slot.sparkCommands, "Sparks");
    const VkDeviceSize offset = 0;
    vkCmdBindPipeline(slot.sparkCommands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipelines_.sparks);
    vkCmdBindVertexBuffers(slot.sparkCommands, 0, 1, &slot.sparks.handle, &offset);
    pushTime(slot.sparkCommands, frame);
    vkCmdDraw(slot.sparkCommands, 3, kSparkCount, 0, 0);
  }
  check(vkEndCommandBuffer(slot.sparkCommands), "record the sparks");
}

void Renderer::downsample(const FrameSlot& slot) const {
  const Label label(gpu_, slot.commands, "Downsample");
  colorImageBarrier(slot.commands, slot.color.handle, kColorWrite, kTransferRead);
  colorImageBarrier(slot.commands, slot.picture.handle, kUnused, kTransferWrite);
  const VkImageBlit region{kWholeColor, {{}, farCorner(kSceneExtent)}, kWholeColor, {{}, farCorner(kPictureExtent)}};
  vkCmdBlitImage(slot.commands, slot.color.handle, kTransferRead.layout, slot.picture.handle, kTransferWrite.layout, 1,
                 &region, VK_FILTER_LINEAR);
}

void Renderer::readBack(const FrameSlot& slot) const {
  const Label label(gpu_, slot.commands, "Read back");
  Use written = kTransferWrite;
  if (isSloppy_) written.layout = VK_IMAGE_LAYOUT_GENERAL;
  colorImageBarrier(slot.commands, slot.picture.handle, written, kTransferRead);
  const VkBufferImageCopy region{.imageSubresource = kWholeColor,
                                 .imageExtent = {kPictureExtent.width, kPictureExtent.height, 1}};
  vkCmdCopyImageToBuffer(slot.commands, slot.picture.handle, kTransferRead.layout, slot.readBack.handle, 1, &region);
  memoryBarrier(slot.commands, kTransferWrite, kHostRead);
}

void Renderer::pushTime(VkCommandBuffer commands, uint32_t frame) const {
  const float time = timeOf(frame);
  vkCmdPushConstants(commands, pipelines_.layout, kTimeStages, 0, sizeof time, &time);
}

void Renderer::submit(const FrameSlot& slot, uint32_t frame) const {
  // With no present, this is how tools learn where a frame ends.
  const VkFrameBoundaryEXT boundary{.sType = VK_STRUCTURE_TYPE_FRAME_BOUNDARY_EXT,
                                    .flags = VK_FRAME_BOUNDARY_FRAME_END_BIT_EXT,
                                    .frameID = frame,
                                    .imageCount = 1,
                                    .pImages = &slot.picture.handle};
  const VkSubmitInfo info{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                          .pNext = gpu_.hasFrameBoundary() ? &boundary : nullptr,
                          .commandBufferCount = 1,
                          .pCommandBuffers = &slot.commands};
  check(vkQueueSubmit(gpu_.queue(), 1, &info, slot.done), "submit a frame");
}

}  // namespace strata::demo
