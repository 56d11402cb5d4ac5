import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import {
  allocate,
  differs,
  LIBRARIES,
  SAMPLER,
  sampler,
  setLayout,
  STORAGE,
  STORAGE_DYNAMIC,
  UNIFORM,
} from "./support";
import { UNIFORM_DYNAMIC, update } from "./support";

const { breaks, allows } = area(["descriptors/binds"]);

const BIND = "vkCmdBindDescriptorSets-";
const bind =
  (own, wanted, members = {}) =>
  (gpu) =>
    gpu.vk.vkCmdBindDescriptorSets({
      layout: gpu.pipelineLayout({ pSetLayouts: [setLayout(gpu, wanted)] }),
      pDescriptorSets: [allocate(gpu, setLayout(gpu, own))],
      ...members,
    });
const numbered = (...numbers) => numbers.map((binding) => ({ binding, descriptorType: UNIFORM }));

allows("a layout that is defined alike in another order", bind(numbered(0, 1), numbered(1, 0)));
allows("immutable samplers that are defined alike", differs("it compares their handles"), (gpu) => {
  const bindings = () => [{ descriptorType: SAMPLER, pImmutableSamplers: [sampler(gpu)] }];
  bind(bindings(), bindings())(gpu);
});
allows("a set whose layout has been destroyed", (gpu) => {
  const made = gpu.descriptorSet([{ descriptorType: UNIFORM }]);
  gpu.vk.vkDestroyDescriptorSetLayout({ descriptorSetLayout: made.setLayout });
  gpu.vk.vkCmdBindDescriptorSets({ layout: made.pipelineLayout, pDescriptorSets: [made.set] });
});
for (const other of [
  STORAGE,
  { descriptorType: UNIFORM, descriptorCount: 2 },
  { descriptorType: UNIFORM, stageFlags: 1 },
])
  breaks(`${BIND}pDescriptorSets-00358`, bind([UNIFORM], [other]));
breaks(`${BIND}firstSet-00360`, bind([UNIFORM], [UNIFORM], { firstSet: 1 }));
breaks(`${BIND}pipelineBindPoint-00361`, { driver: "test", queueFamily: 1 }, bind([UNIFORM], [UNIFORM]));
breaks(`${BIND}dynamicOffsetCount-00359`, bind([UNIFORM], [UNIFORM], { pDynamicOffsets: [0] }));
breaks(`${BIND}dynamicOffsetCount-00359`, bind([UNIFORM_DYNAMIC], [UNIFORM_DYNAMIC]));

const bindNull = bind([UNIFORM], [UNIFORM], { pDescriptorSets: [null] });
breaks(`${BIND}pDescriptorSets-06563`, bindNull);
breaks(`${BIND}graphicsPipelineLibrary-06754`, LIBRARIES, bindNull);
allows("a null set for libraries", { ...LIBRARIES, features: ["graphicsPipelineLibrary"] }, bindNull);

/** Offsets go by the bindings' numbers: a uniform buffer with 512 bytes to spare, then a storage buffer. */
const withOffsets =
  (pDynamicOffsets, range = 256) =>
  (gpu) => {
    const own = setLayout(gpu, [
      { binding: 5, descriptorType: STORAGE_DYNAMIC },
      { binding: 2, descriptorType: UNIFORM_DYNAMIC },
    ]);
    const [dstSet, buffer] = [allocate(gpu, own), gpu.buffer()];
    update(
      gpu,
      { dstSet, dstBinding: 2, descriptorType: UNIFORM_DYNAMIC, pBufferInfo: [{ buffer, offset: 256, range: 256 }] },
      { dstSet, dstBinding: 5, descriptorType: STORAGE_DYNAMIC, pBufferInfo: [{ buffer, range }] },
    );
    gpu.vk.vkCmdBindDescriptorSets({
      layout: gpu.pipelineLayout({ pSetLayouts: [own] }),
      pDescriptorSets: [dstSet],
      pDynamicOffsets,
    });
  };

allows("offsets that reach the buffer's end", withOffsets([512, 768]));
allows("no offset on a whole buffer", withOffsets([512, 0], VK.WHOLE_SIZE));
allows("an offset on an unwritten descriptor", bind([UNIFORM_DYNAMIC], [UNIFORM_DYNAMIC], { pDynamicOffsets: [4096] }));
breaks(`${BIND}pDynamicOffsets-01971`, withOffsets([1, 0]));
breaks(`${BIND}pDynamicOffsets-01972`, withOffsets([0, 1]));
breaks(`${BIND}pDescriptorSets-01979`, withOffsets([768, 0]));
breaks(`${BIND}pDescriptorSets-06715`, withOffsets([0, 256], VK.WHOLE_SIZE));
