import { openGpu, VK } from "@vkstrata/testkit";
import { area } from "../area";
import { fake } from "../resources/support";
import { AT_SUBMIT, imageIn, move, need, OLD_LAYOUT, recorded } from "./support";

const { breaks, allows } = area(["src/layouts/submits"]);

const submit = (gpu, ...pCommandBuffers) => gpu.vk.vkQueueSubmit({ pSubmits: [{ pCommandBuffers }] });

/** The second needs what the first leaves. */
const pair = (gpu, image, options = {}) => [
  recorded(gpu, (buffer) => move(gpu, image, "UNDEFINED", "TRANSFER_DST_OPTIMAL", {}, buffer), options),
  recorded(gpu, (buffer) => need(gpu, image, "TRANSFER_DST_OPTIMAL", {}, buffer), options),
];

allows("command buffers that follow on each other in one submit", (gpu) => {
  submit(gpu, ...pair(gpu, gpu.image()));
  gpu.vk.vkQueueWaitIdle();
});
breaks(OLD_LAYOUT, AT_SUBMIT, (gpu) => submit(gpu, ...pair(gpu, gpu.image()).reverse()));
breaks(OLD_LAYOUT, AT_SUBMIT, (gpu) => {
  const [first, second] = pair(gpu, gpu.image());
  submit(gpu, first, second);
  gpu.vk.vkQueueWaitIdle();
  submit(gpu, second);
});

allows("the layout that an image was created in", (gpu) => {
  const image = gpu.image({ tiling: VK.IMAGE_TILING_LINEAR, initialLayout: VK.IMAGE_LAYOUT_PREINITIALIZED });
  need(gpu, image, "PREINITIALIZED");
  gpu.submitAndWait();
});

allows("what a command buffer needed before it was recorded anew", (gpu) => {
  need(gpu, gpu.image(), "GENERAL");
  gpu.vk.vkResetCommandBuffer();
  gpu.vk.vkBeginCommandBuffer();
  gpu.submitAndWait();
});

const SECONDARY = { secondary: true };
allows("secondaries that follow on each other, and on whose end the primary goes on", (gpu) => {
  const image = gpu.image();
  gpu.vk.vkCmdExecuteCommands({ pCommandBuffers: pair(gpu, image, SECONDARY) });
  need(gpu, image, "GENERAL");
  gpu.submitAndWait();
});
breaks(OLD_LAYOUT, AT_SUBMIT, (gpu) => {
  gpu.vk.vkCmdExecuteCommands({ pCommandBuffers: pair(gpu, imageIn(gpu, "GENERAL"), SECONDARY).slice(1) });
});

test("an error found at submit names the recorded command, and the labels of queue, primary and secondary", () => {
  const gpu = openGpu({ layers: ["validation"] });
  const image = gpu.image();
  const clear = (commandBuffer) => () =>
    gpu.vk.vkCmdClearColorImage({
      commandBuffer,
      image,
      imageLayout: VK.IMAGE_LAYOUT_GENERAL,
      pColor: {},
      pRanges: [gpu.wholeRange(image)],
    });
  const secondary = recorded(gpu, (buffer) => gpu.label("Clear", clear(buffer), buffer), SECONDARY);
  gpu.label("Earlier", () => {});
  gpu.label("Shadows", () => gpu.vk.vkCmdExecuteCommands({ pCommandBuffers: [secondary] }));
  gpu.vk.vkQueueBeginDebugUtilsLabelEXT({ pLabelInfo: { pLabelName: "Frame" } });
  expect(gpu).toHaveReportedNothing();
  gpu.submit();
  const [{ id, text }] = gpu.takeMessages();
  expect(id).toBe("VUID-vkCmdClearColorImage-imageLayout-00004");
  expect(text).toMatch(/vkCmdClearColorImage: .* is in VK_IMAGE_LAYOUT_UNDEFINED.*vkQueueSubmit/);
  expect(text).toMatch(/inside +"Frame" › "Shadows" › "Clear"/);
});

const presentIn = (name: string) => (gpu) => {
  const { swapchain, images } = gpu.swapchain();
  const fence = gpu.vk.vkCreateFence();
  const index = gpu.vk.vkAcquireNextImageKHR({ swapchain, fence, timeout: -1 });
  gpu.vk.vkWaitForFences({ pFences: [fence], timeout: -1 });
  move(gpu, images[index], "UNDEFINED", name);
  gpu.submitAndWait();
  gpu.vk.vkQueuePresentKHR({ pPresentInfo: { pSwapchains: [swapchain], pImageIndices: [index] } });
  gpu.vk.vkQueueWaitIdle();
};
const PRESENTING = { driver: "test", present: true };
allows("presenting in the layout for it", PRESENTING, presentIn("PRESENT_SRC_KHR"));
breaks("VkPresentInfoKHR-pImageIndices-01296", PRESENTING, presentIn("GENERAL"));
const SHARING = {
  ...fake(),
  present: true,
  extensions: ["VK_KHR_shared_presentable_image", "VK_KHR_get_surface_capabilities2"],
};
allows("the same layout where images can be shared", SHARING, presentIn("PRESENT_SRC_KHR"));
breaks("VkPresentInfoKHR-pImageIndices-01430", SHARING, presentIn("GENERAL"));

test("memory stays flat over many recordings and submits", () => {
  const gpu = openGpu({ layers: ["validation"], driver: "test" });
  const image = gpu.image({ arrayLayers: 2048 });
  const rounds = (count: number) => {
    gpu.app.repeat(count, () => {
      move(gpu, image, "UNDEFINED", "GENERAL");
      need(gpu, image, "GENERAL", { baseArrayLayer: 1000, layerCount: 1 });
      gpu.submitAndWait();
    });
    return gpu.app.native.memoryUse().heapBytes;
  };
  const warm = rounds(100);
  expect(rounds(10_000) - warm).toBeLessThan(65536);
});
