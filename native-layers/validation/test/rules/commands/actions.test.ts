import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { PROTECTED, protectedBuffer } from "./support";

const { breaks, allows } = area(["commands/actions"]);

const MOST_GROUPS = 65535;
const NOT_INDIRECT = { usage: VK.BUFFER_USAGE_STORAGE_BUFFER_BIT };

// Khronos' layer checks the base only under the extension's name for the command.
const GROUPS = { extensions: ["VK_KHR_device_group_creation", "VK_KHR_device_group"] };

const dispatch = (command: string, params) => (gpu) => {
  const pipeline = gpu.computePipeline({ flags: VK.PIPELINE_CREATE_DISPATCH_BASE_BIT });
  gpu.vk.vkCmdBindPipeline({ pipelineBindPoint: VK.PIPELINE_BIND_POINT_COMPUTE, pipeline });
  gpu.vk[command](params);
};

for (const [axis, count, base, sum] of [
  ["X", "00386", "baseGroupX-00421", "00424"],
  ["Y", "00387", "baseGroupX-00422", "00425"],
  ["Z", "00388", "baseGroupZ-00423", "00426"],
]) {
  const [countName, baseName] = [`groupCount${axis}`, `baseGroup${axis}`];
  breaks(`vkCmdDispatch-${countName}-${count}`, dispatch("vkCmdDispatch", { [countName]: MOST_GROUPS + 1 }));
  breaks(`vkCmdDispatchBase-${base}`, GROUPS, dispatch("vkCmdDispatchBaseKHR", { [baseName]: MOST_GROUPS }));
  breaks(
    `vkCmdDispatchBase-${countName}-${sum}`,
    GROUPS,
    dispatch("vkCmdDispatchBaseKHR", { [baseName]: 1, [countName]: MOST_GROUPS }),
  );
}
allows("the most groups", dispatch("vkCmdDispatch", { groupCountX: MOST_GROUPS, groupCountZ: MOST_GROUPS }));
allows("the last group", dispatch("vkCmdDispatchBase", { baseGroupY: MOST_GROUPS - 1, groupCountY: 1 }));

const indirect =
  (offset: number, info = {}) =>
  (gpu) =>
    dispatch("vkCmdDispatchIndirect", { buffer: gpu.buffer(info), offset })(gpu);
allows("a dispatch from the end of a buffer", indirect(1012));
breaks("vkCmdDispatchIndirect-buffer-02709", indirect(0, NOT_INDIRECT));
breaks("vkCmdDispatchIndirect-offset-02710", indirect(2));
breaks("vkCmdDispatchIndirect-offset-00407", indirect(1016));

const draw =
  (command: string, params, info = {}, countInfo = {}) =>
  (gpu) => {
    gpu.beginRenderPass();
    gpu.vk.vkCmdBindPipeline({ pipeline: gpu.graphicsPipeline() });
    gpu.vk.vkCmdBindIndexBuffer({ buffer: gpu.buffer() });
    const counted = command.includes("Count") && { countBuffer: gpu.buffer(countInfo) };
    gpu.vk[command]({ buffer: gpu.buffer(info), ...counted, ...params });
  };

const MULTIPLE = { features: ["multiDrawIndirect"] };
const FEW_DRAWS = { ...MULTIPLE, driver: { test: { devices: [{ limits: { maxDrawIndirectCount: 2 } }] } } };
const COUNTED = { features: ["drawIndirectCount"] };

for (const [command, size, [stride, one, several, countStride, countFit]] of [
  ["vkCmdDrawIndirect", 16, ["00476", "00487", "00488", "03110", "03111"]],
  ["vkCmdDrawIndexedIndirect", 20, ["00528", "00539", "00540", "03142", "03143"]],
] as const) {
  const last = 1024 - size;
  allows(`${command} of the last draw, with no stride`, draw(command, { drawCount: 1, offset: last }));
  allows(`${command} of the last two`, FEW_DRAWS, draw(command, { drawCount: 2, stride: size, offset: last - size }));
  breaks(`${command}-buffer-02709`, draw(command, {}, NOT_INDIRECT));
  breaks(`${command}-offset-02710`, draw(command, { offset: 2 }));
  breaks(`${command}-drawCount-02718`, draw(command, { drawCount: 2, stride: size }));
  breaks(`${command}-drawCount-02719`, FEW_DRAWS, draw(command, { drawCount: 3, stride: size }));
  breaks(`${command}-drawCount-${stride}`, MULTIPLE, draw(command, { drawCount: 2, stride: size - 4 }));
  breaks(`${command}-drawCount-${one}`, draw(command, { drawCount: 1, offset: last + 4 }));
  breaks(`${command}-drawCount-${several}`, MULTIPLE, draw(command, { drawCount: 2, stride: last + 4 }));

  const name = `${command}Count`;
  const counted = (params, ...infos) => draw(name, { stride: size, maxDrawCount: 2, ...params }, ...infos);
  allows(`${name} up to both ends`, COUNTED, counted({ stride: last, countBufferOffset: 1020 }));
  allows(
    `${name} by its extension`,
    { extensions: ["VK_KHR_draw_indirect_count"] },
    draw(`${name}KHR`, { stride: size }),
  );
  breaks(`${name}-None-04445`, counted({}));
  breaks(`${name}-buffer-02709`, COUNTED, counted({}, NOT_INDIRECT));
  breaks(`${name}-offset-02710`, COUNTED, counted({ offset: 2 }));
  breaks(`${name}-stride-${countStride}`, COUNTED, counted({ stride: size + 2 }));
  breaks(`${name}-maxDrawCount-${countFit}`, COUNTED, counted({ stride: last + 4 }));
  breaks(`${name}-countBuffer-02715`, COUNTED, counted({}, {}, NOT_INDIRECT));
  breaks(`${name}-countBufferOffset-02716`, COUNTED, counted({ countBufferOffset: 2 }));
  breaks(`${name}-countBufferOffset-04129`, COUNTED, counted({ countBufferOffset: 1024 }));
}

allows("an unprotected buffer on a device with protected memory", PROTECTED, indirect(0));
for (const name of [
  "DispatchIndirect",
  "DrawIndirect",
  "DrawIndexedIndirect",
  "DrawIndirectCount",
  "DrawIndexedIndirectCount",
]) {
  breaks(`vkCmd${name}-commandBuffer-02711`, PROTECTED, (gpu) => {
    const [commandBuffer, buffer] = [protectedBuffer(gpu), gpu.buffer()];
    const isDraw = name.startsWith("Draw");
    if (isDraw) gpu.beginRenderPass({ renderPass: gpu.renderPass({ attachments: [] }) }, commandBuffer);
    const counted = name.endsWith("Count") && { countBuffer: buffer, stride: 20 };
    gpu.vk[`vkCmd${name}`]({ commandBuffer, buffer, ...counted });
  });
}
