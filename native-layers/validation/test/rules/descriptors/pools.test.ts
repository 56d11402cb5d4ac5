import { openGpu, VK } from "@vkstrata/testkit";
import { area } from "../area";
import {
  AFTER_BIND_LAYOUT,
  afterBindPool,
  allocate,
  differs,
  INDEXING,
  INLINE,
  INLINES,
  pool,
  PUSHED,
  PUSHES,
} from "./support";
import { ranges, setLayout, UNIFORM, update, VARIABLE } from "./support";

const { breaks, allows } = area(["descriptors/pools"]);

const create = (maxSets, type, descriptorCount) => (gpu) =>
  void gpu.vk.vkCreateDescriptorPool({ pCreateInfo: { maxSets, pPoolSizes: [{ type, descriptorCount }] } });

breaks("VkDescriptorPoolCreateInfo-maxSets-00301", create(0, UNIFORM, 1));
breaks("VkDescriptorPoolSize-descriptorCount-00302", create(1, UNIFORM, 0));
breaks("VkDescriptorPoolSize-type-02218", INLINES, create(1, INLINE, 6));

const allocateWith =
  (flags, makePool = pool) =>
  (gpu) =>
    void allocate(gpu, setLayout(gpu, [UNIFORM], { flags }), makePool(gpu));

breaks("VkDescriptorSetAllocateInfo-pSetLayouts-00308", PUSHES, allocateWith(PUSHED));
breaks("VkDescriptorSetAllocateInfo-pSetLayouts-03044", allocateWith(AFTER_BIND_LAYOUT));
allows("any layout in a pool for updates after binding", (gpu) => {
  for (const flags of [0, AFTER_BIND_LAYOUT]) allocateWith(flags, afterBindPool)(gpu);
});

const COUNTS = "VkDescriptorSetVariableDescriptorCountAllocateInfo";
const withCounts = (flags, pDescriptorCounts) => (gpu) => {
  const pSetLayouts = [setLayout(gpu, [{ descriptorType: UNIFORM, descriptorCount: 4, flags }])];
  const pNext = [{ $type: COUNTS, pDescriptorCounts }];
  gpu.vk.vkAllocateDescriptorSets({ pAllocateInfo: { pNext, descriptorPool: pool(gpu), pSetLayouts } });
};

allows("the whole of a variable count", INDEXING, withCounts(VARIABLE, [4]));
allows(
  "any count for a layout without a variable one",
  differs("it does not ignore the count", INDEXING),
  withCounts(0, [5]),
);
breaks(`${COUNTS}-descriptorSetCount-03045`, INDEXING, withCounts(VARIABLE, [1, 1]));
breaks(`${COUNTS}-pSetLayouts-03046`, INDEXING, withCounts(VARIABLE, [5]));

const freeFrom = (flags) => (gpu) => {
  const descriptorPool = pool(gpu, flags);
  gpu.vk.vkFreeDescriptorSets({
    descriptorPool,
    pDescriptorSets: [allocate(gpu, setLayout(gpu, [UNIFORM]), descriptorPool), null],
  });
};
allows("freeing a set, and a null one", freeFrom(VK.DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT));
breaks("vkFreeDescriptorSets-descriptorPool-00312", freeFrom(0));

test("a set from before its pool's reset cannot be bound", () => {
  const gpu = openGpu({ layers: ["validation"] });
  const { set, pool: descriptorPool, pipelineLayout: layout } = gpu.descriptorSet([{ descriptorType: UNIFORM }]);
  gpu.vk.vkResetDescriptorPool({ descriptorPool });
  gpu.vk.vkCmdBindDescriptorSets({ layout, pDescriptorSets: [set] });
  expect(gpu.takeMessages()).toMatchObject([
    {
      id: "VUID-vkCmdBindDescriptorSets-pDescriptorSets-parameter",
      text: expect.stringContaining("freed with its VkDescriptorPool by vkResetDescriptorPool"),
    },
  ]);
});

test("memory stays flat while sets are allocated and written, and their pool reset, a million times", () => {
  const gpu = openGpu({ layers: ["validation"], timeoutMs: 300_000 });
  const [descriptorPool, pSetLayouts, pBufferInfo] = [pool(gpu), [setLayout(gpu, [UNIFORM])], ranges(gpu.buffer())];
  const heapAfter = (rounds) => {
    gpu.app.repeat(rounds, () => {
      const [dstSet] = gpu.vk.vkAllocateDescriptorSets({ pAllocateInfo: { descriptorPool, pSetLayouts } });
      update(gpu, { dstSet, descriptorType: UNIFORM, pBufferInfo });
      gpu.vk.vkResetDescriptorPool({ descriptorPool });
    });
    return gpu.app.native.memoryUse().heapBytes;
  };
  const warm = heapAfter(1000);
  expect(heapAfter(1_000_000) - warm).toBeLessThan(64 * 1024);
  expect(gpu).toHaveReportedNothing();
}, 300_000);
