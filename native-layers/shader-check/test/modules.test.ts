import { compileGlsl, describeWith, VK } from "@vkstrata/testkit";
import {
  BOUNDS,
  bufferOf,
  COMPUTE,
  dispatch,
  draw,
  heard,
  ints,
  moduleFrom,
  notes,
  open,
  prepare,
  PUSHED,
  STAGES,
  STORAGE,
  validateDumps,
  WRITER,
} from "./support";

const SOURCE = `#version 450
${PUSHED}
layout(binding = 0) buffer Data { int data[]; };
int read(int k) {
  return data[k]; // here
}
void main() {
  int k = 0;
  do {
    switch (k) { case 0: data[0] = 4; break; default: data[1] = read(i) + 1; }
  } while (++k < 2 && data[0] > 0);
}
`;

function runModule(gpu, shader) {
  const buffer = bufferOf(gpu, [0, 0]);
  const run = prepare(gpu, "compute", shader, gpu.descriptorSet([{ descriptorType: STORAGE, buffer }]));
  expect({ messages: run(0), data: ints(gpu, buffer) }).toEqual({ messages: [], data: [4, 5] });
  return run(2);
}

describeWith("khronos")("modules", () => {
  test.each([0, 1, 2, 3, 4, 5, 6])("of SPIR-V 1.%i are checked and counted", (minor) => {
    const gpu = open({ settings: { "shader-check.coverage": true }, features: ["maintenance4"] });
    const shader = moduleFrom(gpu, ["glslangValidator", "-V", "--target-env", `spirv1.${minor}`], "a.comp", SOURCE);
    expect(runModule(gpu, shader)).toEqual([expect.stringContaining("reads element 2 of")]);
  });

  test.each(["-g", "-gVS"])("made with %s give the line and its text", (flag) => {
    const gpu = open({ settings: { "shader-check.coverage": true } });
    const shader = moduleFrom(gpu, ["glslangValidator", "-V", flag], "sum.comp", SOURCE);
    expect(runModule(gpu, shader)).toEqual([expect.stringContaining(', at sum.comp:5: "return data[k]; // here"')]);
  });

  test("that are optimized, with phis and loops of one block, are checked", () => {
    const gpu = open({ settings: { "shader-check.coverage": true } });
    const shader = moduleFrom(gpu, ["glslangValidator", "-V", "-Os"], "a.comp", SOURCE);
    expect(runModule(gpu, shader)).toEqual([expect.stringContaining("reads element 2 of")]);
  });

  test.each([0, VK.PIPELINE_LAYOUT_CREATE_INDEPENDENT_SETS_BIT_EXT])(
    "may be chained to the stage, with layout flags %i",
    (flags) => {
      const extensions = ["VK_KHR_pipeline_library", "VK_EXT_graphics_pipeline_library"];
      const gpu = open({ extensions, features: ["graphicsPipelineLibrary"] });
      const { set, setLayout } = gpu.descriptorSet([{ descriptorType: STORAGE, buffer: bufferOf(gpu, [0]) }]);
      const layout = gpu.pipelineLayout({ flags, pSetLayouts: [setLayout] });
      const pCode = compileGlsl(
        "comp",
        "layout(binding = 0) buffer Data { int data[]; }; void main() { data[1] = 1; }",
      );
      const pipeline = gpu.computePipeline({
        layout,
        stage: { module: 0n, pNext: [{ $type: "VkShaderModuleCreateInfo", pCode }] },
      });
      gpu.vk.vkCmdBindDescriptorSets({ pipelineBindPoint: COMPUTE, layout, pDescriptorSets: [set] });
      dispatch(gpu, pipeline);
      gpu.submitAndWait();
      expect(gpu).toHaveReported(BOUNDS);
    },
  );

  test.each([0, VK.PIPELINE_LAYOUT_CREATE_INDEPENDENT_SETS_BIT_EXT])(
    "in libraries are checked once linked, with layout flags %i",
    (flags) => {
      const extensions = ["VK_KHR_pipeline_library", "VK_EXT_graphics_pipeline_library"];
      const gpu = open({ extensions, features: ["graphicsPipelineLibrary", "fragmentStoresAndAtomics"] });
      const { set, setLayout } = gpu.descriptorSet([{ descriptorType: STORAGE, buffer: bufferOf(gpu, [0]) }]);
      const layout = gpu.pipelineLayout({ flags, pSetLayouts: [setLayout] });
      const fragment = `layout(binding = 0) buffer Data { int data[]; }; ${STAGES.fragment.main("data[1] = 1;")}`;
      const whole = gpu.graphicsPipelineInfo({ layout, fragment });
      const library = (parts, pStages) =>
        gpu.graphicsPipeline({
          layout,
          pStages,
          flags: VK.PIPELINE_CREATE_LIBRARY_BIT_KHR,
          pNext: [{ $type: "VkGraphicsPipelineLibraryCreateInfoEXT", flags: parts }],
        });
      const pLibraries = [
        library(VK.GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT, []),
        library(VK.GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT, [whole.pStages[0]]),
        library(VK.GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT, [whole.pStages[1]]),
        library(VK.GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT, []),
      ];
      const pNext = [{ $type: "VkPipelineLibraryCreateInfoKHR", pLibraries }];
      const [pipeline] = gpu.vk.vkCreateGraphicsPipelines({ pCreateInfos: [{ ...whole, pNext, pStages: [] }] });
      gpu.vk.vkCmdBindDescriptorSets({ layout, pDescriptorSets: [set] });
      draw(gpu, pipeline);
      gpu.submitAndWait();
      expect(heard(gpu)).toEqual([expect.stringContaining("the fragment shader writes element 1 of")]);
    },
  );
});

describeWith("khronos")("what cannot be rewritten runs unchanged, with one note:", () => {
  test("a module with decoration groups", () => {
    const gpu = open();
    const text = `OpCapability Shader
      OpMemoryModel Logical GLSL450
      OpEntryPoint GLCompute %main "main"
      OpExecutionMode %main LocalSize 1 1 1
      OpDecorate %group Binding 0
      OpDecorate %group DescriptorSet 0
      %group = OpDecorationGroup
      OpGroupDecorate %group %data
      OpDecorate %block BufferBlock
      OpMemberDecorate %block 0 Offset 0
      %void = OpTypeVoid
      %function = OpTypeFunction %void
      %int = OpTypeInt 32 1
      %block = OpTypeStruct %int
      %toBlock = OpTypePointer Uniform %block
      %toInt = OpTypePointer Uniform %int
      %data = OpVariable %toBlock Uniform
      %zero = OpConstant %int 0
      %nine = OpConstant %int 9
      %main = OpFunction %void None %function
      %start = OpLabel
      %first = OpAccessChain %toInt %data %zero
      OpStore %first %nine
      OpReturn
      OpFunctionEnd`;
    const shader = moduleFrom(gpu, ["spirv-as", "--target-env", "spv1.0"], "a.spvasm", text);
    const buffer = bufferOf(gpu, [0]);
    const { set, pipelineLayout: layout } = gpu.descriptorSet([{ descriptorType: STORAGE, buffer }]);
    gpu.computePipeline({ shader, layout });
    gpu.vk.vkCmdBindDescriptorSets({ pipelineBindPoint: COMPUTE, layout, pDescriptorSets: [set] });
    dispatch(gpu, gpu.computePipeline({ shader, layout }));
    gpu.submitAndWait();
    expect(ints(gpu, buffer)).toEqual([9]);
    expect(notes(gpu)).toEqual([expect.stringMatching(/^info 1 .*decoration groups/)]);
    expect(validateDumps(gpu.world)).toBe(0);
  });

  test.each([
    ["every set", "no descriptor set", (limits) => [limits.maxBoundDescriptorSets, 1]],
    [
      "all storage buffers but one",
      "two storage buffers",
      (limits) => [1, limits.maxPerStageDescriptorStorageBuffers - 1],
    ],
  ])("a layout that uses %s", (_, reason, sizesOf) => {
    const gpu = open();
    const [sets, descriptorCount] = sizesOf(gpu.limits);
    const { setLayout } = gpu.descriptorSet([{ descriptorType: STORAGE, descriptorCount }]);
    const pPushConstantRanges = [{ stageFlags: VK.SHADER_STAGE_ALL, size: 4 }];
    const layout = gpu.pipelineLayout({ pSetLayouts: Array(sets).fill(setLayout), pPushConstantRanges });
    for (const shader of [WRITER, `${WRITER} `]) gpu.computePipeline({ shader, layout });
    expect(notes(gpu)).toEqual([expect.stringContaining(reason)]);
    expect(validateDumps(gpu.world)).toBe(0);
    expect(gpu).toHaveReportedNothing();
  });

  test("a module that is not valid", () => {
    const gpu = open({ driver: "test", layers: ["shader-check"] });
    const whole = compileGlsl("comp", WRITER);
    for (const pCode of [whole.slice(0, -3), whole.slice(0, 2)]) {
      gpu.computePipeline({ shader: gpu.vk.vkCreateShaderModule({ pCreateInfo: { pCode } }) });
    }
    expect(notes(gpu)).toEqual(Array(2).fill(expect.stringContaining("not valid SPIR-V")));
  });

  test("ray-tracing pipelines, and stages without code", () => {
    const extensions = ["VK_KHR_ray_tracing_pipeline", "VK_EXT_shader_module_identifier"];
    const gpu = open({ driver: { test: { preset: "everything" } }, layers: ["shader-check"], extensions });
    const pNext = [{ $type: "VkPipelineShaderStageModuleIdentifierCreateInfoEXT", pIdentifier: Uint8Array.of(1) }];
    for (let times = 0; times < 2; times++) {
      gpu.vk.vkCreateRayTracingPipelinesKHR({ pCreateInfos: [{ layout: gpu.pipelineLayout() }] });
      gpu.computePipeline({ stage: { module: 0n, pNext } });
    }
    expect(notes(gpu)).toEqual([
      expect.stringMatching(/^info 1 vkCreateRayTracingPipelinesKHR: its shaders run unchecked/),
      expect.stringMatching(/^info 1 .*without its code/),
    ]);
  });

  test("a stage that the device does not let store", () => {
    const driver = { test: { devices: [{ features: { vertexPipelineStoresAndAtomics: false } }] } };
    const gpu = open({ driver, layers: ["shader-check"], features: [] });
    gpu.graphicsPipeline({ fragment: "layout(location = 0) out vec4 color; void main() { color = gl_FragCoord; }" });
    expect(notes(gpu)).toEqual([expect.stringContaining("the device lacks vertexPipelineStoresAndAtomics")]);
    expect(validateDumps(gpu.world)).toBe(1);
  });
});
