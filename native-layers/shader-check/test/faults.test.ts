import { describeWith, testWith, VK } from "@vkstrata/testkit";
import {
  BOUNDS,
  bufferOf,
  ints,
  open,
  prepare,
  PUSHED,
  STAGES,
  STORAGE,
  STORES,
  UNIFORM,
  validateDumps,
} from "./support";

const RESULT = `${PUSHED} layout(binding = 0) buffer Result { int result; };`;
const EIGHT = [10, 11, 12, 13, 14, 15, 16, 17];
const INTEGERS = VK.FORMAT_R32_SINT;

function storageImage(gpu, info = {}) {
  const usage = VK.IMAGE_USAGE_STORAGE_BIT;
  const image = gpu.image({ format: INTEGERS, usage, layout: VK.IMAGE_LAYOUT_GENERAL, ...info });
  return { descriptorType: VK.DESCRIPTOR_TYPE_STORAGE_IMAGE, imageView: gpu.view(image) };
}

function texels(gpu, descriptorType) {
  const usage = VK.BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT | VK.BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT;
  const buffer = bufferOf(gpu, EIGHT, { usage });
  const bufferView = gpu.vk.vkCreateBufferView({ pCreateInfo: { buffer, format: INTEGERS, range: 16 } });
  return { descriptorType, bufferView };
}

// With `i` at 3 the result is 13. At 4 the access is a fault, and gives 0.
const CASES = {
  "a runtime array": {
    binding: (gpu) => ({ descriptorType: STORAGE, buffer: bufferOf(gpu, EIGHT), range: 16 }),
    declaration: "buffer Data { int data[]; }",
    body: "result = data[i];",
    says: `buffer-bounds: the STAGE shader reads element 4 of "data" in "Data" (set 0, binding 1), which has 4`,
  },
  "a uniform block that is bound in part": {
    binding: (gpu) => ({ descriptorType: UNIFORM, buffer: bufferOf(gpu, EIGHT), range: 16 }),
    declaration: "uniform Data { ivec4 data[2]; }",
    body: "result = data[i / 4][i % 4];",
    says: `buffer-bounds: the STAGE shader reads byte 19 of "Data" (set 0, binding 1), to which 16 are bound`,
  },
  "a uniform texel buffer": {
    binding: (gpu) => texels(gpu, VK.DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER),
    declaration: "uniform isamplerBuffer data",
    body: "result = texelFetch(data, i).x;",
    says: `texel-buffer-bounds: the STAGE shader reads texel 4 of "data" (set 0, binding 1), which has 4`,
  },
  "a storage texel buffer": {
    binding: (gpu) => texels(gpu, VK.DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER),
    declaration: "layout(r32i) uniform iimageBuffer data",
    body: "result = imageAtomicAdd(data, i, 0);",
    says: `texel-buffer-bounds: the STAGE shader writes texel 4 of "data" (set 0, binding 1), which has 4`,
  },
  "a storage image": {
    binding: (gpu) => storageImage(gpu, { extent: { width: 8, height: 4 } }),
    declaration: "layout(r32i) coherent uniform iimage2D data",
    body: "imageStore(data, ivec2(7, 3), ivec4(13)); result = imageLoad(data, ivec2(7, i)).x;",
    says: `image-bounds: the STAGE shader reads y = 4 of "data" (set 0, binding 1), whose height is 4`,
  },
  "an array of descriptors": {
    binding: (gpu) => ({ descriptorType: STORAGE, buffer: bufferOf(gpu, EIGHT), descriptorCount: 4 }),
    declaration: "buffer Data { int data[]; } all[4]",
    body: "result = all[i].data[3];",
    says: `descriptor-index: the STAGE shader uses descriptor 4 of "all" (set 0, binding 1), which has 4`,
  },
};

function start(gpu, stage, { binding, declaration, body }) {
  const buffer = bufferOf(gpu, [-1]);
  const set = gpu.descriptorSet([{ descriptorType: STORAGE, buffer }, binding(gpu)]);
  const shader = `${RESULT} layout(binding = 1) ${declaration};\n${STAGES[stage].main(body)}`;
  const run = prepare(gpu, stage, shader, set);
  return (value) => ({ messages: run(value), result: ints(gpu, buffer)[0] });
}

const features = [...STORES, "shaderStorageBufferArrayDynamicIndexing"];

for (const driver of ["lavapipe", "swiftshader"]) {
  describeWith(driver, "khronos")(driver, () => {
    describe.each(Object.keys(STAGES))("a %s shader", (stage) => {
      const { invocation } = STAGES[stage];

      test.each(Object.keys(CASES))("is stopped at the end of %s", (name) => {
        const run = start(open({ driver, features }), stage, CASES[name]);
        expect(run(3)).toEqual({ messages: [], result: 13 });
        const message = `error STRATA-shader-${CASES[name].says.replace("STAGE", stage)}, in ${invocation}`;
        expect(run(4)).toEqual({ messages: [message], result: 0 });
      });
    });

    test.each([
      ["vertex", "gl_Position.w = intBitsToFloat(i);", `"gl_Position"`],
      ["fragment", "color = vec4(0, 0, intBitsToFloat(i), 1);", `component 2 of "color" (location 0)`],
    ])("a %s output must be finite", (stage, body, what) => {
      const gpu = open({ driver });
      const set = gpu.descriptorSet([{ descriptorType: STORAGE, buffer: gpu.buffer() }]);
      const run = prepare(gpu, stage, `${PUSHED} ${STAGES[stage].main(body)}`, set);
      const message = `warning STRATA-shader-output-not-finite: the ${stage} shader writes NaN or infinity to ${what}, in ${STAGES[stage].invocation}`;
      expect([0x7f7fffff, 0x7f800000, 0x7fc00000, 0xff800000].map(run)).toEqual([[], [message], [message], [message]]);
    });

    test("a write past a fixed array leaves the next member alone, as does one before it", () => {
      const gpu = open({ driver });
      const buffer = bufferOf(gpu, [0, 0, 0, 0]);
      const shader = `${PUSHED} layout(binding = 0) buffer Data { int before; int pair[2]; int after; };
        void main() { pair[i] = 7; }`;
      const run = prepare(gpu, "compute", shader, gpu.descriptorSet([{ descriptorType: STORAGE, buffer }]));
      expect([1, 2, -1].map(run)).toEqual([
        [],
        [expect.stringContaining('writes element 2 of "pair"')],
        [expect.stringContaining('writes element -1 of "pair"')],
      ]);
      expect(ints(gpu, buffer)).toEqual([0, 0, 7, 0]);
    });

    test("a fault in a loop is one finding, and the loop goes on", () => {
      const body =
        "int sum = 0; for (int k = 0; k < i; ++k) { if (k == 1) continue; sum += data[k] + 100; } result = sum;";
      const run = start(open({ driver }), "compute", { ...CASES["a runtime array"], body });
      expect(run(7)).toEqual({ messages: [expect.stringContaining("reads element 4 of")], result: 635 });
    });

    test("a fault before a discard or an early return is not lost", () => {
      for (const leave of ["discard", "return"]) {
        const body = `result = data[i]; if (i > 0) ${leave}; result = 5;`;
        const run = start(open({ driver }), "fragment", { ...CASES["a runtime array"], body });
        expect(run(9)).toEqual({ messages: [expect.stringContaining("reads element 9 of")], result: 0 });
      }
    });
  });
}

describeWith("khronos")("on lavapipe", () => {
  test("a layer of an image is checked too", () => {
    const run = start(open(), "compute", {
      binding: (gpu) => storageImage(gpu, { arrayLayers: 3 }),
      declaration: "layout(r32i) uniform iimage2DArray data",
      body: "imageStore(data, ivec3(0, 0, i), ivec4(1));",
    });
    expect([2, 3].map((value) => run(value).messages)).toEqual([[], [expect.stringContaining("writes layer 3 of")]]);
  });

  test.each(["imageStore(data, ivec2(0), i, ivec4(1));", "imageAtomicAdd(data, ivec2(0), i, 1);"])(
    "so is the sample in %s",
    (body) => {
      const run = start(open({ features: ["shaderStorageImageMultisample"] }), "compute", {
        binding: (gpu) => storageImage(gpu, { samples: 4 }),
        declaration: "layout(r32i) uniform iimage2DMS data",
        body,
      });
      const fault = expect.stringMatching(/writes sample 4 of "data" .*, which has 4,/);
      expect([3, 4].map((value) => run(value).messages)).toEqual([[], [fault]]);
    },
  );

  test("with robustBufferAccess an access out of range is valid, and only a warning", () => {
    const run = start(open({ features: ["robustBufferAccess"] }), "compute", CASES["a runtime array"]);
    expect(run(4).messages).toEqual([expect.stringContaining(`warning ${BOUNDS}`)]);
  });

  test("a null descriptor is no fault", () => {
    const gpu = open({ extensions: ["VK_EXT_robustness2"], features: ["nullDescriptor"] });
    const run = start(gpu, "compute", {
      ...CASES["a runtime array"],
      binding: () => ({ descriptorType: STORAGE, buffer: 0n }),
    });
    expect(run(4)).toEqual({ messages: [], result: 0 });
  });

  test.each([
    ["bounds", "STRATA-shader-output-not-finite"],
    ["outputs", BOUNDS],
  ])("with %s off, only the other check is made", (setting, id) => {
    const gpu = open({ settings: { [`shader-check.${setting}`]: false } });
    const body = "result = data[i]; color = vec4(intBitsToFloat(0x7f800000 + i));";
    const run = start(gpu, "fragment", { ...CASES["a runtime array"], body });
    expect(run(4).messages).toEqual([expect.stringContaining(id)]);
  });
});

testWith("swiftshader", "khronos")("an array of textures without a size ends at its variable count", () => {
  const gpu = open({
    driver: "swiftshader",
    features: [
      "runtimeDescriptorArray",
      "descriptorBindingVariableDescriptorCount",
      "shaderSampledImageArrayNonUniformIndexing",
    ],
  });
  const { vk } = gpu;
  const descriptorType = VK.DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
  const stageFlags = VK.SHADER_STAGE_ALL;
  const pBindingFlags = [VK.DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT];
  const setLayout = vk.vkCreateDescriptorSetLayout({
    pCreateInfo: {
      pNext: [{ $type: "VkDescriptorSetLayoutBindingFlagsCreateInfo", pBindingFlags }],
      pBindings: [{ descriptorType, descriptorCount: 8, stageFlags }],
    },
  });
  const pPoolSizes = [{ type: descriptorType, descriptorCount: 8 }];
  const [set] = vk.vkAllocateDescriptorSets({
    pAllocateInfo: {
      pNext: [{ $type: "VkDescriptorSetVariableDescriptorCountAllocateInfo", pDescriptorCounts: [2] }],
      descriptorPool: vk.vkCreateDescriptorPool({ pCreateInfo: { maxSets: 1, pPoolSizes } }),
      pSetLayouts: [setLayout],
    },
  });
  const imageLayout = VK.IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
  const info = { imageLayout, imageView: gpu.view(gpu.image({ layout: imageLayout })), sampler: vk.vkCreateSampler() };
  vk.vkUpdateDescriptorSets({ pDescriptorWrites: [{ dstSet: set, descriptorType, pImageInfo: [info, info] }] });
  const pipelineLayout = gpu.pipelineLayout({
    pSetLayouts: [setLayout],
    pPushConstantRanges: [{ stageFlags, size: 4 }],
  });
  const shader = `#extension GL_EXT_nonuniform_qualifier : require
    ${PUSHED} layout(binding = 0) uniform sampler2D textures[];
    ${STAGES.fragment.main("color = textureLod(textures[nonuniformEXT(i)], vec2(0), 0);")}`;
  expect([1, 2].map(prepare(gpu, "fragment", shader, { set, pipelineLayout }))).toEqual([
    [],
    [expect.stringContaining('uses descriptor 2 of "textures" (set 0, binding 0), which has 2')],
  ]);
});

test("a sparse read of a storage image is checked, which neither software driver can run", () => {
  const gpu = open({ driver: "test", features: ["shaderResourceResidency"] });
  const { pipelineLayout: layout } = gpu.descriptorSet([{ descriptorType: VK.DESCRIPTOR_TYPE_STORAGE_IMAGE }]);
  const shader = `#extension GL_ARB_sparse_texture2 : require
    ${PUSHED} layout(binding = 0, r32i) uniform iimage2D data; shared int sink;
    void main() { ivec4 texel; sink = sparseImageLoadARB(data, ivec2(i), texel); }`;
  gpu.computePipeline({ shader, layout });
  expect(validateDumps(gpu.world)).toBe(1);
  expect(gpu).toHaveReportedNothing();
});
