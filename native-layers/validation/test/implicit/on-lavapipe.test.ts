// The main kinds of fault on a real driver, and what their messages say.
import { openGpu, startApp, VK, type Gpu, type GpuOptions } from "@vkstrata/testkit";
import { vk as model } from "./routes";

const open = (options: GpuOptions = {}): Gpu => openGpu({ layers: ["validation"], ...options });
const bufferInfo = { size: 16, usage: VK.BUFFER_USAGE_TRANSFER_DST_BIT };

function expectMessage(gpu: Gpu, id: string, text: string): void {
  expect(gpu.takeMessages()).toMatchObject([{ id, text: expect.stringContaining(text) }]);
}

describe("messages", () => {
  test("give the path, the value and the specification's sentence", () => {
    const gpu = open();
    const { result } = gpu.vk.try.vkCreateDescriptorSetLayout({
      pCreateInfo: { pBindings: [{}, {}, { descriptorType: 99 }] },
    });
    expect(result).toBe(VK.ERROR_VALIDATION_FAILED_EXT);
    const [{ id, text }] = gpu.takeMessages();
    expect(id).toBe("VUID-VkDescriptorSetLayoutBinding-descriptorType-parameter");
    expect(text).toContain("pCreateInfo->pBindings[2].descriptorType (99) is not a value of VkDescriptorType");
    expect(text.includes("descriptorType must be a valid VkDescriptorType value")).toBe(model.validUsage !== null);
  });

  test("name values, and the struct in a chain", () => {
    const gpu = open();
    gpu.vk.vkCreateBuffer({ pCreateInfo: { ...bufferInfo, sType: VK.STRUCTURE_TYPE_IMAGE_CREATE_INFO } });
    expectMessage(
      gpu,
      "VUID-VkBufferCreateInfo-sType-sType",
      "(VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO) must be VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO",
    );
    gpu.vk.vkCreateBuffer({ pCreateInfo: { size: 16, usage: 0x40000001 } });
    expectMessage(
      gpu,
      "VUID-VkBufferCreateInfo-usage-parameter",
      "(VK_BUFFER_USAGE_TRANSFER_SRC_BIT | 0x40000000) has 0x40000000",
    );
    gpu.vk.vkCreateSemaphore({ pCreateInfo: { pNext: [{ $type: "VkSemaphoreTypeCreateInfo", semaphoreType: 7 }] } });
    expectMessage(
      gpu,
      "VUID-VkSemaphoreTypeCreateInfo-semaphoreType-parameter",
      "pCreateInfo->pNext<VkSemaphoreTypeCreateInfo>.semaphoreType (7)",
    );
  });

  test("give the same path from straight-line code, with a chain or without", () => {
    const gpu = open();
    const image = gpu.image();
    const barrier = { image, subresourceRange: gpu.wholeRange(image) };
    for (const pNext of [[], [{ $type: "raw", sType: 1_000_999_000 }]]) {
      gpu.vk.vkCmdPipelineBarrier({ pImageMemoryBarriers: [barrier, { image, pNext }] });
      expectMessage(
        gpu,
        "VUID-VkImageSubresourceRange-aspectMask-requiredbitmask",
        "pImageMemoryBarriers[1].subresourceRange.aspectMask (0)",
      );
    }
  });

  test.each([
    ["a lone continuation byte", [0x80]],
    ["a cut character", [0xe2, 0x82]],
    ["an overlong form", [0xc0, 0xaf]],
    ["a surrogate", [0xed, 0xa0, 0x80]],
  ])("find %s in a string", (name, bytes) => {
    const gpu = open();
    gpu.vk.vkCmdInsertDebugUtilsLabelEXT({ pLabelInfo: { pLabelName: "é € 🙂" } });
    gpu.vk.vkCmdInsertDebugUtilsLabelEXT({ pLabelInfo: { pLabelName: new Uint8Array([0x61, ...bytes, 0]) } });
    expectMessage(gpu, "VUID-VkDebugUtilsLabelEXT-pLabelName-parameter", 'after "a"');
  });
});

describe("input that would crash or hang the driver", () => {
  test("a cyclic chain and a wild pointer are kept from it, although no callback asks for that", () => {
    const gpu = open({ messenger: { skip: [] } });
    const create = (pCreateInfo: unknown): unknown => gpu.vk.try.vkCreateBuffer({ pCreateInfo }).result;
    const link = { $type: "VkExternalMemoryBufferCreateInfo" };
    expect(create({ ...bufferInfo, pNext: [link, link] })).toBe(VK.ERROR_VALIDATION_FAILED_EXT);
    expectMessage(gpu, "VUID-VkBufferCreateInfo-sType-unique", "pCreateInfo->pNext is cyclic");
    expect(create({ ...bufferInfo, pNext: [link, 0xcdcdcdcdcdcdcdcdn] })).toBe(VK.ERROR_VALIDATION_FAILED_EXT);
    expectMessage(gpu, "VUID-VkBufferCreateInfo-pNext-pNext", "pCreateInfo->pNext->pNext (0xcdcdcdcdcdcdcdcd)");
    expect(create(8n)).toBe(VK.ERROR_VALIDATION_FAILED_EXT);
    expectMessage(gpu, "VUID-vkCreateBuffer-pCreateInfo-parameter", "pCreateInfo (0x8) is not a valid pointer");
  });

  test.each(["pApplicationName", "pEngineName"])("a wild %s is reported, under a layer that reads it too", (name) => {
    const app = startApp({ layers: ["flight-recorder", "validation"] });
    const pCreateInfo = { ...app.instanceInfo(), pNext: [app.messengerInfo()], pApplicationInfo: { [name]: 0xdeadn } };
    expect(app.vk.try.vkCreateInstance({ pCreateInfo }).result).toBe(VK.ERROR_VALIDATION_FAILED_EXT);
    expect(app).toHaveReported(`VUID-VkApplicationInfo-${name}-parameter`);
  });

  test("a cycle is found where the specification has no ID for the chain", () => {
    const gpu = open();
    const link = { $type: "VkPhysicalDeviceVulkan12Features" };
    gpu.vk.vkGetPhysicalDeviceFeatures2({ pFeatures: { pNext: [link, link] } });
    expect(gpu).toHaveReported("STRATA-parameters-cyclic-chain");
  });

  test("nothing behind a wrong sType is read, not even to learn what is ignored", () => {
    const gpu = open();
    const pDynamicState = { sType: 0, dynamicStateCount: 9, pDynamicStates: 0x10000000n };
    gpu.vk.try.vkCreateGraphicsPipelines({ pCreateInfos: [{ ...gpu.graphicsPipelineInfo(), pDynamicState }] });
    expect(gpu).toHaveReported("VUID-VkPipelineDynamicStateCreateInfo-sType-sType");
  });
});

describe("the state of a command buffer", () => {
  const NOT_RECORDING = "VUID-vkCmdSetLineWidth-commandBuffer-recording";

  test.each([
    ["its end", ({ vk }: Gpu) => vk.vkEndCommandBuffer()],
    ["its reset", ({ vk }: Gpu) => vk.vkResetCommandBuffer()],
    ["its pool's reset", ({ vk, commandPool }: Gpu) => vk.vkResetCommandPool({ commandPool })],
  ])("recording stops at %s", (name, stop) => {
    const gpu = open();
    const ofOtherPool = gpu.newCommandBuffer({ commandPool: gpu.newCommandPool() });
    stop(gpu);
    gpu.vk.vkCmdSetLineWidth({ lineWidth: 1 });
    expect(gpu).toHaveReported(NOT_RECORDING);
    gpu.vk.vkBeginCommandBuffer();
    for (const commandBuffer of [gpu.commandBuffer, ofOtherPool])
      gpu.vk.vkCmdSetLineWidth({ commandBuffer, lineWidth: 1 });
    expect(gpu).toHaveReportedNothing();
  });

  test("a render pass is open from its begin to its end, in both forms", () => {
    const gpu = open({ features: ["dynamicRendering"] });
    const dstBuffer = gpu.buffer();
    for (const [begin, end] of [
      [() => gpu.beginRenderPass(), () => gpu.vk.vkCmdEndRenderPass()],
      [() => gpu.beginRendering(), () => gpu.vk.vkCmdEndRendering()],
    ]) {
      begin();
      gpu.vk.vkCmdFillBuffer({ dstBuffer, size: 4 });
      expect(gpu).toHaveReported("VUID-vkCmdFillBuffer-renderpass");
      end();
      gpu.vk.vkCmdFillBuffer({ dstBuffer, size: 4 });
      expect(gpu).toHaveReportedNothing();
    }
  });

  test("only a secondary continues a render pass", () => {
    const gpu = open();
    const begin = {
      flags: VK.COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT,
      pInheritanceInfo: { renderPass: gpu.renderPass() },
    };
    const fill = (commandBuffer: bigint): void =>
      gpu.vk.vkCmdFillBuffer({ commandBuffer, dstBuffer: gpu.buffer(), size: 4 });
    fill(gpu.newCommandBuffer({ begin }));
    expect(gpu).toHaveReportedNothing();
    fill(gpu.newCommandBuffer({ begin, secondary: true }));
    expect(gpu).toHaveReported("VUID-vkCmdFillBuffer-renderpass");
  });
});

describe("rule functions", () => {
  test("run for a command", () => {
    const gpu = open();
    gpu.vk.vkEndCommandBuffer();
    gpu.vk.vkEndCommandBuffer();
    expect(gpu).toHaveReported("VUID-vkEndCommandBuffer-commandBuffer-00059");
  });

  test.each([
    ["straight-line code", []],
    ["the tables", [{ $type: "raw", sType: 1_000_999_000 }]],
  ])("run after %s, once its implicit checks have passed", (name, pNext) => {
    const gpu = open();
    const descriptorType = VK.DESCRIPTOR_TYPE_STORAGE_BUFFER;
    const dstSet = gpu.descriptorSet([{ descriptorType, buffer: gpu.buffer() }]).set;
    gpu.vk.vkUpdateDescriptorSets({ pDescriptorWrites: [{ pNext, dstSet, descriptorType, descriptorCount: 1 }] });
    expect(gpu).toHaveReported("VUID-VkWriteDescriptorSet-descriptorType-00324");
    gpu.vk.vkUpdateDescriptorSets({ pDescriptorWrites: [{ pNext, dstSet, descriptorType }] });
    expect(gpu).toHaveReported("VUID-VkWriteDescriptorSet-descriptorCount-arraylength");
  });
});
