// A pipeline's shaders against one another, against its primitives, and against its layout.
import { features, limits, must, on, oneOf, type u64 } from "@vkstrata/rules";
import {
  BUILT_IN,
  hasMode,
  knowsCodeOf,
  MODE,
  neverWritesBuiltIn,
  outputVerticesOf,
  readsBuiltIn,
  writesBuiltIn,
} from "../shaders/stage-facts";
import {
  alwaysDiscards,
  CONTROL,
  EVALUATION,
  FRAGMENT,
  FRAGMENT_SHADER,
  GEOMETRY,
  hasStage,
  hasStaticTopology,
  linkedTopology,
  lists,
  needsFragmentOutputState,
  PRE_RASTERIZATION,
  targetColorCount,
  VERTEX,
} from "./pipeline-facts";

// These four explain themselves.
/** By the stage before it. */
declare function inputsAreProduced(stage: VkShaderStageFlagBits): boolean;
declare function attributesFeedShader(): boolean;
declare function resourcesFitLayout(layout: VkPipelineLayout, stage: VkShaderStageFlagBits): boolean;
declare function pushConstantsFitLayout(layout: VkPipelineLayout, stage: VkShaderStageFlagBits): boolean;
declare function resourcesOfStage(layout: VkPipelineLayout, stage: VkShaderStageFlagBits): u64;
/** The specification calls the values undefined, and not the pipeline invalid. */
declare function warnOfMistypedOutputs(): void;

on("VkComputePipelineCreateInfo", ({ layout, stage: { stage } }) => {
  must("layout-00703", resourcesFitLayout(layout, stage), `${layout} does not fit the shader: `);
  must("layout-00703", pushConstantsFitLayout(layout, stage), `${layout} does not fit the shader: `);
  must("layout-01687", resourcesOfStage(layout, stage) <= BigInt(limits.maxPerStageResources));
});

on("VkGraphicsPipelineCreateInfo", ({ layout, pStages }) => {
  if (!lists(PRE_RASTERIZATION | FRAGMENT_SHADER) || layout === null) return;
  for (const { stage } of pStages) {
    must("layout-00756", resourcesFitLayout(layout, stage), `${layout} does not fit ${stage}: `);
    must("layout-00756", pushConstantsFitLayout(layout, stage), `${layout} does not fit ${stage}: `);
    const colors = stage === FRAGMENT && needsFragmentOutputState() ? targetColorCount() : 0;
    must(
      "layout-01688",
      resourcesOfStage(layout, stage) + BigInt(colors) <= BigInt(limits.maxPerStageResources),
      `${resourcesOfStage(layout, stage)} and the stage's colour attachments must be at most ${limits.maxPerStageResources}`,
    );
  }
});

on("VkGraphicsPipelineCreateInfo", () => {
  const unlinked = "the shaders do not link: ";
  for (const stage of [CONTROL, EVALUATION, GEOMETRY]) must("pStages-00742", inputsAreProduced(stage), unlinked);
  must("None-04889", inputsAreProduced(FRAGMENT), unlinked);
  must("STRATA-pipelines-vertex-input", attributesFeedShader(), "pVertexInputState does not fit the vertex shader: ");
  warnOfMistypedOutputs();
  if (readsBuiltIn(FRAGMENT, BUILT_IN.PrimitiveId)) {
    const message = "the fragment shader reads PrimitiveId, so the geometry shader must write it";
    must("pStages-00740", !neverWritesBuiltIn(GEOMETRY, BUILT_IN.PrimitiveId), message);
  }
});

const tessellates = (mode: number): boolean => hasMode(CONTROL, mode) || hasMode(EVALUATION, mode);
const SUBDIVISIONS = [MODE.Triangles, MODE.Quads, MODE.Isolines];

on("VkGraphicsPipelineCreateInfo", () => {
  if (!lists(PRE_RASTERIZATION) || !knowsCodeOf(CONTROL) || !knowsCodeOf(EVALUATION)) return;
  let subdivisions = 0;
  for (const mode of SUBDIVISIONS) subdivisions += Number(tessellates(mode));
  must("pStages-00732", subdivisions > 0, "neither tessellation shader says Triangles, Quads or Isolines");
  must("pStages-00733", subdivisions < 2, "the tessellation shaders differ in Triangles, Quads or Isolines");
  must("pStages-00734", tessellates(MODE.OutputVertices), "neither tessellation shader gives the output patch size");
  if (hasMode(CONTROL, MODE.OutputVertices) && hasMode(EVALUATION, MODE.OutputVertices))
    must("pStages-00735", outputVerticesOf(CONTROL) === outputVerticesOf(EVALUATION));

  if (!knowsCodeOf(GEOMETRY) || subdivisions !== 1) return;
  const flat = tessellates(MODE.Isolines) ? MODE.InputLines : MODE.Triangles;
  must(
    "pStages-00739",
    hasMode(GEOMETRY, tessellates(MODE.PointMode) ? MODE.InputPoints : flat),
    "the geometry shader must take the kind of primitive that tessellation makes",
  );
});

function inputModeFor(topology: number): number {
  if (topology === VK_PRIMITIVE_TOPOLOGY_POINT_LIST) return MODE.InputPoints;
  if (topology <= VK_PRIMITIVE_TOPOLOGY_LINE_STRIP) return MODE.InputLines;
  if (topology <= VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN) return MODE.Triangles;
  if (oneOf(topology, VK_PRIMITIVE_TOPOLOGY_LINE_LIST_WITH_ADJACENCY, VK_PRIMITIVE_TOPOLOGY_LINE_STRIP_WITH_ADJACENCY))
    return MODE.InputLinesAdjacency;
  return MODE.InputTrianglesAdjacency;
}

on("VkGraphicsPipelineCreateInfo", () => {
  if (!hasStaticTopology() || !hasStage(VERTEX)) return;
  const topology = linkedTopology();
  const isPatches = topology === VK_PRIMITIVE_TOPOLOGY_PATCH_LIST;
  if (hasStage(CONTROL) || hasStage(EVALUATION)) {
    must("pStages-00736", isPatches, `with tessellation shaders, ${topology} must be VK_PRIMITIVE_TOPOLOGY_PATCH_LIST`);
  } else if (isPatches) {
    must("topology-00737", false, `${topology} needs tessellation shaders`);
  } else if (knowsCodeOf(GEOMETRY)) {
    must("pStages-00738", hasMode(GEOMETRY, inputModeFor(topology)), `the geometry shader does not take ${topology}`);
  } else if (!hasStage(GEOMETRY) && topology === VK_PRIMITIVE_TOPOLOGY_POINT_LIST && !alwaysDiscards()) {
    const message = `for ${topology} the vertex shader must write PointSize`;
    must("Vertex-07722", !neverWritesBuiltIn(VERTEX, BUILT_IN.PointSize), message);
  }
});

function checkPointSize(stage: number, name: string, writtenId: string, unwrittenId: string): void {
  const subject = `the ${name} shader makes points, so`;
  if (!features.shaderTessellationAndGeometryPointSize) {
    const message = `${subject} it must not write PointSize without the feature shaderTessellationAndGeometryPointSize`;
    must(unwrittenId, !writesBuiltIn(stage, BUILT_IN.PointSize), message);
  } else if (!alwaysDiscards()) {
    must(writtenId, !neverWritesBuiltIn(stage, BUILT_IN.PointSize), `${subject} it must write PointSize`);
  }
}

on("VkGraphicsPipelineCreateInfo", () => {
  if (!lists(PRE_RASTERIZATION)) return;
  if (hasMode(GEOMETRY, MODE.OutputPoints)) checkPointSize(GEOMETRY, "geometry", "Geometry-07725", "Geometry-07726");
  if (!hasStage(GEOMETRY) && tessellates(MODE.PointMode))
    checkPointSize(EVALUATION, "evaluation", "TessellationEvaluation-07723", "TessellationEvaluation-07724");
});
