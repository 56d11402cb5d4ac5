import { startApp, VK } from "@vkstrata/testkit";
import fc from "fast-check";
import { BUFFER, hex, open, setPool } from "./support";

const DEVICE_LEAK = expect.stringMatching(/^VUID-vkDestroyDevice-device-(00378|05137)$/);
const FILL = "VUID-vkCmdFillBuffer-dstBuffer-parameter";
const BIND = "VUID-vkCmdBindDescriptorSets-pDescriptorSets-parameter";
const COMPUTE = VK.PIPELINE_BIND_POINT_COMPUTE;

describe("leaks", () => {
  test("each object of a device is named, but not what goes with a pool", () => {
    const gpu = open({ messenger: { skip: [] } });
    const fence = gpu.name(gpu.vk.vkCreateFence(), "frame fence");
    gpu.vk.vkDestroyDevice();
    const leaks = gpu.takeMessages();
    expect(leaks.map(({ id }) => id)).toEqual([DEVICE_LEAK, DEVICE_LEAK]);
    expect(leaks.map(({ objects }) => objects[0])).toEqual([
      { type: VK.OBJECT_TYPE_FENCE, handle: fence, name: "frame fence" },
      { type: VK.OBJECT_TYPE_COMMAND_POOL, handle: gpu.commandPool, name: "" },
    ]);
    gpu.app.kill();
  });

  test("the devices and surfaces of an instance", () => {
    const gpu = open({ driver: "test", present: true, messenger: false });
    const surface = gpu.surface();
    gpu.vk.vkDestroyInstance();
    expect(gpu.app.stderr.match(/^error \S+/gm)).toEqual(Array(2).fill("error VUID-vkDestroyInstance-instance-00629"));
    expect(gpu.app.stderr).toContain(`VkDevice ${hex(gpu.device)} has not been destroyed`);
    expect(gpu.app.stderr).toContain(`VkSurfaceKHR ${hex(surface)} has not been destroyed`);
    gpu.app.kill();
  });
});

test("a vetoed call destroys nothing, and a failed one creates nothing", () => {
  const gpu = open({ driver: "test" });
  const pool = setPool(gpu);
  const [set] = pool.allocate();
  gpu.vk.vkResetDescriptorPool({ descriptorPool: pool.descriptorPool, flags: 1 });
  expect(gpu).toHaveReported("VUID-vkResetDescriptorPool-flags-zerobitmask");
  pool.bind(set);
  expect(gpu).toHaveReportedNothing();

  gpu.app.driver.failCall({ command: "vkCreateBuffer", result: "VK_ERROR_OUT_OF_HOST_MEMORY" });
  gpu.vk.try.vkCreateBuffer({ pCreateInfo: BUFFER, pBuffer: BigUint64Array.of(0xdead0n) });
  gpu.vk.vkCmdFillBuffer({ dstBuffer: 0xdead0n, size: 4 });
  expect(gpu).toHaveReported(FILL);
});

test("a pipeline batch that partly fails keeps its survivors, and one that fails whole has none", () => {
  const gpu = open({ driver: "test" });
  const failure = { command: "vkCreateComputePipelines", result: "VK_ERROR_OUT_OF_DEVICE_MEMORY" };
  const pCreateInfos = Array(3).fill(gpu.computePipelineInfo());
  gpu.app.driver.failCall({ ...failure, element: 1 });
  const [first, , last] = gpu.vk.try.vkCreateComputePipelines({ pCreateInfos }).pPipelines;
  for (const pipeline of [first, last]) gpu.vk.vkCmdBindPipeline({ pipelineBindPoint: COMPUTE, pipeline });
  expect(gpu).toHaveReportedNothing();

  gpu.app.driver.failCall(failure);
  gpu.vk.try.vkCreateComputePipelines({ pCreateInfos, pPipelines: new BigUint64Array(3).fill(0xdead0n) });
  gpu.vk.vkCmdBindPipeline({ pipelineBindPoint: COMPUTE, pipeline: 0xdead0n });
  expect(gpu).toHaveReported("VUID-vkCmdBindPipeline-pipeline-parameter");
});

test.each(["vkDeferredOperationJoinKHR", "vkGetDeferredOperationResultKHR"] as const)(
  "deferred pipelines are known once %s tells of their completion",
  (command) => {
    const gpu = open({
      driver: { test: { preset: "everything" } },
      extensions: ["VK_KHR_deferred_host_operations", "VK_KHR_acceleration_structure", "VK_KHR_ray_tracing_pipeline"],
    });
    const { app, vk } = gpu;
    const operation = vk.vkCreateDeferredOperationKHR();
    const pPipelines = app.keep(new BigUint64Array(1));
    const pCreateInfos = app.keep({ $type: "VkRayTracingPipelineCreateInfoKHR", layout: gpu.pipelineLayout() });
    const create = "vkCreateRayTracingPipelinesKHR";
    app.driver.failCall({ command: create, result: "VK_OPERATION_DEFERRED_KHR" });
    vk.try[create]({ deferredOperation: operation, createInfoCount: 1, pCreateInfos, pPipelines });
    app.driver.failCall({ command, result: command.includes("Join") ? "VK_THREAD_IDLE_KHR" : "VK_NOT_READY" });
    vk[command]({ operation });

    // Here the test plays the driver's worker thread.
    const pipeline = 0x12340n;
    app.native.write(pPipelines, new Uint8Array(BigUint64Array.of(pipeline).buffer));
    vk[command]({ operation });
    vk.vkDestroyPipeline({ pipeline });
    expect(gpu).toHaveReportedNothing();
  },
);

test("physical devices from groups, and displays and modes inside properties, are known", () => {
  const [display, displayMode] = [0x1110n, 0x2220n];
  const outputs = { VkDisplayPropertiesKHR: [{ display }], VkDisplayModePropertiesKHR: [{ displayMode }] };
  const app = startApp({ layers: ["validation"], driver: { test: { preset: "everything", devices: [{ outputs }] } } });
  const instance = app.createInstance({ extensions: ["VK_KHR_surface", "VK_KHR_display"] });
  const [physicalDevice] = app.vk.vkEnumeratePhysicalDeviceGroups({ instance })[0].physicalDevices;
  const vk = app.vk.with({ physicalDevice });
  vk.vkGetDisplayModePropertiesKHR({ display });
  expect(app).toHaveReported("VUID-vkGetDisplayModePropertiesKHR-display-parameter");

  const [found] = vk.vkGetPhysicalDeviceDisplayPropertiesKHR();
  const [mode] = vk.vkGetDisplayModePropertiesKHR({ display: found.display });
  vk.vkGetDisplayPlaneCapabilitiesKHR({ mode: mode.displayMode });
  vk.vkCreateDevice({
    pCreateInfo: {
      pNext: [{ $type: "VkDeviceGroupDeviceCreateInfo", pPhysicalDevices: [physicalDevice] }],
      pQueueCreateInfos: [{ pQueuePriorities: [1] }],
    },
  });
  expect(app).toHaveReportedNothing();
});

describe("a handle value that the driver gives twice", () => {
  test("lives until it is destroyed twice", () => {
    const gpu = open({ driver: "test" });
    const buffer = gpu.vk.vkCreateBuffer({ pCreateInfo: BUFFER });
    gpu.app.driver.repeatHandle("VkBuffer");
    expect(gpu.vk.vkCreateBuffer({ pCreateInfo: BUFFER })).toBe(buffer);
    gpu.vk.vkDestroyBuffer({ buffer });
    gpu.vk.vkDestroyBuffer({ buffer });
    expect(gpu).toHaveReportedNothing();
    gpu.vk.vkDestroyBuffer({ buffer });
    expect(gpu).toHaveReported("VUID-vkDestroyBuffer-buffer-parameter");
  });

  test.each([0, 1])("belongs to both of its pools, of which number %i frees it first", (index) => {
    const gpu = open({ driver: "test" });
    const pools = [setPool(gpu), setPool(gpu)];
    const [set] = pools[0].allocate();
    gpu.app.driver.repeatHandle("VkDescriptorSet");
    expect(pools[1].allocate()).toEqual([set]);
    gpu.vk.vkFreeDescriptorSets({ descriptorPool: pools[index].descriptorPool, pDescriptorSets: [set] });
    gpu.vk.vkResetDescriptorPool({ descriptorPool: pools[index].descriptorPool });
    pools[0].bind(set);
    expect(gpu).toHaveReportedNothing();
    gpu.vk.vkResetDescriptorPool({ descriptorPool: pools[1 - index].descriptorPool });
    pools[0].bind(set);
    expect(gpu).toHaveReported(BIND);
  });
});

test("through any creations and destructions, with handles reused, exactly the live ones are accepted", () => {
  const gpu = open({ driver: "test", settings: { duplicate_message_limit: 0 } });
  const { app, vk } = gpu;
  app.driver.reuseHandles("VkBuffer");
  const live: bigint[] = [];
  const seen = new Set<bigint>();
  const step = fc.oneof({ arbitrary: fc.constant(-1), weight: 3 }, { arbitrary: fc.nat(), weight: 2 });
  const property = fc.property(fc.array(step, { minLength: 60, maxLength: 100 }), (steps) => {
    for (const choice of steps) {
      if (choice < 0) live.push(vk.vkCreateBuffer({ pCreateInfo: BUFFER }));
      else if (live.length > 0) vk.vkDestroyBuffer({ buffer: live.splice(choice % live.length, 1)[0] });
      live.forEach((buffer) => seen.add(buffer));
    }
    for (const buffer of seen) vk.vkGetBufferMemoryRequirements({ buffer });
    const refused = gpu.takeMessages().map(({ objects }) => objects[0].handle);
    expect(refused).toEqual([...seen].filter((buffer) => !live.includes(buffer)));
  });
  fc.assert(property, { seed: 4, numRuns: 6, endOnFailure: true });
});

test("memory stays flat over a million descriptor sets", () => {
  const gpu = open();
  const pool = setPool(gpu, 100);
  const churn = (rounds: number) => {
    gpu.app.repeat(rounds, () => {
      pool.allocate(100);
      gpu.vk.vkResetDescriptorPool({ descriptorPool: pool.descriptorPool });
    });
    return gpu.app.native.memoryUse().heapBytes;
  };
  const warm = churn(100);
  expect(churn(10_000) - warm).toBeLessThan(256 * 1024);
});

test("cache data is not copied", () => {
  const gpu = open({ driver: "test" });
  const create = (bytes: number) => {
    const pInitialData = new Uint8Array(bytes);
    pInitialData.set([32, 0, 0, 0, VK.PIPELINE_CACHE_HEADER_VERSION_ONE]);
    gpu.vk.vkCreatePipelineCache({ pCreateInfo: { pInitialData } });
    return gpu.app.native.memoryUse().heapBytes;
  };
  const MEGABYTE = 1 << 20;
  const before = create(MEGABYTE);
  for (let count = 0; count < 7; count++) create(MEGABYTE);
  expect(create(MEGABYTE) - before).toBeLessThan(MEGABYTE);
});

const ifRegistryHasBinaries = "OBJECT_TYPE_PIPELINE_BINARY_KHR" in VK ? test : test.skip;

ifRegistryHasBinaries("pipeline binaries, which come inside a struct, are known (needs Vulkan 1.3.294)", () => {
  const extensions = ["VK_KHR_maintenance5", "VK_KHR_pipeline_binary"];
  const gpu = open({ driver: { test: { preset: "everything" } }, extensions });
  const pPipelineBinaries = gpu.app.keep(new BigUint64Array(1));
  gpu.vk.vkCreatePipelineBinariesKHR({
    pCreateInfo: { pipeline: gpu.computePipeline() },
    pBinaries: { pipelineBinaryCount: 1, pPipelineBinaries },
  });
  const pipelineBinary = Buffer.from(gpu.app.native.read(pPipelineBinaries, 8)).readBigUInt64LE();
  gpu.vk.vkDestroyPipelineBinaryKHR({ pipelineBinary });
  expect(gpu).toHaveReportedNothing();
  gpu.vk.vkDestroyPipelineBinaryKHR({ pipelineBinary });
  expect(gpu).toHaveReported("VUID-vkDestroyPipelineBinaryKHR-pipelineBinary-parameter");
});
