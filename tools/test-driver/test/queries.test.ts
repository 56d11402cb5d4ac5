import { VK } from "@vkstrata/testkit";
import { open, openDevice, words } from "./helpers";

function results(gpu, queryPool, { queryCount = 1, perQuery = 1, flags = VK.QUERY_RESULT_64_BIT } = {}) {
  const stride = 8 * perQuery;
  const { result, pData } = gpu.vk.try.vkGetQueryPoolResults({
    queryPool,
    queryCount,
    dataSize: queryCount * stride,
    stride,
    flags,
  });
  return {
    result,
    pData,
    values: Array.from({ length: queryCount * perQuery }, (_, index) => pData.readBigUInt64LE(8 * index)),
  };
}

const timestampPool = (gpu) =>
  gpu.vk.vkCreateQueryPool({ pCreateInfo: { queryType: VK.QUERY_TYPE_TIMESTAMP, queryCount: 2 } });

test("timestamps are taken at execution, on the clock that calibration reports", () => {
  const gpu = openDevice(
    { limits: { timestampPeriod: 4 }, clockOffsetNs: 4000n },
    { extensions: ["VK_EXT_calibrated_timestamps"] },
  );
  const { vk } = gpu;
  const queryPool = timestampPool(gpu);
  const pTimestampInfos = [VK.TIME_DOMAIN_DEVICE_EXT, VK.TIME_DOMAIN_CLOCK_MONOTONIC_EXT].map((timeDomain) => ({
    timeDomain,
  }));
  const now = () => vk.vkGetCalibratedTimestampsEXT({ pTimestampInfos }).pTimestamps;
  expect(vk.vkGetPhysicalDeviceCalibrateableTimeDomainsEXT()).toContain(VK.TIME_DOMAIN_DEVICE_EXT);
  vk.vkCmdWriteTimestamp({ queryPool, query: 0 });
  vk.vkCmdDispatch();
  vk.vkCmdWriteTimestamp2({ queryPool, query: 1 });
  gpu.app.driver.hangAt({ command: "vkCmdDispatch" });
  const [before, host] = now();
  expect(before).toBe((host + 4000n) / 4n);
  gpu.submit();
  const [during] = now();
  const withAvailability = {
    queryCount: 2,
    perQuery: 2,
    flags: VK.QUERY_RESULT_64_BIT | VK.QUERY_RESULT_WITH_AVAILABILITY_BIT,
  };
  expect(results(gpu, queryPool, withAvailability)).toMatchObject({
    result: VK.NOT_READY,
    values: [expect.anything(), 1n, 0n, 0n],
  });
  const waiter = gpu.app.spawn(() =>
    vk.vkGetQueryPoolResults({ queryPool, firstQuery: 1, queryCount: 1, dataSize: 4, flags: VK.QUERY_RESULT_WAIT_BIT }),
  );
  waiter.waitUntilBlocked();
  gpu.app.driver.release();
  expect(waiter.join().results).toEqual([VK.SUCCESS]);
  const [first, second] = results(gpu, queryPool, { queryCount: 2 }).values;
  const order = [before, first, during, second, now()[0]];
  expect(order).toEqual(order.toSorted((a, b) => Number(a - b)));
  vk.vkResetQueryPool({ queryPool, queryCount: 1 });
  expect(results(gpu, queryPool, withAvailability).values).toEqual([0n, 0n, second, 1n]);
});

test("timestamps have only their valid bits", () => {
  const gpu = openDevice({
    queueFamilies: [{ queueFlags: "VK_QUEUE_COMPUTE_BIT", timestampValidBits: 36 }],
    clockOffsetNs: 2n ** 62n,
  });
  const queryPool = timestampPool(gpu);
  gpu.vk.vkCmdWriteTimestamp({ queryPool });
  gpu.submitAndWait();
  const [ticks] = results(gpu, queryPool).values;
  expect(ticks > 0n && ticks < 2n ** 36n).toBe(true);
});

test("statistics count what is drawn and dispatched inside the query, and can be copied", () => {
  const gpu = open();
  const { vk } = gpu;
  const pipelineStatistics =
    VK.QUERY_PIPELINE_STATISTIC_INPUT_ASSEMBLY_VERTICES_BIT |
    VK.QUERY_PIPELINE_STATISTIC_COMPUTE_SHADER_INVOCATIONS_BIT;
  const queryPool = vk.vkCreateQueryPool({
    pCreateInfo: { queryType: VK.QUERY_TYPE_PIPELINE_STATISTICS, queryCount: 1, pipelineStatistics },
  });
  const dstBuffer = gpu.buffer();
  vk.vkCmdDraw({ vertexCount: 100, instanceCount: 1 });
  vk.vkCmdBeginQuery({ queryPool });
  vk.vkCmdDraw({ vertexCount: 3, instanceCount: 2 });
  vk.vkCmdDrawIndexed({ indexCount: 6, instanceCount: 1 });
  vk.vkCmdDispatch({ groupCountX: 2, groupCountY: 3, groupCountZ: 4 });
  vk.vkCmdEndQuery({ queryPool });
  vk.vkCmdCopyQueryPoolResults({
    queryPool,
    queryCount: 1,
    dstBuffer,
    dstOffset: 4,
    flags: VK.QUERY_RESULT_WITH_AVAILABILITY_BIT,
  });
  gpu.submitAndWait();
  expect(words(gpu, dstBuffer, 5)).toEqual([0, 12, 24, 1, 0]);
  expect(results(gpu, queryPool, { perQuery: 2 }).values).toEqual([12n, 24n]);
  vk.vkCmdResetQueryPool({ queryPool, queryCount: 1 });
  gpu.submitAndWait();
  expect(results(gpu, queryPool, { perQuery: 2 }).result).toBe(VK.NOT_READY);
});

test("a performance query has the configured counters, and is ready after all its passes", () => {
  const performanceCounters = [
    { name: "cycles", increment: 10 },
    { name: "load", storage: "VK_PERFORMANCE_COUNTER_STORAGE_FLOAT64_KHR", pass: 5 },
    { name: "draws" },
  ];
  const gpu = openDevice({ performanceCounters }, { extensions: ["VK_KHR_performance_query"] });
  const { vk } = gpu;
  const { pCounters, pCounterDescriptions } = vk.vkEnumeratePhysicalDeviceQueueFamilyPerformanceQueryCountersKHR();
  expect(pCounterDescriptions.map(({ name }) => name)).toEqual(["cycles", "load", "draws"]);
  expect(pCounters[1].storage).toBe(VK.PERFORMANCE_COUNTER_STORAGE_FLOAT64_KHR);
  const choose = (...pCounterIndices) => ({ $type: "VkQueryPoolPerformanceCreateInfoKHR", pCounterIndices });
  const passes = (info) =>
    vk.vkGetPhysicalDeviceQueueFamilyPerformanceQueryPassesKHR({ pPerformanceQueryCreateInfo: info });
  expect([passes(choose(0, 2)), passes(choose(1)), passes(choose(0, 1))]).toEqual([1, 1, 2]);

  const pCreateInfo = { pNext: [choose(0, 1)], queryType: VK.QUERY_TYPE_PERFORMANCE_QUERY_KHR, queryCount: 1 };
  const queryPool = vk.vkCreateQueryPool({ pCreateInfo });
  vk.vkCmdBeginQuery({ queryPool });
  vk.vkCmdDraw();
  vk.vkCmdDispatchIndirect();
  vk.vkCmdEndQuery({ queryPool });
  const runPass = (counterPassIndex) => {
    gpu.submit({ pNext: [{ $type: "VkPerformanceQuerySubmitInfoKHR", counterPassIndex }] });
    return results(gpu, queryPool, { perQuery: 2, flags: 0 });
  };
  expect(runPass(0).result).toBe(VK.NOT_READY);
  const { result, values, pData } = runPass(1);
  expect([result, values[0], pData.readDoubleLE(8)]).toEqual([VK.SUCCESS, 20n, 2]);
});
