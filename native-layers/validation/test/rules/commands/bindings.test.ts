import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { COMPUTE_QUEUE, GRAPHICS_QUEUE } from "../barriers/support";

const { breaks, allows } = area(["commands/bindings"]);

const bind = (point: string, maker: string) => (gpu) =>
  gpu.vk.vkCmdBindPipeline({ pipelineBindPoint: VK[`PIPELINE_BIND_POINT_${point}`], pipeline: gpu[maker]() });

allows("a compute pipeline on a compute queue", COMPUTE_QUEUE, bind("COMPUTE", "computePipeline"));
allows("a graphics pipeline on a graphics queue", GRAPHICS_QUEUE, bind("GRAPHICS", "graphicsPipeline"));
const swapped = { khronosDiffers: "It gives the ID of the other bind point." };
breaks(
  "vkCmdBindPipeline-pipelineBindPoint-00777",
  { ...GRAPHICS_QUEUE, ...swapped },
  bind("COMPUTE", "computePipeline"),
);
breaks(
  "vkCmdBindPipeline-pipelineBindPoint-00778",
  { ...COMPUTE_QUEUE, ...swapped },
  bind("GRAPHICS", "graphicsPipeline"),
);
breaks("vkCmdBindPipeline-pipelineBindPoint-00779", swapped, bind("COMPUTE", "graphicsPipeline"));
breaks("vkCmdBindPipeline-pipelineBindPoint-00780", swapped, bind("GRAPHICS", "computePipeline"));

const UNIFORM_ONLY = { usage: VK.BUFFER_USAGE_UNIFORM_BUFFER_BIT };
const BYTE_INDICES = { extensions: ["VK_EXT_index_type_uint8"] };
const indices =
  (type: string, offset: number, info = {}) =>
  (gpu) =>
    gpu.vk.vkCmdBindIndexBuffer({ buffer: gpu.buffer(info), offset, indexType: VK[`INDEX_TYPE_${type}`] });

allows("the last short index", indices("UINT16", 1022));
allows("byte indices at an odd offset", { ...BYTE_INDICES, features: ["indexTypeUint8"] }, indices("UINT8_EXT", 1));
breaks("vkCmdBindIndexBuffer-offset-00431", indices("UINT16", 1024));
breaks("vkCmdBindIndexBuffer-offset-00432", indices("UINT16", 1));
breaks("vkCmdBindIndexBuffer-offset-00432", indices("UINT32", 2));
breaks("vkCmdBindIndexBuffer-buffer-00433", indices("UINT16", 0, UNIFORM_ONLY));
breaks("vkCmdBindIndexBuffer-indexType-02765", BYTE_INDICES, indices("UINT8_EXT", 0));

const NULLS = { extensions: ["VK_EXT_robustness2"], features: ["nullDescriptor"] };
/** Binds two buffers, the second of which is made from `info`, or is null. */
const vertices =
  (command: string, params, info: object | null = {}) =>
  (gpu) =>
    gpu.vk[command]({ pBuffers: [gpu.buffer(), info ? gpu.buffer(info) : 0n], pOffsets: [0, 0], ...params });

for (const [command, [first, range, usage, isNull, nullOffset]] of [
  ["vkCmdBindVertexBuffers", ["00624", "00625", "00627", "04001", "04002"]],
  ["vkCmdBindVertexBuffers2", ["03355", "03356", "03359", "04111", "04112"]],
] as const) {
  allows(`${command} up to the last binding and byte`, vertices(command, { firstBinding: 30, pOffsets: [0, 1023] }));
  allows(`${command} with a null buffer`, NULLS, vertices(command, {}, null));
  breaks(`${command}-firstBinding-${first}`, vertices(command, { firstBinding: 33 }));
  breaks(`${command}-firstBinding-${range}`, vertices(command, { firstBinding: 31 }));
  breaks(`${command}-pBuffers-${usage}`, vertices(command, {}, UNIFORM_ONLY));
  breaks(`${command}-pBuffers-${isNull}`, vertices(command, {}, null));
  breaks(`${command}-pBuffers-${nullOffset}`, NULLS, vertices(command, { pOffsets: [0, 4] }, null));
}
const AT_THE_END = { pOffsets: [0, 1024] };
breaks("vkCmdBindVertexBuffers-pOffsets-00626", vertices("vkCmdBindVertexBuffers", AT_THE_END));
const vertices2 = (params) => vertices("vkCmdBindVertexBuffers2", params);
allows(
  "an offset at the end, without sizes",
  { khronosDiffers: "It follows its own release, which has no such exception." },
  vertices2(AT_THE_END),
);
breaks("vkCmdBindVertexBuffers2-pOffsets-03357", vertices2({ ...AT_THE_END, pSizes: [1024, 0] }));
allows("the largest size and stride", vertices2({ pOffsets: [0, 24], pSizes: [1024, 1000], pStrides: [0, 2048] }));
breaks("vkCmdBindVertexBuffers2-pSizes-03358", vertices2({ pOffsets: [0, 25], pSizes: [1024, 1000] }));
breaks("vkCmdBindVertexBuffers2-pStrides-03362", vertices2({ pStrides: [0, 2049] }));

const { SHADER_STAGE_VERTEX_BIT: VERTEX, SHADER_STAGE_FRAGMENT_BIT: FRAGMENT } = VK;
const pPushConstantRanges = [
  { stageFlags: VERTEX, offset: 0, size: 32 },
  { stageFlags: FRAGMENT, offset: 16, size: 112 },
];
const push = (stageFlags: number, offset: number, size: number) => (gpu) =>
  gpu.vk.vkCmdPushConstants({
    layout: gpu.pipelineLayout({ pPushConstantRanges }),
    stageFlags,
    offset,
    pValues: new Uint8Array(size),
  });

allows("constants up to where another stage's begin", push(VERTEX, 0, 16));
allows("constants that two stages share", push(VERTEX | FRAGMENT, 16, 16));
allows("constants up to the limit", push(FRAGMENT, 32, 96));
breaks("vkCmdPushConstants-offset-00368", push(VERTEX, 2, 4));
breaks("vkCmdPushConstants-size-00369", push(VERTEX, 0, 6));
breaks("vkCmdPushConstants-offset-00370", push(FRAGMENT, 128, 4));
breaks("vkCmdPushConstants-size-00371", push(FRAGMENT, 124, 8));
breaks("vkCmdPushConstants-offset-01795", push(VERTEX | FRAGMENT, 12, 8));
breaks("vkCmdPushConstants-offset-01796", push(VERTEX, 16, 4));
