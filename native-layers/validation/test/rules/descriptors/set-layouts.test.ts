import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { AFTER_BIND, COMBINED, INDEXING, INLINE, INLINES, INPUT, PARTIAL, PUSHED, PUSHES } from "./support";
import { SAMPLED, SAMPLER, sampler, setLayout, STORAGE, STORAGE_TEXELS, STORED, UNIFORM } from "./support";
import { UNIFORM_DYNAMIC, UNIFORM_TEXELS, VARIABLE, WHILE_PENDING } from "./support";

const { breaks, allows } = area(["descriptors/set-layouts"]);

const BINDING = "VkDescriptorSetLayoutBinding-";
const LAYOUT = "VkDescriptorSetLayoutCreateInfo-";
const FLAGS = "VkDescriptorSetLayoutBindingFlagsCreateInfo-";
const make =
  (bindings, info = {}) =>
  (gpu) =>
    void setLayout(gpu, bindings, info);
const flagged = (descriptorType, flags) => ({ descriptorType, flags });

allows("anything in an empty binding", make([{ descriptorType: INPUT, descriptorCount: 0, stageFlags: 1 << 30 }]));
allows("gaps and any order", make([7, 0, 3].map((binding) => ({ binding, descriptorType: UNIFORM }))));
breaks(`${LAYOUT}binding-00279`, make([2, 0, 2].map((binding) => ({ binding, descriptorType: UNIFORM }))));
breaks(
  `${BINDING}descriptorCount-00283`,
  { khronosDiffers: "it accepts a bit that is no stage" },
  make([{ descriptorType: UNIFORM, stageFlags: 1 << 30 }]),
);
breaks(`${BINDING}descriptorType-01510`, make([{ descriptorType: INPUT, stageFlags: VK.SHADER_STAGE_VERTEX_BIT }]));
breaks(`${BINDING}descriptorType-00282`, make([{ descriptorType: SAMPLER, pImmutableSamplers: [null] }]));
breaks(
  `${BINDING}pImmutableSamplers-04009`,
  { extensions: ["VK_EXT_custom_border_color"], features: ["customBorderColors"] },
  (gpu) => {
    const pNext = [{ $type: "VkSamplerCustomBorderColorCreateInfoEXT", format: VK.FORMAT_R8G8B8A8_UNORM }];
    const custom = sampler(gpu, { pNext, borderColor: VK.BORDER_COLOR_FLOAT_CUSTOM_EXT });
    setLayout(gpu, [{ descriptorType: COMBINED, pImmutableSamplers: [custom] }]);
  },
);

const block = (descriptorCount, flags = 0) => ({ descriptorType: INLINE, descriptorCount, flags });
allows("the largest inline block", INLINES, make([block(4096)]));
breaks(`${BINDING}descriptorType-04604`, make([block(4)]));
breaks([`${BINDING}descriptorType-02209`, `${BINDING}descriptorType-02210`], INLINES, make([block(4097)]));

const pushing = (bindings) => make(bindings, { flags: PUSHED });
allows("as many pushed descriptors as fit", PUSHES, pushing([{ descriptorType: UNIFORM, descriptorCount: 32 }]));
breaks(`${LAYOUT}flags-00281`, PUSHES, pushing([UNIFORM, { descriptorType: UNIFORM, descriptorCount: 32 }]));
breaks(
  [`${LAYOUT}flags-00280`, `${LAYOUT}flags-02208`],
  { ...PUSHES, ...INLINES },
  pushing([UNIFORM_DYNAMIC, block(4)]),
);
breaks(
  `${FLAGS}flags-03003`,
  { ...INDEXING, ...PUSHES, driver: { test: { preset: "everything" } } },
  pushing([flagged(UNIFORM, WHILE_PENDING)]),
);

allows(
  "all flags, with the variable count on the highest binding",
  INDEXING,
  make([
    { ...flagged(STORAGE, AFTER_BIND | WHILE_PENDING | PARTIAL | VARIABLE), binding: 9 },
    flagged(UNIFORM, AFTER_BIND),
  ]),
);
breaks(`${LAYOUT}flags-03000`, INDEXING, make([flagged(UNIFORM, AFTER_BIND)], { flags: 0 }));
breaks(`${LAYOUT}descriptorType-03001`, INDEXING, make([flagged(UNIFORM, AFTER_BIND), UNIFORM_DYNAMIC]));
breaks(`${FLAGS}None-03011`, make([flagged(INPUT, AFTER_BIND)]));
breaks(`${FLAGS}pBindingFlags-03004`, INDEXING, make([flagged(UNIFORM, VARIABLE), UNIFORM]));
breaks(`${FLAGS}pBindingFlags-03015`, INDEXING, make([flagged(UNIFORM_DYNAMIC, VARIABLE)]));
breaks(
  `${FLAGS}bindingCount-03002`,
  make([UNIFORM], { pNext: [{ $type: "VkDescriptorSetLayoutBindingFlagsCreateInfo", pBindingFlags: [0, 0] }] }),
);
breaks(
  [
    "UniformBufferUpdateAfterBind-03005",
    "SampledImageUpdateAfterBind-03006",
    "StorageImageUpdateAfterBind-03007",
    "StorageBufferUpdateAfterBind-03008",
    "UniformTexelBufferUpdateAfterBind-03009",
    "StorageTexelBufferUpdateAfterBind-03010",
    "InlineUniformBlockUpdateAfterBind-02211",
    "UpdateUnusedWhilePending-03012",
    "PartiallyBound-03013",
    "VariableDescriptorCount-03014",
  ].map((end) => `${FLAGS}descriptorBinding${end}`),
  INLINES,
  make([
    ...[UNIFORM, SAMPLED, STORED, STORAGE, UNIFORM_TEXELS, STORAGE_TEXELS].map((type) => flagged(type, AFTER_BIND)),
    block(4, AFTER_BIND),
    flagged(UNIFORM, WHILE_PENDING | PARTIAL | VARIABLE),
  ]),
);
