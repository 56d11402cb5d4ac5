import { openGpu } from "@vkstrata/testkit";
import { COMPUTE, sources } from "./actions";
import { afterBindPool, allocate, ranges, setLayout, STORAGE, update } from "./support";

export const [UNBOUND, INVALID] = ["VUID-vkCmdDispatch-None-02697", "VUID-vkCmdDispatch-None-02699"];
export const open = (options = {}) => openGpu({ layers: ["validation"], ...options });
export const bind = (gpu, layout, firstSet, ...pDescriptorSets) =>
  gpu.vk.vkCmdBindDescriptorSets({ pipelineBindPoint: COMPUTE, layout, firstSet, pDescriptorSets });

export function usePipeline(gpu, layout, declared, value) {
  const pipeline = gpu.computePipeline({ layout, shader: sources({ declared, value }).shader });
  gpu.vk.vkCmdBindPipeline({ pipelineBindPoint: COMPUTE, pipeline });
}

/** A pipeline that reads the last of an array of storage buffers, and a bound set that nothing has been written to. */
export function withArray(gpu, count, { flags = 0, variableCount = undefined } = {}) {
  const own = setLayout(gpu, [{ descriptorType: STORAGE, descriptorCount: count, flags }]);
  const layout = gpu.pipelineLayout({ pSetLayouts: [own] });
  const dstSet = allocate(gpu, own, afterBindPool(gpu), variableCount);
  usePipeline(gpu, layout, `layout(binding = 0) buffer B { vec4 v; } b[${count}];`, "b[0].v");
  return {
    own,
    dstSet,
    write: (buffer, many = count, dstArrayElement = 0) =>
      update(gpu, { dstSet, dstArrayElement, descriptorType: STORAGE, pBufferInfo: ranges(buffer, many) }),
    dispatch() {
      bind(gpu, layout, 0, dstSet);
      gpu.vk.vkCmdDispatch();
    },
  };
}
