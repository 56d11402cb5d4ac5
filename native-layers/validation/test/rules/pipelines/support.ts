import { spawnSync } from "node:child_process";
import { compileGlsl, VK } from "@vkstrata/testkit";

export const RGBA = VK.FORMAT_R8G8B8A8_UNORM;
export const DEPTH_STENCIL = VK.FORMAT_D32_SFLOAT_S8_UINT;
export const GARBAGE = 0xdeadn;
export const RENDERING = { features: ["dynamicRendering"] };
export const ALL_STAGES = { features: ["geometryShader", "tessellationShader"] };
export const LIBRARIES = {
  extensions: ["VK_KHR_pipeline_library", "VK_EXT_graphics_pipeline_library"],
  features: ["graphicsPipelineLibrary", "dynamicRendering"],
};

/** For limits and formats that lavapipe does not have. */
export const deviceWith = (device: object) => ({ driver: { test: { preset: "everything", devices: [device] } } });

/** Options may be a function of the Gpu. */
const resolve = (gpu, options) => (typeof options === "function" ? options(gpu) : options);

/** Tries to make a graphics pipeline from each of these. */
export const graphics =
  (...all) =>
  (gpu) => {
    for (const options of all)
      gpu.vk.try.vkCreateGraphicsPipelines({ pCreateInfos: [gpu.graphicsPipelineInfo(resolve(gpu, options))] });
  };

export const compute =
  (...all) =>
  (gpu) => {
    for (const options of all)
      gpu.vk.try.vkCreateComputePipelines({ pCreateInfos: [gpu.computePipelineInfo(resolve(gpu, options))] });
  };

export const GLSL = {
  vert: "void main() { gl_Position = vec4(0); }",
  tesc: "layout(vertices = 3) out; void main() { gl_TessLevelOuter[0] = 1; }",
  tese: "layout(triangles) in; void main() { gl_Position = vec4(0); }",
  geom: "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out; void main() { EmitVertex(); }",
  frag: "layout(location = 0) out vec4 color; void main() { color = vec4(1); }",
  comp: "void main() {}",
};
const KINDS = Object.keys(GLSL);

/** GLSL becomes a module. Words are chained to the stage, so that the stage is checked even if they are invalid. */
export function stage(gpu, kind: string, code: string | Uint32Array = GLSL[kind]) {
  const common = { stage: 1 << KINDS.indexOf(kind), pName: "main" };
  if (typeof code === "string") return { ...common, module: gpu.shader(kind, code) };
  return { ...common, pNext: [{ $type: "VkShaderModuleCreateInfo", pCode: code }] };
}

export const PATCHES = {
  pInputAssemblyState: { topology: VK.PRIMITIVE_TOPOLOGY_PATCH_LIST },
  pTessellationState: { patchControlPoints: 3 },
};

/** A vertex and a fragment shader, and these; `true` for the plain one. With tessellation, it draws patches. */
export const withStages =
  (codes: object, others: object = {}) =>
  (gpu) => ({
    pStages: Object.entries({ vert: true, frag: true, ...codes }).flatMap(([kind, code]) =>
      code === false ? [] : [stage(gpu, kind, code === true ? undefined : code)],
    ),
    ...(("tesc" in codes || "tese" in codes) && PATCHES),
    ...resolve(gpu, others),
  });

export const wordsOf = (kind, glsl: string = GLSL[kind], target?: string) => compileGlsl(kind, glsl, target);

export function assemble(text: string, version = "spv1.0"): Uint32Array {
  const { status, stdout, stderr } = spawnSync("spirv-as", ["--target-env", version, "-o", "-", "-"], { input: text });
  if (status !== 0) throw new Error(`spirv-as failed: ${stderr}`);
  return new Uint32Array(new Uint8Array(stdout).buffer);
}

/** A module whose entry point does nothing, around these parts. */
export const minimal = ({
  top = "",
  model = "GLCompute",
  uses = "",
  modes = "LocalSize 1 1 1",
  rest = "",
  globals = "",
} = {}) => `
  ${top}
  OpCapability Shader
  OpMemoryModel Logical GLSL450
  OpEntryPoint ${model} %main "main" ${uses}
  ${modes
    .split(",")
    .map((mode) => mode && `OpExecutionMode %main ${mode}`)
    .join("\n")}
  ${rest}
  %void = OpTypeVoid
  %function = OpTypeFunction %void
  ${globals}
  %main = OpFunction %void None %function
  %start = OpLabel
  OpReturn
  OpFunctionEnd`;

export const SUBSET = { input: 1, geometry: 2, fragment: 4, output: 8 };

/** Options for a library of these subsets. */
export const library = (flags: number, options: object = {}) => ({
  flags: VK.PIPELINE_CREATE_LIBRARY_BIT_KHR,
  pNext: [{ $type: "VkGraphicsPipelineLibraryCreateInfoEXT", flags }],
  ...options,
});

/** One library for each subset, all from the same options. */
export function libraries(gpu, { vert = GLSL.vert, frag = GLSL.frag, ...options } = {}) {
  const stages = { [SUBSET.geometry]: [stage(gpu, "vert", vert)], [SUBSET.fragment]: [stage(gpu, "frag", frag)] };
  return Object.values(SUBSET).map((subset) =>
    gpu.graphicsPipeline(library(subset, { ...options, pStages: stages[subset] ?? [] })),
  );
}

export const link = (gpu, pLibraries: bigint[], flags = 0) =>
  gpu.vk.try.vkCreateGraphicsPipelines({
    pCreateInfos: [
      { pNext: [{ $type: "VkPipelineLibraryCreateInfoKHR", pLibraries }], flags, layout: gpu.pipelineLayout() },
    ],
  }).pPipelines[0];

/** Of a struct, for a list of ends. */
export const idsOf = (struct: string) => (ends: string) => ends.split(" ").map((end) => `${struct}-${end}`);
