import { openGpu, VK } from "@vkstrata/testkit";
import { area } from "../area";
import {
  execute,
  fake,
  fill,
  ONE_TIME,
  pending,
  protectedPool,
  recorded,
  secondary,
  SIMULTANEOUS,
  submit1,
  submit2,
  SYNC,
  UNASSIGNED,
  UNCHECKED,
} from "../lifecycle/support";

const { breaks, allows } = area(["src/queues/submits"], { features: SYNC });

const [SUSPENDS, RESUMES] = [VK.RENDERING_SUSPENDING_BIT, VK.RENDERING_RESUMING_BIT];
const pass = (flags) => (vk) => {
  vk.vkCmdBeginRendering({ pRenderingInfo: { flags, layerCount: 1, renderArea: { extent: { width: 1, height: 1 } } } });
  vk.vkCmdEndRendering();
};
const barrier = (vk) => vk.vkCmdPipelineBarrier2();
const state = (vk) => vk.vkCmdSetLineWidth({ lineWidth: 1 });
const all =
  (...steps) =>
  (vk) =>
    steps.forEach((step) => step(vk));

describe.each([
  ["vkQueueSubmit", submit1, 0],
  ["vkQueueSubmit2", submit2, 1],
])("%s", (command, submit, form) => {
  const id = (first, second) => (form ? `${command}-commandBuffer-${second}` : `${command}-pCommandBuffers-${first}`);
  const submits = (make) => (gpu) => submit(gpu, { buffers: [make(gpu)].flat() });
  const holding = (gpu, inner, flags = 0) => recorded(gpu, { flags }, execute(inner));
  const [INVALID, INVALID_SECONDARY] = [id("00070", "03874"), id("00072", "03876")];

  allows("simultaneous use, and any use after a wait", (gpu) => {
    const shared = holding(gpu, secondary(gpu, { flags: SIMULTANEOUS }), SIMULTANEOUS);
    const plain = holding(gpu, secondary(gpu));
    for (let round = 0; round < 2; round++) {
      submit(gpu, [{ buffers: [shared, plain, shared] }, { buffers: [shared] }]);
      gpu.vk.vkDeviceWaitIdle();
    }
  });
  breaks(
    form ? "VkCommandBufferSubmitInfo-commandBuffer-03890" : "VkSubmitInfo-pCommandBuffers-00075",
    submits(secondary),
  );
  breaks(
    INVALID,
    UNASSIGNED,
    submits((gpu) => gpu.commandBuffer),
  );
  breaks(INVALID, UNASSIGNED, (gpu) => {
    const once = pending(gpu, recorded(gpu, { flags: ONE_TIME }));
    gpu.vk.vkQueueWaitIdle();
    submit(gpu, { buffers: [once] });
  });
  breaks(INVALID, (gpu) => {
    const buffers = [recorded(gpu)];
    gpu.vk.vkResetCommandPool({ commandPool: gpu.commandPool });
    submit(gpu, { buffers });
  });
  breaks(id("00071", "03875"), submits(pending));
  breaks(id("00071", "03875"), (gpu) => submit(gpu, Array(2).fill({ buffers: [recorded(gpu)] })));
  breaks(
    id("00073", "03877"),
    { khronosDiffers: "It blames the primary" },
    submits((gpu) => pending(gpu, holding(gpu, secondary(gpu), SIMULTANEOUS))),
  );
  breaks(INVALID_SECONDARY, UNASSIGNED, (gpu) => {
    const outer = pending(gpu, holding(gpu, secondary(gpu, { flags: ONE_TIME })));
    gpu.vk.vkQueueWaitIdle();
    submit(gpu, { buffers: [outer] });
  });
  breaks(
    id("00074", "03878"),
    { driver: "test" },
    submits((gpu) => recorded(gpu, { commandPool: gpu.newCommandPool(1) })),
  );

  const PROTECTED = fake([...SYNC, "protectedMemory"]);
  breaks(
    form ? "VkSubmitInfo2-flags-03887" : "VkSubmitInfo-pNext-04120",
    { ...PROTECTED, ...(!form && UNCHECKED) },
    submits((gpu) => recorded(gpu, { commandPool: protectedPool(gpu) })),
  );
  breaks(
    form
      ? ["VkSubmitInfo2-flags-03886", "vkQueueSubmit2-queue-06447"]
      : ["VkSubmitInfo-pNext-04148", "vkQueueSubmit-queue-06448"],
    PROTECTED,
    (gpu) => submit(gpu, { buffers: [recorded(gpu)], isProtected: true }),
  );

  const link = (first, second) =>
    form ? `VkSubmitInfo2KHR-commandBuffer-${second}` : `VkSubmitInfo-pCommandBuffers-${first}`;
  const batchOf = (...steps) => submits((gpu) => steps.map((step) => recorded(gpu, {}, step)));
  const FAKE = { driver: "test" };
  allows(
    "passes that are resumed in later command buffers",
    FAKE,
    batchOf(all(barrier, pass(SUSPENDS), state), state, all(pass(RESUMES | SUSPENDS), pass(RESUMES), barrier)),
  );
  allows("a pass that a secondary resumes", FAKE, (gpu) =>
    batchOf(pass(SUSPENDS), all(execute(secondary(gpu, {}, pass(RESUMES))), barrier))(gpu),
  );
  breaks(link("06193", "06192"), FAKE, batchOf(pass(RESUMES)));
  breaks(link("06014", "06010"), FAKE, batchOf(pass(SUSPENDS), state));
  breaks(link("06015", "06011"), { ...FAKE, ...UNCHECKED }, batchOf(pass(SUSPENDS), barrier, pass(RESUMES)));
  breaks(
    link("06015", "06011"),
    { ...FAKE, ...UNCHECKED },
    batchOf(all(barrier, pass(SUSPENDS), barrier, pass(RESUMES))),
  );
  breaks(link("06016", "06012"), FAKE, batchOf(pass(SUSPENDS), pass(0), pass(RESUMES)));
});

for (const [number, between] of [
  ["06021", barrier],
  ["06022", pass(0)],
]) {
  breaks(`vkCmdExecuteCommands-pCommandBuffers-${number}`, UNCHECKED, (gpu) =>
    execute(...[pass(SUSPENDS), between, pass(RESUMES)].map((step) => secondary(gpu, {}, step)))(gpu.vk),
  );
}

const sharedBy = (pQueueFamilyIndices) => (gpu) =>
  pending(gpu, recorded(gpu, {}, fill(gpu.buffer({ sharingMode: VK.SHARING_MODE_CONCURRENT, pQueueFamilyIndices }))));
allows("a buffer that is shared with the queue's family", { driver: "test" }, sharedBy([1, 0]));
breaks("vkQueueSubmit-pSubmits-04626", { driver: "test" }, sharedBy([1, 2]));

describe("an invalid command buffer", () => {
  function errorAtSubmit(prepare) {
    const gpu = openGpu({ layers: ["validation"] });
    submit1(gpu, { buffers: [prepare(gpu)].flat() });
    const messages = gpu.takeMessages();
    expect(messages).toHaveLength(1);
    return messages[0];
  }

  test("an error found at submit names the recorded command and its labels", () => {
    const { id, text } = errorAtSubmit((gpu) => {
      const buffer = gpu.name(gpu.buffer(), "particles");
      const inner = secondary(gpu, {}, (vk, handle) => gpu.label("Clear", () => fill(buffer)(vk), handle));
      const opener = recorded(gpu, {}, (vk) =>
        vk.vkCmdBeginDebugUtilsLabelEXT({ pLabelInfo: { pLabelName: "Frame 12" } }),
      );
      const outer = recorded(gpu, {}, (vk, handle) => {
        gpu.label("Over", () => {}, handle);
        gpu.label(
          "Simulate",
          () =>
            execute(
              secondary(gpu, {}, (_, other) => gpu.label("Other", () => {}, other)),
              inner,
            )(vk),
          handle,
        );
      });
      gpu.vk.vkQueueBeginDebugUtilsLabelEXT({ pLabelInfo: { pLabelName: "Game" } });
      gpu.vk.vkDestroyBuffer({ buffer });
      return [opener, outer];
    });
    expect(id).toBe("VUID-vkQueueSubmit-pCommandBuffers-00072");
    expect(text).toMatch(
      /vkCmdFillBuffer: this command uses VkBuffer \S+, which has been destroyed by vkDestroyBuffer/,
    );
    expect(text).toContain("found by vkQueueSubmit in pSubmits[0].pCommandBuffers[1]");
    expect(text).toContain('"particles"');
    expect(text).toContain('"Game" › "Frame 12" › "Simulate" › "Clear"');
  });

  test.each([
    [
      "reset by vkBeginCommandBuffer",
      (gpu, commandBuffer) => gpu.vk.vkBeginCommandBuffer({ commandBuffer, pBeginInfo: { pInheritanceInfo: {} } }),
    ],
    ["reset by vkResetCommandPool", (gpu, _, commandPool) => gpu.vk.vkResetCommandPool({ commandPool })],
    [
      "freed by vkFreeCommandBuffers",
      (gpu, inner, commandPool) => gpu.vk.vkFreeCommandBuffers({ commandPool, pCommandBuffers: [inner] }),
    ],
    ["freed by vkDestroyCommandPool", (gpu, _, commandPool) => gpu.vk.vkDestroyCommandPool({ commandPool })],
    ["recorded into another primary", (gpu, inner) => execute(inner)(gpu.vk)],
  ])("says that its secondary was %s", (cause, change) => {
    const { text } = errorAtSubmit((gpu) => {
      const commandPool = gpu.newCommandPool();
      const inner = secondary(gpu, { commandPool });
      const outer = recorded(gpu, {}, execute(inner));
      change(gpu, inner, commandPool);
      return outer;
    });
    expect(text).toContain(cause);
  });

  test("says that the memory of a framebuffer's image was freed", () => {
    const { id, text } = errorAtSubmit((gpu) => {
      const image = gpu.image();
      gpu.beginRenderPass({ framebuffer: gpu.framebuffer({ views: [gpu.view(image)] }) });
      gpu.vk.vkCmdEndRenderPass();
      gpu.vk.vkEndCommandBuffer();
      gpu.vk.vkFreeMemory({ memory: gpu.memoryOf(image) });
      return gpu.commandBuffer;
    });
    expect(id).toBe("VUID-vkQueueSubmit-pCommandBuffers-00070");
    expect(text).toMatch(
      /vkCmdBeginRenderPass: this command uses VkDeviceMemory \S+, which has been freed by vkFreeMemory/,
    );
  });
});
