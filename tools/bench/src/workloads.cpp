#include "workloads.h"

#include <utility>

#include "big_set.h"
#include "frames.h"
#include "gather.h"

namespace strata::bench {
namespace {

/// Beginning, ending and resetting are timed too, since a layer can put work off until then.
template <typename Record>
Batch recording(Scene& scene, Record record) {
  return [commands = scene.gpu.commandBuffer(), record](uint32_t iterations) {
    begin(commands);
    record(commands, iterations);
    check(vkEndCommandBuffer(commands));
    check(vkResetCommandBuffer(commands, 0));
  };
}

/// The same, with submitting it and waiting for it.
template <typename Record>
Batch running(Scene& scene, Record record) {
  return [commands = scene.gpu.commandBuffer(), queue = scene.gpu.queue, record](uint32_t iterations) {
    begin(commands);
    record(commands, iterations);
    check(vkEndCommandBuffer(commands));
    const VkSubmitInfo info{
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands};
    check(vkQueueSubmit(queue, 1, &info, VK_NULL_HANDLE));
    check(vkQueueWaitIdle(queue));
    check(vkResetCommandBuffer(commands, 0));
  };
}

auto recordDraws(Scene& scene) {
  return
      [&scene](VkCommandBuffer commands, uint32_t iterations) { scene.recordDraws(commands, scene.sets, iterations); };
}

Batch draws(Scene& scene) { return recording(scene, recordDraws(scene)); }

Batch runDraws(Scene& scene) {
  running(scene,
          [&](VkCommandBuffer commands, uint32_t) { vkCmdFillBuffer(commands, scene.buffer, 0, VK_WHOLE_SIZE, 0); })(1);
  return running(scene, recordDraws(scene));
}

Batch runDispatches(Scene& scene) { return running(scene, prepareGather(scene.gpu)); }

Batch descriptorWrites(Scene& scene) {
  return [&scene](uint32_t iterations) {
    for (uint32_t i = 0; i < iterations; ++i) scene.writeSet(scene.sets[0]);
  };
}

Batch buffers(Scene& scene) {
  return [device = scene.gpu.device](uint32_t iterations) {
    for (uint32_t i = 0; i < iterations; ++i) {
      VkBuffer buffer = VK_NULL_HANDLE;
      check(vkCreateBuffer(device, &kBufferInfo, nullptr, &buffer));
      vkDestroyBuffer(device, buffer, nullptr);
    }
  };
}

Batch pipelines(Scene& scene) {
  return [&scene](uint32_t iterations) {
    for (uint32_t i = 0; i < iterations; ++i) vkDestroyPipeline(scene.gpu.device, scene.newPipeline(), nullptr);
  };
}

Batch unseenPipelines(Scene& scene) {
  return [&scene, edition = 0U](uint32_t iterations) mutable {
    for (uint32_t i = 0; i < iterations; ++i)
      vkDestroyPipeline(scene.gpu.device, scene.newPipeline(++edition), nullptr);
  };
}

Batch barriers(Scene& scene) {
  return recording(scene, [&scene](VkCommandBuffer commands, uint32_t iterations) {
    VkImageMemoryBarrier barrier{.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                 .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
                                 .dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT,
                                 .oldLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                                 .newLayout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                                 .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                 .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                 .image = scene.image,
                                 .subresourceRange = kWholeImage};
    for (uint32_t i = 0; i < iterations; ++i) {
      vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, nullptr, 0,
                           nullptr, 1, &barrier);
      std::swap(barrier.srcAccessMask, barrier.dstAccessMask);
      std::swap(barrier.oldLayout, barrier.newLayout);
    }
  });
}

/// The queue is held meanwhile, since waking a software driver's thread at random costs more than any layer.
Batch submissions(Scene& scene) {
  VkCommandBuffer commands = scene.gpu.commandBuffer();
  begin(commands, VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT);
  vkCmdFillBuffer(commands, scene.buffer, 0, sizeof(uint32_t), 0);
  check(vkEndCommandBuffer(commands));
  const VkSemaphoreTypeCreateInfo timeline{VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, nullptr,
                                           VK_SEMAPHORE_TYPE_TIMELINE};
  VkSemaphore gate =
      scene.gpu.make(vkCreateSemaphore, vkDestroySemaphore, {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, &timeline});
  return [commands, gate, &gpu = scene.gpu, value = uint64_t{0}](uint32_t iterations) mutable {
    ++value;
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    const VkTimelineSemaphoreSubmitInfo values{VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO, nullptr, 1, &value};
    const VkSubmitInfo wait{VK_STRUCTURE_TYPE_SUBMIT_INFO, &values, 1, &gate, &stage};
    check(vkQueueSubmit(gpu.queue, 1, &wait, VK_NULL_HANDLE));
    const VkSubmitInfo info{
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands};
    for (uint32_t i = 0; i < iterations; ++i) check(vkQueueSubmit(gpu.queue, 1, &info, VK_NULL_HANDLE));
    const VkSemaphoreSignalInfo open{VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, nullptr, gate, value};
    check(vkSignalSemaphore(gpu.device, &open));
    check(vkQueueWaitIdle(gpu.queue));
  };
}

Batch drawsWithHugeSet(Scene& scene) {
  if (scene.gpu.name().starts_with("llvmpipe")) {
    fail("lavapipe counts a set's descriptors in 16 bits, so huge-set needs --driver=swiftshader");
  }
  return drawsWithSetOf(scene, 100000);
}

constexpr Workload kWorkloads[] = {
    {"draw", 1, 5000, draws},
    {"draw-two-threads", 2, 5000, draws},
    {"descriptor-write", 1, 10000, descriptorWrites},
    {"small-set", 1, 50, [](Scene& scene) { return drawsWithSetOf(scene, 1000); }},
    {"big-set", 1, 50, [](Scene& scene) { return drawsWithSetOf(scene, 65000); }},
    {"streamed-set", 1, 50, [](Scene& scene) { return drawsWithSetOf(scene, 65000, true); }},
    {"huge-set", 1, 50, drawsWithHugeSet, false},
    {"buffer", 1, 5000, buffers},
    {"pipeline", 1, 20, pipelines},
    {"unseen-pipeline", 1, 20, unseenPipelines},
    {"barrier", 1, 5000, barriers},
    {"submit", 1, 200, submissions},
    {"run-draw", 1, 500, runDraws},
    {"run-dispatch", 1, 4, runDispatches},
    {"frame", 1, 20, [](Scene& scene) { return framesAmong(scene, 1000); }, false},
    {"crowded-frame", 1, 20, [](Scene& scene) { return framesAmong(scene, 10000); }, false},
};

}  // namespace

std::span<const Workload> workloads() { return kWorkloads; }

}  // namespace strata::bench
