import { compileGlsl, VK } from "@vkstrata/testkit";
import { area } from "../area";
import { able, DIRECT_DRAWS, drawAll, DRAWS, idsOf, runAll, runWith, sources } from "./actions";
import {
  COMBINED,
  CONVERSIONS,
  converting,
  differs,
  INPUT,
  NULLS,
  onDevice,
  SAMPLED,
  SAMPLER,
  sampler,
} from "./support";
import { STORAGE, STORAGE_TEXELS, STORED, texelView, UNCHECKED, UNIFORM } from "./support";

const { breaks, allows } = area(["descriptors/draws"], able());

const { IMAGE_LAYOUT_GENERAL: GENERAL, FORMAT_R8G8B8A8_UNORM: RGBA8 } = VK;
const READS_UNIFORM = { declared: "layout(binding = 0) uniform B { vec4 v; };", value: "v" };
const READS_CONSTANT = { declared: "layout(push_constant) uniform P { vec4 unused; vec4 v; };", value: "v" };

breaks(idsOf("None-02697"), (gpu) => {
  runAll(gpu, READS_UNIFORM, gpu.descriptorSet([{ descriptorType: UNIFORM }]).pipelineLayout, () => {});
});
breaks(idsOf("None-02699"), (gpu) => runWith(gpu, READS_UNIFORM, [{ descriptorType: UNIFORM }]));
allows("a written descriptor beside an unwritten one that is not used", (gpu) =>
  runWith(gpu, READS_UNIFORM, [{ descriptorType: UNIFORM, buffer: gpu.buffer() }, { descriptorType: STORAGE }]),
);

const pushing =
  (offset, rangeSize = 32) =>
  (gpu) => {
    const stageFlags = VK.SHADER_STAGE_ALL;
    const [own, layout] = [32, rangeSize].map((size) =>
      gpu.pipelineLayout({ pPushConstantRanges: [{ stageFlags, size }] }),
    );
    const push = () => gpu.vk.vkCmdPushConstants({ layout, stageFlags, offset, pValues: new Uint8Array(16) });
    runAll(gpu, READS_CONSTANT, own, offset === null ? () => {} : push);
  };
allows("only the push constants that are used", pushing(16));
allows("unset push constants with maintenance4", able({ features: ["maintenance4"] }), pushing(null));
breaks(idsOf("maintenance4-06425"), pushing(null));
breaks(idsOf("maintenance4-06425"), differs("any push satisfies it"), pushing(0));
breaks(idsOf("maintenance4-06425"), differs("it does not compare the layouts"), pushing(16, 64));

const viewOf = (gpu, image = {}, view = {}) => gpu.view(gpu.image({ layout: GENERAL, ...image }), view);
const sampling =
  (type, value, { image = {}, view = {}, ...info } = {}) =>
  (gpu) =>
    runWith(gpu, { declared: `layout(binding = 0) uniform ${type} s;`, value: `vec4(${value})` }, [
      {
        descriptorType: COMBINED,
        imageView: viewOf(gpu, image, view),
        imageLayout: GENERAL,
        sampler: sampler(gpu, info),
      },
    ]);
const AT_2D = "textureLod(s, vec2(0), 0)";
const INTEGERS = { format: VK.FORMAT_R8G8B8A8_UINT };
const LINEAR = { magFilter: VK.FILTER_LINEAR, mipmapMode: VK.SAMPLER_MIPMAP_MODE_LINEAR };
const STENCIL = {
  image: { format: VK.FORMAT_D32_SFLOAT_S8_UINT },
  view: { subresourceRange: { aspectMask: VK.IMAGE_ASPECT_STENCIL_BIT } },
};

allows("linear sampling of a plain image", sampling("sampler2D", AT_2D, LINEAR));
allows("stencil as unsigned integers", sampling("usampler2D", AT_2D, STENCIL));
allows(
  "a linear sampler that is only fetched through",
  differs("it takes any sampler to be used"),
  sampling("usampler2D", "texelFetch(s, ivec2(0), 0)", { image: INTEGERS, ...LINEAR }),
);
allows("a null descriptor", able(NULLS), (gpu) =>
  runWith(gpu, { declared: "layout(binding = 0) uniform samplerCube s;", value: "textureLod(s, vec3(1), 0)" }, [
    { descriptorType: COMBINED, imageView: null, sampler: sampler(gpu) },
  ]),
);
breaks(idsOf("viewType-07752"), sampling("sampler2DArray", "textureLod(s, vec3(0), 0)"));
breaks(idsOf("format-07753"), sampling("isampler2D", AT_2D, { image: INTEGERS }));
breaks(idsOf("None-02699"), sampling("sampler2DMS", "texelFetch(s, ivec2(0), 0)"));
breaks(
  [...idsOf("magFilter-04553"), ...idsOf("mipmapMode-04770")],
  sampling("usampler2D", AT_2D, { image: INTEGERS, ...LINEAR }),
);
breaks(idsOf("magFilter-04553"), (gpu) => {
  const declared = "layout(binding = 0) uniform utexture2D t; layout(binding = 1) uniform sampler s;";
  runWith(gpu, { declared, value: "vec4(textureLod(usampler2D(t, s), vec2(0), 0))" }, [
    { descriptorType: SAMPLED, imageView: viewOf(gpu, INTEGERS), imageLayout: GENERAL },
    { descriptorType: SAMPLER, pImmutableSamplers: [sampler(gpu, { minFilter: VK.FILTER_LINEAR })] },
  ]);
});
breaks(idsOf("None-06479"), sampling("sampler2DShadow", "textureLod(s, vec3(0), 0)", { compareEnable: true }));

const clamp = VK.SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
const UNNORMALIZED = { unnormalizedCoordinates: true, addressModeU: clamp, addressModeV: clamp };
allows("an unnormalized sampler at an explicit level", sampling("sampler2D", AT_2D, UNNORMALIZED));
breaks(
  idsOf("None-02702"),
  { khronosDiffers: "it reports nothing for an array view" },
  sampling("sampler2DArray", "textureLod(s, vec3(0), 0)", { image: { arrayLayers: 2 }, ...UNNORMALIZED }),
);
breaks(
  [...idsOf("None-02703"), ...idsOf("None-02704")],
  sampling("sampler2D", "textureProjLodOffset(s, vec3(1), 0, ivec2(1))", UNNORMALIZED),
);

const converted = (value) => (gpu) => {
  const { imageView, sampler: own } = converting(gpu, { layout: GENERAL });
  runWith(gpu, { declared: "layout(binding = 0) uniform sampler2D s;", value }, [
    { descriptorType: COMBINED, imageView, imageLayout: GENERAL, pImmutableSamplers: [own] },
  ]);
};
allows("plain sampling through a conversion", able(CONVERSIONS), converted(AT_2D));
breaks(
  [...idsOf("None-06550"), ...idsOf("ConstOffset-06551")],
  differs(UNCHECKED, able(CONVERSIONS)),
  converted("texelFetchOffset(s, ivec2(0), 0, ivec2(1))"),
);

const storing =
  (declaration, statement, format = RGBA8) =>
  (gpu) => {
    const code = { declared: `layout(binding = 0${declaration} i;`, statement };
    const isBuffer = declaration.includes("Buffer");
    runWith(gpu, code, [
      isBuffer
        ? {
            descriptorType: STORAGE_TEXELS,
            bufferView: texelView(gpu, VK.BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT, format),
          }
        : { descriptorType: STORED, imageView: viewOf(gpu, { format, usage: VK.IMAGE_USAGE_STORAGE_BIT }) },
    ]);
  };
const ATOMIC = [", r32ui) uniform uimage2D", "imageAtomicAdd(i, ivec2(0), 1)"];
allows("atomics on 32-bit integers", storing(...ATOMIC, VK.FORMAT_R32_UINT));
breaks(idsOf("None-02691"), storing(...ATOMIC, VK.FORMAT_R8G8B8A8_UINT));

const PLAIN_STORAGE = {
  optimalTilingFeatures: VK.FORMAT_FEATURE_STORAGE_IMAGE_BIT,
  bufferFeatures: VK.FORMAT_FEATURE_STORAGE_TEXEL_BUFFER_BIT,
};
const FORMATLESS = able(onDevice({ formats: { VK_FORMAT_R8G8_UNORM: PLAIN_STORAGE } }));
for (const [type, at, write, read, components] of [
  ["image2D", "ivec2(0)", "OpTypeImage-07027", "OpTypeImage-07028", "None-04115"],
  ["imageBuffer", "0", "OpTypeImage-07029", "OpTypeImage-07030", "OpImageWrite-04469"],
]) {
  const unformatted = (format) => (gpu) => {
    const shader = gpu.shader.bind(gpu);
    gpu.shader = (stage, glsl) => shader(stage, `#extension GL_EXT_shader_image_load_formatted : require\n${glsl}`);
    storing(`) uniform ${type}`, `imageStore(i, ${at}, imageLoad(i, ${at}))`, format)(gpu);
  };
  breaks([...idsOf(write), ...idsOf(read)], FORMATLESS, unformatted(VK.FORMAT_R8G8_UNORM));

  const narrow = (format) => (gpu) => {
    gpu.shader = (stage, glsl) =>
      gpu.strict.vkCreateShaderModule({ pCreateInfo: { pCode: withScalarWrites(compileGlsl(stage, glsl)) } });
    storing(`) uniform writeonly ${type}`, `imageStore(i, ${at}, vec4(0.25))`, format)(gpu);
  };
  allows(`one component written to a ${type} of one`, narrow(VK.FORMAT_R32_SFLOAT));
  breaks(idsOf(components), narrow(RGBA8));
}

/** GLSL always writes four components, so each OpImageWrite gets the first of its constant vector instead. */
function withScalarWrites(words) {
  const [CONSTANT_COMPOSITE, IMAGE_WRITE] = [44, 99];
  const firstOf = new Map();
  for (let at = 5; at < words.length; at += words[at] >>> 16) {
    if ((words[at] & 0xffff) === CONSTANT_COMPOSITE) firstOf.set(words[at + 2], words[at + 3]);
    if ((words[at] & 0xffff) === IMAGE_WRITE) words[at + 3] = firstOf.get(words[at + 3]);
  }
  return words;
}

const PROTECTION = able(
  onDevice(
    { properties: { protectedNoFault: false } },
    { features: ["protectedMemory", "vertexPipelineStoresAndAtomics"] },
  ),
);
const WRITES_BUFFER = { declared: "layout(binding = 0) buffer B { float f; };", statement: "f = 1" };
const DIRECT = [...DIRECT_DRAWS, "Dispatch", "DispatchBase"];
const protectedBuffer = (gpu) =>
  gpu.buffer({
    flags: VK.BUFFER_CREATE_PROTECTED_BIT,
    memory: VK.MEMORY_PROPERTY_PROTECTED_BIT,
    usage: VK.BUFFER_USAGE_STORAGE_BUFFER_BIT,
  });
const protectedWork =
  (buffer, vertex = undefined) =>
  (gpu) => {
    const commandPool = gpu.vk.vkCreateCommandPool({ pCreateInfo: { flags: VK.COMMAND_POOL_CREATE_PROTECTED_BIT } });
    const [pipeline, image] = [gpu.graphicsPipeline.bind(gpu), gpu.image.bind(gpu)];
    gpu.graphicsPipeline = (options) => pipeline({ ...options, vertex });
    gpu.image = (options) =>
      image({ ...options, flags: VK.IMAGE_CREATE_PROTECTED_BIT, memory: VK.MEMORY_PROPERTY_PROTECTED_BIT });
    const options = { commandBuffer: gpu.newCommandBuffer({ commandPool }), only: DIRECT };
    runWith(gpu, WRITES_BUFFER, [{ descriptorType: STORAGE, buffer: buffer(gpu) }], options);
  };
allows("protected work that writes a protected buffer", PROTECTION, protectedWork(protectedBuffer));
breaks(idsOf("commandBuffer-02707"), PROTECTION, (gpu) =>
  runWith(gpu, WRITES_BUFFER, [{ descriptorType: STORAGE, buffer: protectedBuffer(gpu) }]),
);
breaks(
  idsOf("commandBuffer-02712", DIRECT),
  PROTECTION,
  protectedWork((gpu) => gpu.buffer()),
);
breaks(
  idsOf("commandBuffer-02713", DIRECT_DRAWS),
  differs(UNCHECKED, PROTECTION),
  protectedWork(protectedBuffer, `${WRITES_BUFFER.declared} void main() { f = 1; gl_Position = vec4(0); }`),
);

/** A pass with a colour and an input attachment. `choose` picks the descriptor's view from them and a third. */
const inPass =
  (descriptorType, code, choose, { inputs = [1], colorWriteMask = 0xf } = {}) =>
  (gpu) => {
    const usage =
      VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
      VK.IMAGE_USAGE_INPUT_ATTACHMENT_BIT |
      VK.IMAGE_USAGE_SAMPLED_BIT |
      VK.IMAGE_USAGE_STORAGE_BIT;
    const [color, input, other] = [0, 1, 2].map(() => viewOf(gpu, { usage }));
    const attachment = { loadOp: VK.ATTACHMENT_LOAD_OP_LOAD, initialLayout: GENERAL, finalLayout: GENERAL };
    const passWith = (indices) => {
      const references = (each) => each.map((index) => ({ attachment: index, layout: GENERAL }));
      const pSubpasses = [{ pColorAttachments: references([0]), pInputAttachments: references(indices) }];
      return gpu.renderPass({ attachments: [attachment, attachment], pSubpasses });
    };
    const imageView = choose({ color, input, other });
    const { set, pipelineLayout: layout } = gpu.descriptorSet([
      {
        descriptorType,
        stageFlags: VK.SHADER_STAGE_FRAGMENT_BIT,
        imageView,
        imageLayout: GENERAL,
        sampler: imageView && sampler(gpu),
      },
    ]);
    const pColorBlendState = { pAttachments: [{ colorWriteMask }] };
    const pipeline = gpu.graphicsPipeline({
      fragment: sources(code).fragment,
      layout,
      renderPass: passWith([1]),
      pColorBlendState,
    });
    const [renderPass, buffer] = [passWith(inputs), gpu.buffer()];
    gpu.beginRenderPass({ renderPass, framebuffer: gpu.framebuffer({ renderPass, views: [color, input] }) });
    gpu.vk.vkCmdBindPipeline({ pipeline });
    gpu.vk.vkCmdBindDescriptorSets({ layout, pDescriptorSets: [set] });
    drawAll(gpu, buffer);
  };
const LOADS = {
  declared: "layout(binding = 0, input_attachment_index = 0) uniform subpassInput s;",
  value: "subpassLoad(s)",
};
const SAMPLES = { declared: "layout(binding = 0) uniform sampler2D s;", value: AT_2D };
const STORES = {
  declared: "layout(binding = 0, rgba8) uniform image2D i;",
  statement: "imageStore(i, ivec2(0), vec4(0))",
};

allows(
  "the subpass's input attachment",
  inPass(INPUT, LOADS, ({ input }) => input),
);
allows(
  "sampling an image that could be an attachment",
  inPass(COMBINED, SAMPLES, ({ other }) => other),
);
allows(
  "sampling an attachment that is not written",
  differs("it ignores the write mask"),
  inPass(COMBINED, SAMPLES, ({ color }) => color, { colorWriteMask: 0 }),
);
breaks(
  idsOf("None-07748", DRAWS),
  differs("it reports 02699"),
  inPass(INPUT, LOADS, () => undefined),
);
breaks(
  idsOf("OpTypeImage-07468", DRAWS),
  differs(UNCHECKED),
  inPass(INPUT, LOADS, ({ input }) => input, { inputs: [] }),
);
breaks(
  idsOf("None-07469", DRAWS),
  differs(UNCHECKED),
  inPass(INPUT, LOADS, ({ other }) => other),
);
breaks(
  idsOf("None-06537", DRAWS),
  inPass(STORED, STORES, ({ color }) => color),
);
breaks(
  idsOf("None-06538", DRAWS),
  { khronosDiffers: "it reports nothing for an attachment in the general layout" },
  inPass(COMBINED, SAMPLES, ({ color }) => color),
);
