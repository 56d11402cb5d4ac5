// What the rules were not written for leaves them silent, with one note.
import { openGpu, testWith, VK } from "@vkstrata/testkit";

const NOTE = "STRATA-rules-unchecked";
const open = (options) => openGpu({ layers: ["validation"], messenger: { severities: ["error", "info"] }, ...options });
const heard = (gpu) => gpu.takeMessages().filter(({ id }) => id !== "STRATA-extensions-newer-than-registry");

/** As the bytes of a C struct, since the registry may lack it. */
function hostTransition(image: bigint, newLayout: number): Uint8Array {
  const HOST_IMAGE_LAYOUT_TRANSITION_INFO = 1_000_270_006;
  const words = new Uint32Array(14);
  words.set([HOST_IMAGE_LAYOUT_TRANSITION_INFO]);
  new BigUint64Array(words.buffer)[2] = image;
  words.set([VK.IMAGE_LAYOUT_UNDEFINED, newLayout, VK.IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1], 6);
  return new Uint8Array(words.buffer);
}

testWith("swiftshader")("an image that the host has transitioned draws no error, and that extension one note", () => {
  const [HOST_TRANSFER, FEATURES] = [1 << 22, 1_000_270_000];
  const devicePNext = [{ $type: "raw", sType: FEATURES, bytes: Uint8Array.of(1, 0, 0, 0) }];
  const gpu = open({ driver: "swiftshader", extensions: ["VK_EXT_host_image_copy"], devicePNext });
  const image = gpu.image({ usage: HOST_TRANSFER | VK.IMAGE_USAGE_TRANSFER_DST_BIT });
  const transition = gpu.app.keep(hostTransition(image, VK.IMAGE_LAYOUT_GENERAL));
  gpu.app.native.call(gpu.vk.procAddress("vkTransitionImageLayoutEXT"), gpu.device, 1, transition);
  gpu.transition(image, VK.IMAGE_LAYOUT_GENERAL, VK.IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
  gpu.submitAndWait();
  expect(heard(gpu)).toEqual([]);
  gpu.vk.vkCmdFillBuffer({ dstBuffer: gpu.buffer(), size: 0 });
  expect(heard(gpu)).toMatchObject([{ id: NOTE, text: expect.stringContaining("VK_EXT_host_image_copy") }]);
});

const FAULTS = {
  "a compiled rule": (gpu) => gpu.vk.vkCmdFillBuffer({ dstBuffer: gpu.buffer(), size: 0 }),
  "a wait that differs from its event's signal": (gpu) => {
    const event = gpu.vk.vkCreateEvent();
    gpu.vk.vkCmdSetEvent({ event, stageMask: VK.PIPELINE_STAGE_TRANSFER_BIT });
    const stage = VK.PIPELINE_STAGE_COMPUTE_SHADER_BIT;
    gpu.vk.vkCmdWaitEvents({ pEvents: [event], srcStageMask: stage, dstStageMask: stage });
    gpu.submitAndWait();
  },
  "a semaphore that nothing signals": (gpu) => {
    const pWaitDstStageMask = [VK.PIPELINE_STAGE_TOP_OF_PIPE_BIT];
    gpu.vk.vkQueueSubmit({ pSubmits: [{ pWaitSemaphores: [gpu.vk.vkCreateSemaphore()], pWaitDstStageMask }] });
    gpu.vk.vkQueueWaitIdle();
  },
};
const NEWER = { driver: { test: { apiVersion: "1.9" } }, apiVersion: "1.9" };

test.each(Object.keys(FAULTS))("on a later version, %s draws one note", (name) => {
  const gpu = open(NEWER);
  for (let round = 0; round < 2; round++) FAULTS[name](gpu);
  expect(heard(gpu)).toMatchObject([{ id: NOTE, text: expect.stringContaining("Vulkan 1.9") }]);
});

test("on a later version, an object that is destroyed while in use is still an error", () => {
  const gpu = open(NEWER);
  const buffer = gpu.buffer();
  gpu.vk.vkCmdFillBuffer({ dstBuffer: buffer, size: 4 });
  gpu.submit();
  gpu.vk.vkDestroyBuffer({ buffer });
  expect(heard(gpu)).toMatchObject([{ id: "VUID-vkDestroyBuffer-buffer-00922" }]);
});
