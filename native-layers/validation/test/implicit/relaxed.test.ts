// What releases after the registry's have come to allow.
import { compileGlsl, openGpu, VK } from "@vkstrata/testkit";

const open = (options = {}) => openGpu({ layers: ["validation"], driver: "test", ...options });

test("labels may be recorded for a queue that only transfers", () => {
  const gpu = open({ queueFamily: 2 });
  gpu.label("upload", () => gpu.vk.vkCmdInsertDebugUtilsLabelEXT({ pLabelInfo: { pLabelName: "half way" } }));
  expect(gpu).toHaveReportedNothing();
  gpu.vk.vkCmdSetLineWidth({ lineWidth: 1 });
  expect(gpu).toHaveReported("VUID-vkCmdSetLineWidth-commandBuffer-cmdpool");
});

test("a shader module and a pipeline may chain VkValidationFeaturesEXT", () => {
  const gpu = open();
  const pNext = [{ $type: "VkValidationFeaturesEXT" }];
  gpu.computePipeline({ pNext });
  const pCode = compileGlsl("comp", "void main() {}");
  gpu.vk.vkCreateShaderModule({ pCreateInfo: { pNext, pCode } });
  expect(gpu).toHaveReportedNothing();
});

test("a present may give no fence for a swapchain", () => {
  const extensions = [
    "VK_EXT_swapchain_maintenance1",
    "VK_EXT_surface_maintenance1",
    "VK_KHR_get_surface_capabilities2",
  ];
  const driver = { test: { preset: "everything" } };
  const gpu = open({ driver, present: true, extensions, features: ["swapchainMaintenance1"] });
  const { swapchain, images } = gpu.swapchain();
  const fence = gpu.vk.vkCreateFence();
  const index = gpu.vk.vkAcquireNextImageKHR({ swapchain, fence, timeout: -1 });
  gpu.vk.vkWaitForFences({ pFences: [fence], timeout: -1 });
  gpu.transition(images[index], VK.IMAGE_LAYOUT_UNDEFINED, VK.IMAGE_LAYOUT_PRESENT_SRC_KHR);
  gpu.submitAndWait();
  const pNext = [{ $type: "VkSwapchainPresentFenceInfoEXT", pFences: [0n] }];
  gpu.vk.vkQueuePresentKHR({ pPresentInfo: { pNext, pSwapchains: [swapchain], pImageIndices: [index] } });
  expect(gpu).toHaveReportedNothing();
});

test("a program newer than the registry may draw with a null index buffer, and create a pipeline with no layout", () => {
  const gpu = open({ driver: { test: { apiVersion: "1.9" } }, apiVersion: "1.9" });
  gpu.computePipeline({ layout: 0n });
  gpu.vk.vkCmdBindPipeline({ pipeline: gpu.graphicsPipeline() });
  gpu.vk.vkCmdBindIndexBuffer({ buffer: 0n });
  gpu.beginRenderPass();
  gpu.vk.vkCmdDrawIndexed({ indexCount: 3, instanceCount: 1 });
  expect(gpu).toHaveReportedNothing();
});
