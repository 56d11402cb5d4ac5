// Ways in which other layers have failed their users. Every layer of ours must get each one right.
import { FUTURE_COMMANDS, openGpu, startApp, testWith, VK } from "@vkstrata/testkit";
import { chainOf, describeLayers, exercise, expectNoComplaint, FUTURE_STRUCTURE, typesIn } from "./support";

const future = { $type: "raw", sType: FUTURE_STRUCTURE, bytes: Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8) };

describeLayers((layer) => {
  const layers = [layer];

  test("create infos in read-only memory are not written", () => {
    const app = startApp({ layers });
    const vk = app.vk.with({ readOnly: true });
    const instance = vk.vkCreateInstance({ pCreateInfo: app.instanceInfo() });
    const [physicalDevice] = vk.vkEnumeratePhysicalDevices({ instance });
    const pNext = [{ $type: "VkPhysicalDeviceFeatures2" }, { $type: "VkPhysicalDeviceVulkan12Features" }];
    const pQueueCreateInfos = [{ pQueuePriorities: [1] }];
    const device = vk.vkCreateDevice({ physicalDevice, pCreateInfo: { pNext, pQueueCreateInfos } });
    const semaphore = vk.vkCreateSemaphore({
      device,
      pCreateInfo: { pNext: [{ $type: "VkSemaphoreTypeCreateInfo" }] },
    });
    const pSubmits = [{ pNext: [{ $type: "VkProtectedSubmitInfo" }], pSignalSemaphores: [semaphore] }];
    expect(vk.vkQueueSubmit({ queue: vk.vkGetDeviceQueue({ device }), pSubmits })).toBe(VK.SUCCESS);
  });

  test.each([
    ["a version's struct", [{ $type: "VkPhysicalDeviceVulkan12Features" }, { $type: "VkPhysicalDeviceFeatures2" }]],
    ["each feature's struct", [{ $type: "VkPhysicalDeviceTimelineSemaphoreFeatures" }]],
  ])("no duplicate or conflicting struct goes down when the program lists %s", (_, devicePNext) => {
    const gpu = openGpu({ layers, devicePNext, driver: { test: { record: ["vkCreateDevice"] } } });
    const { pCreateInfo } = gpu.app.driver.calls("vkCreateDevice")[0].params;
    const types = typesIn(pCreateInfo).filter((type) => type !== VK.STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO);
    expect(types).toEqual([...new Set(types)]);
    expect(pCreateInfo.ppEnabledExtensionNames ?? []).toEqual([...new Set(pCreateInfo.ppEnabledExtensionNames)]);
    const has = (type) => types.includes(type);
    expect(has(VK.STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES)).toBe(
      !has(VK.STRUCTURE_TYPE_PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_FEATURES),
    );
    expect(has(VK.STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2) && pCreateInfo.pEnabledFeatures !== null).toBe(false);
  });

  test("a struct newer than the registry reaches the driver unchanged", () => {
    const commands = ["vkCreateDevice", "vkCreateImageView", "vkQueueSubmit"];
    const devicePNext = [future, { $type: "VkPhysicalDeviceVulkan12Features" }];
    const gpu = openGpu({ layers, devicePNext, driver: { test: { record: commands } } });
    gpu.view(gpu.image(), { pNext: [future] });
    gpu.submitAndWait({ pNext: [future] });
    const carriers = gpu.app.driver.calls(...commands).map(({ params }) => params.pCreateInfo ?? params.pSubmits[0]);
    const arrived = carriers.flatMap(chainOf).filter(({ sType }) => sType === FUTURE_STRUCTURE);
    expect(arrived.map(({ bytes }) => [...bytes.slice(0, 8)])).toEqual(commands.map(() => [...future.bytes]));
    expectNoComplaint(gpu);
  });

  // Loaders cannot route an instance's command that they do not know, with or without layers.
  test.each(["physicalDevice", "device"])("a command newer than the registry works on the %s", (owner) => {
    const command = FUTURE_COMMANDS[owner];
    const gpu = openGpu({ layers, driver: "test" });
    const address = gpu.vk.with({ via: owner === "device" ? "device" : "instance" }).procAddress(command);
    const echo = new BigUint64Array(1);
    gpu.app.native.call(address, gpu[owner], 42, echo);
    expect(echo[0]).toBe(42n);
    if (owner === "device") expect(gpu.app.native.libraryOf(address)).toMatch(/test_driver/);
  });

  test("the survivors of a pipeline batch that partly fails can be used", () => {
    const gpu = openGpu({ layers, driver: "test" });
    const info = gpu.computePipelineInfo();
    gpu.app.driver.failCall({
      command: "vkCreateComputePipelines",
      result: "VK_ERROR_OUT_OF_DEVICE_MEMORY",
      element: 1,
    });
    const { result, pPipelines } = gpu.vk.try.vkCreateComputePipelines({ pCreateInfos: [info, info, info] });
    expect([result, pPipelines[1]]).toEqual([VK.ERROR_OUT_OF_DEVICE_MEMORY, 0n]);
    for (const pipeline of [pPipelines[0], pPipelines[2]]) {
      gpu.vk.vkCmdBindPipeline({ pipelineBindPoint: VK.PIPELINE_BIND_POINT_COMPUTE, pipeline });
      gpu.vk.vkCmdDispatch({ groupCountX: 1, groupCountY: 1, groupCountZ: 1 });
      gpu.submitAndWait();
      gpu.vk.vkDestroyPipeline({ pipeline });
    }
    expect(gpu.app.driver.status().liveObjects.VkPipeline).toBeUndefined();
    expectNoComplaint(gpu);
  });

  test("memory stays flat while descriptor sets are allocated and their pool is reset", () => {
    const gpu = openGpu({ layers });
    const { set, pool, setLayout } = gpu.descriptorSet([{ descriptorType: VK.DESCRIPTOR_TYPE_SAMPLER }], {
      maxSets: 2,
    });
    gpu.name(set, "first");
    const churn = (times) => {
      gpu.app.repeat(times, () => {
        gpu.vk.vkAllocateDescriptorSets({ pAllocateInfo: { descriptorPool: pool, pSetLayouts: [setLayout] } });
        gpu.vk.vkResetDescriptorPool({ descriptorPool: pool });
      });
      return gpu.app.native.memoryUse().heapBytes;
    };
    // Sanitizers make each round many times slower.
    const rounds = process.env.VKSTRATA_SANITIZE ? 5_000 : 1_000_000;
    const warm = churn(Math.min(rounds, 10_000));
    expect(churn(rounds) - warm).toBeLessThan(rounds);
    expectNoComplaint(gpu);
  });

  for (const below of [[], ["khronos"]]) {
    testWith(...below)(`LLP_LAYER_19: a layer above it can make its own command buffers, over [${below}]`, () => {
      const stack = [...new Set(["test-layer", layer, ...below])];
      const gpu = openGpu({ layers: stack, settings: { "test-layer.actions": "own_commands" } });
      exercise(gpu);
      expectNoComplaint(gpu);
      gpu.app.close();
      expect(gpu.world.records("custom")).toMatchObject([{ name: "own_commands", values: { ran: { flag: true } } }]);
    });
  }

  // The testkit overwrites every input as soon as its call returns.
  test("a label's text survives the call, and may close in the next primary", () => {
    // A timeline below the flight recorder would list its breadcrumbs as transfers.
    const stack = layer === "flight-recorder" ? ["timeline", layer] : [layer, "timeline"];
    const gpu = openGpu({ layers: [...new Set(stack)] });
    const dstBuffer = gpu.name(gpu.buffer(), "target");
    const fill = () => gpu.vk.vkCmdFillBuffer({ dstBuffer, size: 4 });
    gpu.vk.vkCmdBeginDebugUtilsLabelEXT({ pLabelInfo: { pLabelName: "outer" } });
    gpu.submitAndWait();
    gpu.label("inner", fill);
    gpu.vk.vkCmdEndDebugUtilsLabelEXT();
    fill();
    gpu.submitAndWait();
    expectNoComplaint(gpu);
    gpu.app.close();
    const workloads = gpu.world.records("workload").filter((record) => record.layer === "timeline");
    expect(workloads.map(({ labels }) => labels)).toEqual([["outer", "inner"], []]);
  });

  test("VK_REMAINING_* counts from a non-zero base", () => {
    const gpu = openGpu({ layers });
    const image = gpu.image({ mipLevels: 3, arrayLayers: 3, layout: VK.IMAGE_LAYOUT_GENERAL });
    const aspectMask = VK.IMAGE_ASPECT_COLOR_BIT;
    const remaining = { levelCount: VK.REMAINING_MIP_LEVELS, layerCount: VK.REMAINING_ARRAY_LAYERS };
    const range = { aspectMask, baseMipLevel: 1, baseArrayLayer: 1, ...remaining };
    gpu.view(image, { viewType: VK.IMAGE_VIEW_TYPE_2D_ARRAY, subresourceRange: range });
    const imageLayout = VK.IMAGE_LAYOUT_GENERAL;
    gpu.vk.vkCmdClearColorImage({ image, imageLayout, pColor: { float32: [1, 1, 1, 1] }, pRanges: [range] });
    gpu.transition(image, imageLayout, imageLayout);
    const dstBuffer = gpu.buffer({ size: 4 });
    const imageSubresource = { aspectMask, mipLevel: 2, baseArrayLayer: 2, layerCount: 1 };
    const pRegions = [{ imageSubresource, imageExtent: { width: 1, height: 1, depth: 1 } }];
    gpu.vk.vkCmdCopyImageToBuffer({ srcImage: image, srcImageLayout: imageLayout, dstBuffer, pRegions });
    gpu.submitAndWait();
    expect([...gpu.read(dstBuffer)]).toEqual([255, 255, 255, 255]);
    expectNoComplaint(gpu);
  });

  test("an enumeration with too short an array is filled as far as it goes", () => {
    const { vk } = openGpu({ layers: [...new Set([layer, "timeline", "test-layer"])] });
    for (const [command, count, list] of [
      ["vkEnumerateDeviceExtensionProperties", "pPropertyCount", "pProperties"],
      ["vkGetPhysicalDeviceToolProperties", "pToolCount", "pToolProperties"],
    ]) {
      const all = vk[command]();
      for (const size of [1, all.length - 1]) {
        const expected = { result: VK.INCOMPLETE, [count]: size, [list]: all.slice(0, size) };
        expect(vk.call(command, { [count]: size })).toMatchObject(expected);
      }
      expect(vk.call(command, { [count]: all.length + 3 })).toMatchObject({ result: VK.SUCCESS, [count]: all.length });
    }
  });
});
