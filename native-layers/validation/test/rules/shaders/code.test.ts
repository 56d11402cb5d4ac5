import fc from "fast-check";
import { openGpu } from "@vkstrata/testkit";
import { areaWithDifferences } from "../pipelines/khronos-differences";
import { assemble, deviceWith, idsOf, LIBRARIES, minimal, stage, wordsOf } from "../pipelines/support";

const { breaks, allows } = areaWithDifferences(["shaders/code"]);
const ids = idsOf("VkShaderModuleCreateInfo");

const create = (pCreateInfo) => (gpu) => gpu.vk.try.vkCreateShaderModule({ pCreateInfo });
const words =
  (code: () => Uint32Array, info = {}) =>
  (gpu) =>
    create({ pCode: code(), ...info })(gpu);
const assembled = (text: string, version?: string) => words(() => assemble(text, version));
const plain = () => wordsOf("comp");
const DOUBLES = "layout(binding = 0) buffer B { double x; }; void main() { x *= x; }";
const SCALAR = `#extension GL_EXT_scalar_block_layout : require
  layout(binding = 0, scalar) buffer B { vec3 a; vec3 b; }; void main() { a = b; }`;
const extension = (name: string) => minimal().replace("OpMemoryModel", `OpExtension "${name}"\nOpMemoryModel`);

breaks(ids("codeSize-01085"), words(plain, { codeSize: 0 }));
breaks(ids("codeSize-01086"), words(plain, { codeSize: 22 }));
breaks("vkCreateShaderModule-pCreateInfo-06905", words(plain, { pNext: [{ $type: "VkApplicationInfo" }] }));
breaks(
  ids("pCode-01087"),
  words(() => new Uint32Array(8).fill(7)),
);
breaks(ids("pCode-01087"), assembled(minimal().replace("OpReturn", "")));
breaks(
  ids("pCode-01088"),
  words(() => wordsOf("comp", SCALAR)),
);
breaks(ids("pCode-01088"), { apiVersion: "1.1" }, assembled(minimal(), "spv1.5"));
breaks(ids("pCode-01089"), assembled(minimal().replace("OpCapability Shader", "OpCapability Matrix")));
breaks(ids("pCode-01090"), assembled(minimal({ top: "OpCapability Kernel" })));
breaks(
  ids("pCode-01091"),
  words(() => wordsOf("comp", DOUBLES)),
);
breaks(ids("pCode-04146"), assembled(extension("SPV_INTEL_subgroups")));
breaks(ids("pCode-04147"), assembled(extension("SPV_KHR_shader_clock")));

allows(
  "a capability whose feature is on",
  { features: ["shaderFloat64"] },
  words(() => wordsOf("comp", DOUBLES)),
);
allows(
  "the scalar layout with its feature",
  { features: ["scalarBlockLayout"] },
  words(() => wordsOf("comp", SCALAR)),
);
allows("an extension that the version has", assembled(extension("SPV_KHR_storage_buffer_storage_class")));
allows("a capability that a property gives", assembled(minimal({ top: "OpCapability GroupNonUniformVote" }), "spv1.3"));

test("a message says what the code needs, each time that the same code is given", () => {
  const gpu = openGpu({ layers: ["validation"] });
  for (let time = 0; time < 2; time++) {
    create({ pCode: wordsOf("comp", DOUBLES) })(gpu);
    create({ pCode: new Uint32Array(new TextEncoder().encode("#version 450").buffer) })(gpu);
    expect(gpu.takeMessages().map(({ text }) => text)).toEqual([
      expect.stringContaining("Float64 needs the feature shaderFloat64"),
      expect.stringContaining("source text must be compiled first"),
    ]);
  }
});

test("damaged code neither crashes nor hangs the layer", () => {
  const gpu = openGpu({ layers: ["validation"], ...LIBRARIES, ...deviceWith({}) });
  const code = wordsOf(
    "frag",
    `layout(constant_id = 0) const int N = 2;
     struct S { mat3 m; vec2 v[N + 1]; };
     layout(location = 0) in S s;
     layout(location = 0) out vec4 color;
     layout(binding = 0) uniform sampler2D images[N];
     layout(push_constant) uniform P { mat4 m; int i; } p;
     vec4 look(sampler2D image) { return texture(image, s.v[p.i]); }
     void main() { color = p.m * look(images[1]); }`,
  );
  const info = gpu.graphicsPipelineInfo();
  const word = fc.oneof(fc.nat(80), fc.nat(0xffffffff), fc.constantFrom(0xffffffff, 0x3fffff));
  const damages = fc.array(fc.tuple(fc.nat(code.length - 1), word), { minLength: 1, maxLength: 6 });
  for (const damage of fc.sample(damages, { seed: 1, numRuns: 150 })) {
    const damaged = code.slice();
    for (const [at, value] of damage) damaged[at] = value;
    const pStages = [info.pStages[0], stage(gpu, "frag", damaged)];
    gpu.vk.try.vkCreateGraphicsPipelines({ pCreateInfos: [{ ...info, pStages }] });
  }
  const drawn = gpu.takeMessages().map(({ id }) => id);
  expect(drawn).toContain("VUID-VkShaderModuleCreateInfo-pCode-01087");
  expect(drawn).toContain("VUID-VkGraphicsPipelineCreateInfo-layout-00756");
});
