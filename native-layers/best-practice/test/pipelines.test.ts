import { compileGlsl, VK } from "@vkstrata/testkit";
import { check, createPass, open, PASSES, repeat, said, withKhronos } from "./support";

const KINDS = ["Graphics", "Compute"];

check("no-pipeline-cache", { code: 16, on: "DEVICE", ways: KINDS }, (gpu, slow, kind) => {
  const info = kind === "Compute" ? gpu.computePipelineInfo() : gpu.graphicsPipelineInfo();
  const pipelineCache = slow ? null : gpu.vk.vkCreatePipelineCache();
  gpu.vk[`vkCreate${kind}Pipelines`]({ pipelineCache, pCreateInfos: [info, info] });
  return gpu.device;
});

const bindings = (slow, more = {}) =>
  repeat(3, (binding) => ({ binding, stride: 4, inputRate: Number(binding < (slow ? 2 : 1)), ...more }));

check("too-many-instanced-vertex-buffers", { code: 14, on: "PIPELINE" }, (gpu, slow) => {
  const last = gpu.graphicsPipelineInfo({ pVertexInputState: { pVertexBindingDescriptions: bindings(slow) } });
  return gpu.vk.vkCreateGraphicsPipelines({ pCreateInfos: [gpu.graphicsPipelineInfo(), last] })[1];
});

const dynamicInput = { extensions: ["VK_EXT_vertex_input_dynamic_state"], features: ["vertexInputDynamicState"] };
check("too-many-instanced-vertex-buffers", { code: 14, ways: ["dynamic"], ...dynamicInput }, (gpu, slow) => {
  gpu.vk.vkCmdSetVertexInputEXT({ pVertexBindingDescriptions: bindings(slow, { divisor: 1 }) });
});

function blended(gpu, way, { format = VK.FORMAT_R16G16B16A16_SFLOAT, samples = 4, shading = false, ...blend }) {
  return gpu.graphicsPipeline({
    ...(way === "dynamic rendering"
      ? { rendering: [format] }
      : { renderPass: createPass(gpu, way, [{ format, samples }]) }),
    pMultisampleState: { rasterizationSamples: samples, sampleShadingEnable: shading },
    pColorBlendState: { pAttachments: [{ blendEnable: true, colorWriteMask: 15, ...blend }] },
  });
}

const blending = { code: 25, on: "PIPELINE", ways: PASSES, features: ["sampleRateShading"] };
check("not-full-throughput-blending", blending, (gpu, slow, way) => {
  if (slow) return blended(gpu, way, {});
  const escapes = [
    { format: VK.FORMAT_R8G8B8A8_UNORM },
    { samples: 1 },
    { shading: true },
    { colorWriteMask: 0 },
    { blendEnable: false },
  ];
  return escapes.map((escape) => blended(gpu, way, escape));
});

check("geometry-shader", { on: "PIPELINE", features: ["geometryShader"] }, (gpu, slow) => {
  const info = gpu.graphicsPipelineInfo();
  const module = gpu.shader("geom", "layout(triangles) in; layout(points, max_vertices = 1) out; void main() {}");
  const more = slow ? [{ stage: VK.SHADER_STAGE_GEOMETRY_BIT, module, pName: "main" }] : [];
  return gpu.graphicsPipeline({ pStages: [...info.pStages, ...more] });
});

const SIZES = ["literal", "specialized", "specialized with LocalSizeId"];

function compute(gpu, way, [x, y], code = "void main() {}", descriptorType = VK.DESCRIPTOR_TYPE_STORAGE_IMAGE) {
  const size =
    way === "literal" ? `local_size_x = ${x}, local_size_y = ${y}` : "local_size_x_id = 0, local_size_y_id = 1";
  const pMapEntries = [0, 1].map((constantID) => ({ constantID, offset: 4 * constantID, size: 4 }));
  return gpu.computePipeline({
    shader: gpu.shader("comp", `layout(${size}) in; ${code}`, way.endsWith("Id") ? "vulkan1.3" : undefined),
    layout: gpu.descriptorSet([{ descriptorType }]).pipelineLayout,
    stage: { pSpecializationInfo: { pMapEntries, pData: new Uint32Array([x, y]) } },
  });
}

const sized = { on: "PIPELINE", ways: SIZES, features: ["maintenance4"] };
check("compute-no-thread-group-alignment", { code: 18, ...sized, times: 2 }, (gpu, slow, way) => {
  compute(gpu, way, slow ? [1, 1] : [4, 1]);
  compute(gpu, way, slow ? [4, 6] : [4, 8]);
});

const threes = { "best-practice.thread_group_size": 3 };
check("compute-no-thread-group-alignment", { ways: ["in threes"], settings: threes }, (gpu, slow) =>
  compute(gpu, "literal", slow ? [4, 1] : [6, 1]),
);

check("compute-large-work-group", { code: 19, ...sized }, (gpu, slow, way) =>
  compute(gpu, way, slow ? [13, 5] : [8, 8]),
);

const storing = (dimension, place) =>
  `layout(binding = 0, rgba8) uniform writeonly image${dimension} picture; void main() { imageStore(picture, ${place}, vec4(1)); }`;

check("compute-poor-spatial-locality", { code: 20, ...sized }, (gpu, slow, way) => {
  compute(gpu, way, [64, 1], storing("1D", "0"));
  compute(gpu, way, [64, 1], "layout(binding = 0, rgba8) uniform image2D unused; void main() {}");
  return compute(gpu, way, slow ? [1, 64] : [8, 8], storing("2D", "ivec2(0)"));
});

const UNIFORMS = `
  struct Plain { vec4 a; vec2 b; };
  struct Listed { vec4 a[2]; };
  layout(binding = 0) uniform Block { mat4 matrix; vec4 unused; vec4 list[4]; Plain plain; Listed listed; Plain plains[2]; };
  layout(push_constant) uniform Pushed { vec4 pushed; };`;

function reading(gpu, expression) {
  const { pipelineLayout: layout } = gpu.descriptorSet([{ descriptorType: VK.DESCRIPTOR_TYPE_UNIFORM_BUFFER }]);
  const vertex = gpu.shader("vert", `${UNIFORMS} void main() { gl_Position = ${expression}; }`);
  gpu.graphicsPipeline({ vertex, layout });
  return vertex;
}

check("potential-push-constant", { code: 21, on: "SHADER_MODULE", times: 2 }, (gpu, slow) => {
  reading(gpu, "list[0] + listed.a[1] + plains[gl_VertexIndex].a");
  return reading(gpu, slow ? "matrix[0]" : "matrix[0] + pushed");
});

withKhronos("each member that could be pushed is reported, and then their total", () => {
  const gpu = open();
  reading(gpu, "matrix * plain.a + list[1]");
  const sizes = said(gpu, "potential-push-constant").map(({ text }) => /(\d+) bytes/.exec(text)[1]);
  expect(sizes).toEqual(["64", "24", "88"]);
});

test("code in the chain of a stage is read, and code that cannot be read draws a warning with code 0", () => {
  const gpu = open({ driver: "test", layers: ["best-practice"] });
  const create = (pCode) =>
    gpu.computePipeline({ stage: { module: null, pNext: [{ $type: "VkShaderModuleCreateInfo", pCode }] } });
  const good = compileGlsl("comp", "layout(local_size_x = 128) in; void main() {}");
  create(good);
  expect(said(gpu, "compute-large-work-group")).toHaveLength(1);
  const pipeline = create(good.map((word) => ~word));
  expect(said(gpu, "shader-not-analysed")).toMatchObject([
    { code: 0, severity: "warning", objects: [{ handle: pipeline }] },
  ]);
});
