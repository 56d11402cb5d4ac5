import { findChained, openGpu, startApp, testWith, VK, VulkanError, type TypedStruct } from "@vkstrata/testkit";

describe("outputs", () => {
  test("structs come back with their strings, arrays and chains", () => {
    const { vk } = openGpu();
    const output = vk.vkGetPhysicalDeviceProperties2({
      pProperties: { pNext: [{ $type: "VkPhysicalDeviceDriverPropertiesKHR" }] },
    });
    expect(output.properties.deviceName).toMatch(/^llvmpipe/);
    expect(output.properties.limits.maxComputeWorkGroupCount).toHaveLength(3);
    expect(findChained(output, "VkPhysicalDeviceDriverPropertiesKHR").driverID).toBe(VK.DRIVER_ID_MESA_LLVMPIPE);
    expect(vk.vkGetPhysicalDeviceMemoryProperties().memoryHeaps[0].size).toBeGreaterThan(0n);
  });

  test("an enumeration can be whole, short, or only counted", () => {
    const { vk } = openGpu();
    const all = vk.vkEnumerateDeviceExtensionProperties();
    expect(all.map(({ extensionName }) => extensionName)).toContain("VK_KHR_swapchain");
    expect(vk.try.vkEnumerateDeviceExtensionProperties({ pPropertyCount: 2 })).toEqual({
      result: VK.INCOMPLETE,
      pPropertyCount: 2,
      pProperties: all.slice(0, 2),
    });
    expect(vk.try.vkEnumerateDeviceExtensionProperties({ pPropertyCount: 0 }).result).toBe(VK.INCOMPLETE);
    expect(vk.try.vkEnumerateDeviceExtensionProperties({ pPropertyCount: 999 }).pProperties).toEqual(all);
    expect(vk.try.vkEnumerateDeviceExtensionProperties({ pProperties: null })).toEqual({
      result: VK.SUCCESS,
      pPropertyCount: all.length,
    });
  });

  test("bytes are enumerated too", () => {
    const { vk } = openGpu();
    const data = vk.vkGetPipelineCacheData({ pipelineCache: vk.vkCreatePipelineCache() });
    expect(data.readUInt32LE(8)).toBe(vk.vkGetPhysicalDeviceProperties().vendorID);
  });

  test("mapped memory can be read and written", () => {
    const gpu = openGpu();
    const [srcBuffer, dstBuffer] = [gpu.buffer(), gpu.buffer()];
    const map = (buffer: bigint) => gpu.vk.vkMapMemory({ memory: gpu.memoryOf(buffer), size: VK.WHOLE_SIZE });
    gpu.app.native.write(map(srcBuffer), Buffer.from("text\0"));
    gpu.vk.vkCmdCopyBuffer({ srcBuffer, dstBuffer, pRegions: [{ size: 8 }] });
    gpu.submitAndWait();
    expect(gpu.app.native.readString(map(dstBuffer))).toBe("text");
  });

  test("an error code throws, unless it is asked for", () => {
    const { vk } = startApp();
    const params = { pCreateInfo: { ppEnabledLayerNames: ["VK_LAYER_absent"] } };
    expect(() => vk.vkCreateInstance(params)).toThrow(VulkanError);
    expect(vk.try.vkCreateInstance(params).result).toBe(VK.ERROR_LAYER_NOT_PRESENT);
    expect(vk.call("vkCreateInstance", params).result).toBe(VK.ERROR_LAYER_NOT_PRESENT);
  });
});

describe("inputs", () => {
  /** The struct as it lies in the worker. */
  function laidOut(value: TypedStruct, size: number) {
    const app = startApp();
    const address = app.keep(value);
    return { app, address, bytes: app.native.read(address, size) };
  }

  test("bit-fields and arrays of two dimensions", () => {
    const transform = { matrix: [[], [0, 0, 1.5]] };
    const { bytes } = laidOut(
      { $type: "VkAccelerationStructureInstanceKHR", transform, instanceCustomIndex: 0x123456, mask: 0xff, flags: 2 },
      64,
    );
    expect([bytes.readFloatLE(24), bytes.readUInt32LE(48), bytes.readUInt32LE(52)]).toEqual([
      1.5, 0xff123456, 0x02000000,
    ]);
  });

  test("a union holds the member that was given", () => {
    const { bytes } = laidOut({ $type: "VkClearValue", color: { int32: [-1, 2] } }, 16);
    expect([bytes.readInt32LE(0), bytes.readInt32LE(4)]).toEqual([-1, 2]);
  });

  test("a chain can be cyclic, unknown, or end in garbage", () => {
    const first = { $type: "VkExportFenceCreateInfo" } as const;
    const unknown = { $type: "raw", sType: 123456, bytes: Uint32Array.of(42) } as const;
    const { app, address } = laidOut({ $type: "VkFenceCreateInfo", pNext: [first, unknown, first] }, 24);
    const next = (at: bigint) => app.native.read(at + 8n, 8).readBigUInt64LE();
    const second = app.native.read(next(next(address)), 20);
    expect([second.readInt32LE(0), second.readUInt32LE(16)]).toEqual([123456, 42]);
    expect(next(next(next(address)))).toBe(next(address));
    expect(next(next(app.keep({ $type: "VkFenceCreateInfo", pNext: [first, 0xdeadn] })))).toBe(0xdeadn);
  });

  testWith("khronos")("every default can be overridden", () => {
    const gpu = openGpu({ layers: ["khronos"] });
    const { vk } = gpu;
    vk.vkCreateFence({ pCreateInfo: { sType: 0 } });
    expect(gpu).toHaveReported("VUID-VkFenceCreateInfo-sType-sType");
    vk.vkCreateFence({ pCreateInfo: null });
    expect(gpu).toHaveReported("VUID-vkCreateFence-pCreateInfo-parameter");
    vk.vkCreateFence({ pFence: null });
    expect(gpu).toHaveReported("VUID-vkCreateFence-pFence-parameter");
    vk.vkResetFences({ fenceCount: 0, pFences: [vk.vkCreateFence()] });
    expect(gpu).toHaveReported("VUID-vkResetFences-fenceCount-arraylength");
    vk.vkQueueSubmit({ submitCount: 1 });
    expect(gpu).toHaveReported("VUID-vkQueueSubmit-pSubmits-parameter");
    vk.vkDestroyFence({ fence: 0xbadn });
    expect(gpu).toHaveReported("VUID-vkDestroyFence-fence-parameter");
    vk.vkCmdSetBlendConstants({ blendConstants: [1, 0, 0, 1] });
    expect(gpu).toHaveReportedNothing();
  });

  test.each([
    ["vkCreateBufer", {}, 'Did you mean "vkCreateBuffer"'],
    [
      "vkCreateBuffer",
      { pCreateInfo: { sise: 1 } },
      'pCreateInfo (VkBufferCreateInfo) has no "sise". Did you mean "size"',
    ],
    ["vkCreateBuffer", { createInfo: {} }, 'Did you mean "pCreateInfo"'],
    ["vkCreateBuffer", { pCreateInfo: { size: "1" } }, "pCreateInfo.size takes a number"],
    ["vkCreateBuffer", { pCreateInfo: { size: 1.5 } }, "takes an integer"],
    ["vkCreateBuffer", { pCreateInfo: { usage: 2 ** 32 } }, "has 32 bits"],
    ["vkCreateBuffer", { pCreateInfo: { pNext: [{}] } }, "pNext[0] must say what it is"],
    ["vkCreateBuffer", { pCreateInfo: { pNext: [1n, 2n] } }, "must come last"],
    ["vkCmdSetBlendConstants", { blendConstants: [{}] }, "blendConstants[0] takes a number"],
    ["vkCreateSwapchainKHR", {}, "vkGetDeviceProcAddr has no vkCreateSwapchainKHR"],
  ])("a mistake in a test is named: %s %#", (command, params, message) => {
    expect(() => openGpu().vk.call(command, params)).toThrow(message);
  });

  test("so is a misspelt constant, and a missing handle", () => {
    expect(() => Reflect.get(VK, "FORMAT_R8_UNROM")).toThrow('Did you mean "FORMAT_R8_UNORM"');
    expect(() => startApp().vk.vkDeviceWaitIdle()).toThrow("needs its device");
  });
});

describe("function pointers", () => {
  test("each source gives its own, and all can be called", () => {
    const { app, vk } = openGpu();
    const owner = (via: "device" | "instance" | "export") =>
      app.native.libraryOf(vk.with({ via }).procAddress("vkDeviceWaitIdle"));
    expect([owner("device"), owner("instance"), owner("export")]).toEqual([
      expect.stringContaining("libvulkan_lvp"),
      expect.stringContaining("libvulkan.so"),
      expect.stringContaining("libvulkan.so"),
    ]);
    for (const via of ["device", "instance", "export"] as const)
      expect(vk.with({ via }).vkDeviceWaitIdle()).toBe(VK.SUCCESS);
    expect(vk.procAddress("vkNoSuchCommand")).toBe(0n);
  });

  test("they belong to the device of the handle", () => {
    const first = openGpu({ apiVersion: "1.1", extensions: ["VK_KHR_maintenance1"] });
    const second = openGpu({ app: first.app, apiVersion: "1.1" });
    const trim = ({ device, commandPool }: typeof first) => first.app.vk.vkTrimCommandPoolKHR({ device, commandPool });
    trim(first);
    expect(() => trim(second)).toThrow("has no vkTrimCommandPoolKHR");
  });
});

test("the teardown frees with the allocator that made the object", () => {
  const { app, vk } = openGpu();
  const { pAllocator, liveAllocations } = app.allocator();
  vk.vkCreateEvent({ pAllocator });
  expect(liveAllocations()).toBe(1);
  app.destroyAll();
  expect(liveAllocations()).toBe(0);
});
