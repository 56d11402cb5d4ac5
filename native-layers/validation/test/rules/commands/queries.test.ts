import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { COMPUTE_QUEUE, GRAPHICS_QUEUE, TRANSFER_QUEUE } from "../barriers/support";
import { PROTECTED, protectedBuffer } from "./support";

const { breaks, allows } = area(["commands/queries"], {
  features: ["pipelineStatisticsQuery", "hostQueryReset", "synchronization2"],
});

const TIMESTAMPS = { queryType: VK.QUERY_TYPE_TIMESTAMP };
const statistics = (...names: string[]) => ({
  queryType: VK.QUERY_TYPE_PIPELINE_STATISTICS,
  pipelineStatistics: names.reduce(
    (all, name) => all | VK[`QUERY_PIPELINE_STATISTIC_${name}_SHADER_INVOCATIONS_BIT`],
    0,
  ),
});
/** Four occlusion queries, unless `info` says otherwise. */
const pool = ({ vk }, info) => vk.vkCreateQueryPool({ pCreateInfo: { queryCount: 4, ...info } });
const call =
  (command: string, params, info = {}) =>
  (gpu) =>
    gpu.vk[command]({ queryPool: pool(gpu, info), ...params });

for (const [command, first, range] of [
  ["vkCmdResetQueryPool", "00796", "00797"],
  ["vkResetQueryPool", "02666", "02667"],
]) {
  allows(`${command} of the last query`, call(command, { firstQuery: 3, queryCount: 1 }));
  breaks(`${command}-firstQuery-${first}`, call(command, { firstQuery: 4 }));
  breaks(`${command}-firstQuery-${range}`, call(command, { firstQuery: 3, queryCount: 2 }));
}
breaks("vkResetQueryPool-None-02665", { features: [] }, call("vkResetQueryPool", { queryCount: 1 }));

const PRECISE = { flags: VK.QUERY_CONTROL_PRECISE_BIT };
const WITH_PRECISE = { features: ["occlusionQueryPrecise", "pipelineStatisticsQuery"] };
const inProtected = (command: string) => (gpu) => call(command, { commandBuffer: protectedBuffer(gpu) })(gpu);
/** The test driver has VK_EXT_transform_feedback only in its largest preset. */
const onQueue = ({ driver, queueFamily }) => ({
  driver: { test: { ...driver.test, preset: "everything" } },
  queueFamily,
});

for (const [form, extensions, endRange, endProtected] of [
  ["", [], "00810", "01886"],
  ["IndexedEXT", ["VK_EXT_transform_feedback"], "02343", "02344"],
] as const) {
  const [BEGIN, END] = [`vkCmdBeginQuery${form}`, `vkCmdEndQuery${form}`];
  const begin = (params, info = {}) => call(BEGIN, params, info);
  const [compute, graphics] = [COMPUTE_QUEUE, GRAPHICS_QUEUE].map(onQueue);
  allows(`${BEGIN} of the last query, precisely`, { ...WITH_PRECISE, extensions }, (gpu) => {
    const queryPool = pool(gpu, {});
    gpu.vk[BEGIN]({ queryPool, query: 3, ...PRECISE });
    gpu.vk[END]({ queryPool, query: 3 });
  });
  allows(
    `${BEGIN} of compute statistics on a compute queue`,
    { ...compute, extensions },
    begin({}, statistics("COMPUTE")),
  );
  for (const [id, body, options = {}] of [
    [`${BEGIN}-query-00802`, begin({ query: 4 })],
    [`${BEGIN}-queryType-02804`, begin({}, TIMESTAMPS)],
    [`${BEGIN}-queryType-00800`, begin(PRECISE)],
    [`${BEGIN}-queryType-00800`, begin(PRECISE, statistics("VERTEX")), WITH_PRECISE],
    [`${BEGIN}-queryType-00803`, begin({}), compute],
    [`${BEGIN}-queryType-00804`, begin({}, statistics("VERTEX", "COMPUTE")), compute],
    [`${BEGIN}-queryType-00805`, begin({}, statistics("VERTEX", "COMPUTE")), graphics],
    [`${BEGIN}-commandBuffer-01885`, inProtected(BEGIN), PROTECTED],
    [`${END}-query-${endRange}`, call(END, { query: 4 })],
    [`${END}-commandBuffer-${endProtected}`, inProtected(END), PROTECTED],
  ]) {
    breaks(id, { ...options, extensions }, body);
  }
}

for (const [command, stage, bits, type, index] of [
  ["vkCmdWriteTimestamp", "pipelineStage", "00829", "01416", "04904"],
  ["vkCmdWriteTimestamp2", "stage", "03863", "03861", "04903"],
]) {
  const write = (query: number, info = TIMESTAMPS) =>
    call(command, { [stage]: VK.PIPELINE_STAGE_TRANSFER_BIT, query }, info);
  allows(`${command} to the last query`, write(3));
  breaks(`${command}-timestampValidBits-${bits}`, TRANSFER_QUEUE, write(0));
  breaks(`${command}-queryPool-${type}`, write(0, {}));
  breaks(`${command}-query-${index}`, write(4));
}

const { QUERY_RESULT_64_BIT: WIDE, QUERY_RESULT_PARTIAL_BIT: PARTIAL } = VK;
const read =
  (params, info = {}, bytes = 64) =>
  (gpu) => {
    const queryPool = pool(gpu, info);
    gpu.vk.vkResetQueryPool({ queryPool, queryCount: 4 });
    gpu.vk.vkGetQueryPoolResults({ queryPool, queryCount: 2, stride: 8, pData: new Uint8Array(bytes), ...params });
  };
const copy =
  (params, info = {}, size = 64, usage = VK.BUFFER_USAGE_TRANSFER_DST_BIT) =>
  (gpu) =>
    call(
      "vkCmdCopyQueryPoolResults",
      { queryCount: 2, stride: 8, dstBuffer: gpu.buffer({ size, usage }), ...params },
      info,
    )(gpu);

for (const [command, results, [first, range, narrow, wide, partial, size]] of [
  ["vkGetQueryPoolResults", read, ["00813", "00816", "02827", "00815", "00818", "dataSize-00817"]],
  ["vkCmdCopyQueryPoolResults", copy, ["00820", "00821", "00822", "00823", "00827", "dstBuffer-00824"]],
] as const) {
  // The second result takes two values and its availability, and no padding.
  const padded = (bytes: number) =>
    results(
      { stride: 32, flags: WIDE | VK.QUERY_RESULT_WITH_AVAILABILITY_BIT },
      statistics("VERTEX", "COMPUTE"),
      bytes,
    );
  const khronosDiffers = results === copy ? "It asks for a whole stride after the last result." : undefined;
  allows(`${command} into just enough room`, { khronosDiffers }, padded(56));
  breaks(`${command}-${size}`, padded(48));
  breaks(`${command}-firstQuery-${first}`, results({ firstQuery: 4 }));
  breaks(`${command}-firstQuery-${range}`, results({ firstQuery: 3 }));
  breaks(`${command}-flags-${narrow}`, results({ stride: 6 }));
  breaks(`${command}-flags-${wide}`, results({ stride: 12, flags: WIDE }));
  breaks(`${command}-queryType-${partial}`, results({ flags: PARTIAL }, TIMESTAMPS));
}
breaks("vkCmdCopyQueryPoolResults-flags-00823", copy({ dstOffset: 4, flags: WIDE }));
breaks("vkCmdCopyQueryPoolResults-dstOffset-00819", copy({ dstOffset: 64 }));
breaks("vkCmdCopyQueryPoolResults-dstBuffer-00825", copy({}, {}, 64, VK.BUFFER_USAGE_TRANSFER_SRC_BIT));
