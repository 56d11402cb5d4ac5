import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import {
  AFTER_BIND,
  afterBindPool,
  allocate,
  COMBINED,
  differs,
  INDEXING,
  INLINE,
  INLINES,
  inlineSet,
  pool,
} from "./support";
import {
  ranges,
  SAMPLER,
  sampler,
  setLayout,
  STORAGE,
  submitAndHold,
  UNIFORM,
  update,
  VARIABLE,
  WHILE_PENDING,
} from "./support";

const { breaks, allows } = area(["descriptors/writes"]);

const WRITE = "VkWriteDescriptorSet-";
const GARBAGE = 0xdeadbeefn;
const uniforms = (descriptorCount, members = {}) => ({ descriptorType: UNIFORM, descriptorCount, ...members });
const write =
  (bindings, count, members = {}, variableCount = undefined) =>
  (gpu) => {
    const dstSet = allocate(gpu, setLayout(gpu, bindings), pool(gpu), variableCount);
    update(gpu, { dstSet, descriptorType: UNIFORM, pBufferInfo: ranges(gpu.buffer(), count), ...members });
  };

allows(
  "garbage in the arrays that a write does not use",
  write([UNIFORM], 1, { pImageInfo: GARBAGE, pTexelBufferView: GARBAGE }),
);
allows(
  "a write that runs on into later bindings",
  write([uniforms(2), uniforms(1), uniforms(2), STORAGE], 4, { dstArrayElement: 1 }),
);
allows(
  "a write that skips an empty binding of another type",
  write([UNIFORM, { descriptorType: STORAGE, descriptorCount: 0 }, UNIFORM], 2),
);
breaks(`${WRITE}dstSet-00320`, differs("it reports a required parameter"), write([UNIFORM], 1, { dstSet: null }));
breaks(`${WRITE}dstBinding-00315`, write([UNIFORM], 1, { dstBinding: 1 }));
breaks(`${WRITE}dstBinding-00316`, write([uniforms(0), UNIFORM], 1));
breaks(`${WRITE}descriptorType-00319`, write([STORAGE], 1));
breaks(`${WRITE}dstArrayElement-00321`, write([uniforms(2), UNIFORM], 3, { dstArrayElement: 1 }));
breaks(`${WRITE}descriptorCount-00317`, write([UNIFORM, STORAGE], 2));
breaks(`${WRITE}descriptorCount-00317`, write([UNIFORM, uniforms(1, { stageFlags: VK.SHADER_STAGE_VERTEX_BIT })], 2));

const VARYING = [uniforms(8, { flags: VARIABLE })];
allows("a write up to a variable count", INDEXING, write(VARYING, 3, {}, 3));
breaks(`${WRITE}dstArrayElement-00321`, INDEXING, write(VARYING, 4, {}, 3));

breaks(`${WRITE}descriptorCount-00318`, (gpu) => {
  const pImmutableSamplers = [sampler(gpu)];
  const dstSet = allocate(gpu, setLayout(gpu, [COMBINED, { descriptorType: COMBINED, pImmutableSamplers }]));
  const image = { sampler: sampler(gpu), imageView: gpu.view(), imageLayout: VK.IMAGE_LAYOUT_GENERAL };
  update(gpu, { dstSet, descriptorType: COMBINED, pImageInfo: [image, image] });
});
breaks(`${WRITE}descriptorType-02752`, (gpu) => {
  const dstSet = allocate(gpu, setLayout(gpu, [{ descriptorType: SAMPLER, pImmutableSamplers: [sampler(gpu)] }]));
  update(gpu, { dstSet, descriptorType: SAMPLER, pImageInfo: [{ sampler: sampler(gpu) }] });
});

const writeInline =
  (dstArrayElement, descriptorCount, bytes = descriptorCount) =>
  (gpu) => {
    const pNext = [{ $type: "VkWriteDescriptorSetInlineUniformBlock", pData: new Uint8Array(bytes) }];
    update(gpu, { pNext, dstSet: inlineSet(gpu), descriptorType: INLINE, dstArrayElement, descriptorCount });
  };
allows("the end of an inline block", INLINES, writeInline(8, 8));
breaks(`${WRITE}dstArrayElement-00321`, INLINES, writeInline(12, 8));
breaks(`${WRITE}descriptorType-02221`, INLINES, writeInline(0, 8, 4));
breaks(
  [
    `${WRITE}descriptorType-02219`,
    `${WRITE}descriptorType-02220`,
    "VkWriteDescriptorSetInlineUniformBlock-dataSize-02222",
  ],
  INLINES,
  writeInline(2, 6),
);

const whilePending = (flags, change) => (gpu) => {
  const layout = setLayout(gpu, [uniforms(2, { flags })]);
  const dstSet = allocate(gpu, layout, afterBindPool(gpu));
  const rewrite = () => update(gpu, { dstSet, descriptorType: UNIFORM, pBufferInfo: ranges(gpu.buffer()) });
  const copy = () =>
    gpu.vk.vkUpdateDescriptorSets({
      pDescriptorCopies: [{ srcSet: dstSet, dstSet, dstArrayElement: 1, descriptorCount: 1 }],
    });
  rewrite();
  gpu.vk.vkCmdBindDescriptorSets({ layout: gpu.pipelineLayout({ pSetLayouts: [layout] }), pDescriptorSets: [dstSet] });
  const finish = submitAndHold(gpu);
  ({ rewrite, copy })[change]?.();
  finish();
  rewrite();
};
const WAITS = { features: ["timelineSemaphore"] };
const INDEXING_WAITS = { ...INDEXING, features: [...INDEXING.features, ...WAITS.features] };

allows("an update once the work is done", WAITS, whilePending(0, "nothing"));
allows("an update after binding, while pending", INDEXING_WAITS, whilePending(AFTER_BIND, "rewrite"));
allows("a copy to an unused descriptor, while pending", INDEXING_WAITS, whilePending(WHILE_PENDING, "copy"));
for (const change of ["rewrite", "copy"])
  breaks(
    "vkUpdateDescriptorSets-None-03047",
    { ...WAITS, khronosDiffers: "it reports nothing for a set that is only bound" },
    whilePending(0, change),
  );
