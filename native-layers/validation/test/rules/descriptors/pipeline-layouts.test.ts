import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { AFTER_BIND_LAYOUT, COMBINED, INLINE, INLINES, INPUT, LIBRARIES, onDevice, PUSHED, PUSHES } from "./support";
import { SAMPLED, SAMPLER, setLayout, STORAGE, STORAGE_DYNAMIC, STORAGE_TEXELS, STORED, UNIFORM } from "./support";
import { UNIFORM_DYNAMIC, UNIFORM_TEXELS } from "./support";

const { breaks, allows } = area(["descriptors/pipeline-layouts"]);

const LAYOUT = "VkPipelineLayoutCreateInfo-";
const [VERTEX, FRAGMENT] = [VK.SHADER_STAGE_VERTEX_BIT, VK.SHADER_STAGE_FRAGMENT_BIT];
const pushing =
  (...given) =>
  (gpu) =>
    void gpu.pipelineLayout({ pPushConstantRanges: given.map((range) => ({ stageFlags: VERTEX, size: 4, ...range })) });

allows("ranges that overlap and end at the limit", pushing({ size: 128 }, { stageFlags: FRAGMENT, offset: 124 }));
breaks("VkPushConstantRange-offset-00294", pushing({ offset: 128 }));
breaks(["VkPushConstantRange-offset-00295", "VkPushConstantRange-size-00296"], pushing({ offset: 2, size: 0 }));
breaks(["VkPushConstantRange-size-00297", "VkPushConstantRange-size-00298"], pushing({ offset: 124, size: 6 }));
breaks(`${LAYOUT}pPushConstantRanges-00292`, pushing({}, { offset: 4, stageFlags: VERTEX | FRAGMENT }));

const repeating =
  (count, info = {}) =>
  (gpu) =>
    void gpu.pipelineLayout({ pSetLayouts: Array(count).fill(setLayout(gpu, [UNIFORM], info)) });
const withNull = (gpu) => void gpu.pipelineLayout({ pSetLayouts: [null] });

allows("as many sets as can be bound", repeating(8));
breaks(`${LAYOUT}setLayoutCount-00286`, repeating(9));
breaks(`${LAYOUT}pSetLayouts-00293`, PUSHES, repeating(2, { flags: PUSHED }));
breaks(`${LAYOUT}pSetLayouts-06561`, withNull);
breaks(`${LAYOUT}graphicsPipelineLibrary-06753`, LIBRARIES, withNull);
allows("a null set layout for libraries", { ...LIBRARIES, features: ["graphicsPipelineLibrary"] }, withNull);

// The end of a limit's name, a type that it counts, and its IDs without and with layouts for updates after binding.
const PER_STAGE = [
  ["Samplers", SAMPLER, "descriptorType-03016", "descriptorType-03022"],
  ["UniformBuffers", UNIFORM_DYNAMIC, "descriptorType-03017", "descriptorType-03023"],
  ["StorageBuffers", STORAGE, "descriptorType-03018", "descriptorType-03024"],
  ["SampledImages", UNIFORM_TEXELS, "descriptorType-03019", "descriptorType-03025"],
  ["StorageImages", STORED, "descriptorType-03020", "descriptorType-03026"],
  ["InputAttachments", INPUT, "descriptorType-03021", "descriptorType-03027"],
  ["InlineUniformBlocks", INLINE, "descriptorType-02214", "descriptorType-02215"],
];
const IN_ALL = [
  ["Samplers", COMBINED, "descriptorType-03028", "pSetLayouts-03036"],
  ["UniformBuffers", UNIFORM, "descriptorType-03029", "pSetLayouts-03037"],
  ["UniformBuffersDynamic", UNIFORM_DYNAMIC, "descriptorType-03030", "pSetLayouts-03038"],
  ["StorageBuffers", STORAGE, "descriptorType-03031", "pSetLayouts-03039"],
  ["StorageBuffersDynamic", STORAGE_DYNAMIC, "descriptorType-03032", "pSetLayouts-03040"],
  ["SampledImages", SAMPLED, "descriptorType-03033", "pSetLayouts-03041"],
  ["StorageImages", STORAGE_TEXELS, "descriptorType-03034", "pSetLayouts-03042"],
  ["InputAttachments", INPUT, "descriptorType-03035", "pSetLayouts-03043"],
  ["InlineUniformBlocks", INLINE, "descriptorType-02216", "descriptorType-02217"],
];

/** One set for each of these stages, with one descriptor of the type. */
const seenBy =
  (descriptorType, stages, flags = 0) =>
  (gpu) => {
    const descriptorCount = descriptorType === INLINE ? 4 : 1;
    const layoutFor = (stageFlags) => setLayout(gpu, [{ descriptorType, descriptorCount, stageFlags }], { flags });
    gpu.pipelineLayout({ pSetLayouts: stages.map(layoutFor) });
  };

for (const [scope, rows] of [
  ["maxPerStageDescriptor", PER_STAGE],
  ["maxDescriptorSet", IN_ALL],
]) {
  for (const [name, type, id, afterBindId] of rows) {
    const ordinary = { [`${scope}${name}`]: 1 };
    const afterBind = { [`${scope}UpdateAfterBind${name}`]: 2 };
    const device =
      type === INLINE ? { properties: { ...ordinary, ...afterBind } } : { limits: ordinary, properties: afterBind };
    const options = onDevice(device, INLINES);
    breaks([LAYOUT + id, LAYOUT + afterBindId], options, (gpu) => {
      expect(() => seenBy(type, [FRAGMENT, FRAGMENT])(gpu)).toThrow();
      seenBy(type, [FRAGMENT, FRAGMENT, FRAGMENT], AFTER_BIND_LAYOUT)(gpu);
    });
  }
}

allows(
  "each stage its own share, and more in layouts for updates after binding",
  onDevice({
    limits: { maxPerStageDescriptorSamplers: 1 },
    properties: { maxPerStageDescriptorUpdateAfterBindSamplers: 2 },
  }),
  (gpu) => {
    seenBy(SAMPLER, [VERTEX, FRAGMENT])(gpu);
    seenBy(SAMPLER, [FRAGMENT, FRAGMENT], AFTER_BIND_LAYOUT)(gpu);
  },
);
