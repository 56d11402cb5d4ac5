import { describeWith, openGpu, testWith, VK, type Gpu } from "@vkstrata/testkit";

const UNALIGNED = "VUID-vkCmdFillBuffer-dstOffset-00025";
const EMPTY = "VUID-VkBufferCreateInfo-size-00912";
const emptyBuffer = { pCreateInfo: { size: 0, usage: VK.BUFFER_USAGE_TRANSFER_DST_BIT } };
const fillUnaligned = (gpu: Gpu, dstBuffer = gpu.buffer()) =>
  gpu.vk.vkCmdFillBuffer({ dstBuffer, dstOffset: 1, size: 4 });

afterEach(() => {
  delete process.env.VKSTRATA_VALIDATION;
});

describeWith("khronos")("messages", () => {
  test("the matchers want exactly the IDs since the last check", () => {
    const gpu = openGpu({ layers: ["khronos"] });
    expect(() => expect(gpu).toHaveReported(UNALIGNED)).toThrow("Reported: nothing");
    fillUnaligned(gpu);
    expect(() => expect(gpu).toHaveReportedNothing()).toThrow(/dstOffset .* multiple of 4/);
    fillUnaligned(gpu);
    gpu.vk.vkCreateBuffer(emptyBuffer);
    expect(() => expect(gpu).toHaveReported(UNALIGNED)).toThrow(EMPTY);
    fillUnaligned(gpu);
    fillUnaligned(gpu);
    expect(gpu).toHaveReported(UNALIGNED);
    expect(gpu).toHaveReportedNothing();
  });

  test("an error that nobody read fails the test when it closes", () => {
    const gpu = openGpu({ layers: ["khronos"] });
    fillUnaligned(gpu);
    expect(() => gpu.world.close()).toThrow(UNALIGNED);
  });

  test("so does one during the teardown, unless an earlier error may be its cause", () => {
    const [clean, broken] = [1, 2].map(() => {
      const gpu = openGpu({ layers: ["khronos"] });
      // Behind the testkit's back, so that it destroys the fence again.
      gpu.app.native.call(gpu.vk.procAddress("vkDestroyFence"), gpu.device, gpu.vk.vkCreateFence(), 0);
      return gpu;
    });
    fillUnaligned(broken);
    expect(broken).toHaveReported(UNALIGNED);
    expect(() => broken.world.close()).not.toThrow();
    expect(() => clean.world.close()).toThrow(/after the test[^]*VUID-vkDestroyFence-fence-parameter/);
  });

  test("a leak at the teardown passes only where a recording has created objects", () => {
    const [recorded, hidden] = [1, 2].map(() => openGpu({ layers: ["khronos"] }));
    recorded.app.repeat(2, () => recorded.vk.vkCreateFence());
    expect(() => recorded.world.close()).not.toThrow();
    const { app, vk, device } = hidden;
    const [info, fence] = [app.keep({ $type: "VkFenceCreateInfo" }), app.keep(new BigUint64Array(1))];
    app.native.call(vk.procAddress("vkCreateFence"), device, info, 0, fence);
    expect(() => app.close()).toThrow("VUID-vkDestroyDevice-device-00378");
  });

  test("the matchers refuse an app in which nothing listens", () => {
    const gpu = openGpu({ messenger: false });
    expect(() => expect(gpu).toHaveReportedNothing()).toThrow("no debug callback");
    expect(() => expect(gpu.app).not.toHaveReported(EMPTY)).toThrow("no debug callback");
    gpu.app.createInstance();
    expect(gpu).toHaveReportedNothing();
  });

  test("a message has its objects and their names, whatever their characters", () => {
    const gpu = openGpu({ layers: ["khronos"] });
    const name = 'a "b"\\\n\u0001 ü';
    const dstBuffer = gpu.name(gpu.buffer({ size: 4 }), name);
    gpu.label("outer", () => gpu.vk.vkCmdFillBuffer({ dstBuffer, dstOffset: 8, size: VK.WHOLE_SIZE }));
    const messages = gpu.takeMessages();
    expect(messages[0]).toMatchObject({
      source: "utils",
      severity: "error",
      id: "VUID-vkCmdFillBuffer-dstOffset-00024",
    });
    expect(messages[0]?.objects).toContainEqual({ type: VK.OBJECT_TYPE_BUFFER, handle: dstBuffer, name });
  });

  test("VK_TRUE keeps the call from the driver, and VK_FALSE does not", () => {
    const refusing = openGpu({ layers: ["khronos"] });
    expect(refusing.vk.try.vkCreateBuffer(emptyBuffer)).toEqual({
      result: VK.ERROR_VALIDATION_FAILED_EXT,
      pBuffer: 0n,
    });
    expect(refusing).toHaveReported(EMPTY);
    const watching = openGpu({ layers: ["khronos"], messenger: { skip: [] } });
    expect(watching.vk.try.vkCreateBuffer(emptyBuffer).result).toBe(VK.SUCCESS);
    expect(watching).toHaveReported(EMPTY);
  });

  test("debug-report callbacks feed the same log", () => {
    const gpu = openGpu({ layers: ["khronos"], extensions: ["VK_EXT_debug_report"], messenger: false });
    gpu.vk.vkCreateDebugReportCallbackEXT({ pCreateInfo: gpu.app.reportCallbackInfo({ tag: 7 }) });
    fillUnaligned(gpu);
    expect(gpu.takeMessages()).toMatchObject([
      { source: "report", id: UNALIGNED, severity: "error", prefix: "Validation", tag: 7 },
    ]);
  });

  test("the chained messenger hears the instance's destruction, and messages outlive the process", () => {
    const gpu = openGpu({ layers: ["khronos"], messenger: { skip: [] } });
    gpu.vk.vkDestroyInstance();
    gpu.app.kill();
    expect(gpu.takeMessages().map(({ id }) => id)).toContain("VUID-vkDestroyInstance-instance-00629");
  });
});

for (const peer of ["khronos", "khronos-current"]) {
  testWith(peer)(`VKSTRATA_VALIDATION=${peer} runs a case of ours under it`, () => {
    process.env.VKSTRATA_VALIDATION = peer;
    const gpu = openGpu({ layers: ["validation"] });
    fillUnaligned(gpu);
    expect(gpu).toHaveReported(UNALIGNED);
    expect(
      gpu.app.native
        .loadedLibraries()
        .find((path) => path.includes("khronos"))
        ?.includes("chromium"),
    ).toBe(peer !== "khronos");
  });
}
