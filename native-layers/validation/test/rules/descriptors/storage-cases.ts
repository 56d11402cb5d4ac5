// A shader's storage images and texel buffers against their formats.
import { compileGlsl, VK } from "@vkstrata/testkit";
import { able, idsOf, runWith } from "./actions";
import { differs, onDevice, STORAGE_TEXELS, STORED, texelView, viewOf } from "./support";

const RGBA8 = VK.FORMAT_R8G8B8A8_UNORM;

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

export function declareStorageCases({ breaks, allows }) {
  const ATOMIC = [", r32ui) uniform uimage2D", "imageAtomicAdd(i, ivec2(0), 1)"];
  allows("atomics on 32-bit integers", storing(...ATOMIC, VK.FORMAT_R32_UINT));
  breaks(idsOf("None-02691"), storing(...ATOMIC, VK.FORMAT_R8G8B8A8_UINT));
  const ATOMIC_TEXELS = [", r32ui) uniform uimageBuffer", "imageAtomicAdd(i, 0, 1)"];
  allows("atomics on a texel buffer of 32-bit integers", storing(...ATOMIC_TEXELS, VK.FORMAT_R32_UINT));
  breaks(
    "STRATA-descriptors-texel-atomics",
    differs("it reports this under an ID that the specification lacks"),
    storing(...ATOMIC_TEXELS, VK.FORMAT_R8G8B8A8_UINT),
  );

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
}
