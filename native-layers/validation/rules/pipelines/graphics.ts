// Which stages and which state structs a graphics pipeline must have.
import { chained, enabled, features, has, hasAny, hasOnly, infoOf, isNull, must, on } from "@vkstrata/rules";
import {
  alwaysDiscards,
  CONTROL,
  differInPass,
  differInSubpass,
  EVALUATION,
  FRAGMENT,
  FRAGMENT_OUTPUT,
  FRAGMENT_SHADER,
  GEOMETRY,
  hasStage,
  isDynamic,
  linkedSubsets,
  listedSubsets,
  lists,
  needsFragmentOutputState,
  needsVertexInputState,
  needsViewportState,
  PRE_RASTERIZATION,
  subsetsOfLibrary,
  VERTEX,
  VERTEX_INPUT,
} from "./pipeline-facts";

const BEFORE_FRAGMENTS = VERTEX | CONTROL | EVALUATION | GEOMETRY;

on("VkGraphicsPipelineCreateInfo", ({ pStages, stageCount, layout, pTessellationState }) => {
  if (!lists(PRE_RASTERIZATION | FRAGMENT_SHADER)) return;
  must("layout-06602", layout !== null);
  if (lists(PRE_RASTERIZATION)) must("stageCount-06604", stageCount > 0);
  if (stageCount === 0) return;
  must("pStages-06600", !isNull(pStages));

  let stages = 0;
  for (const { stage } of pStages) {
    must("stage-06897", !has(stages, stage), `${stage} is that of an earlier element too`);
    stages |= stage;
    if (!lists(PRE_RASTERIZATION)) {
      must("pStages-06895", !hasAny(stage, BEFORE_FRAGMENTS), `${stage} needs the pre-rasterization subset of state`);
      continue;
    }
    if (!lists(FRAGMENT_SHADER))
      must("pStages-06894", stage !== FRAGMENT, `${stage} needs the fragment shader subset of state`);
    must("pStages-06896", hasOnly(stage, BEFORE_FRAGMENTS | FRAGMENT), `${stage} is no graphics stage`);
  }
  if (!lists(PRE_RASTERIZATION) || isNull(pStages)) return;
  must("stage-00727", has(stages, VERTEX), `none of the ${stageCount} stages is a vertex shader`);
  if (has(stages, CONTROL)) must("pStages-00729", has(stages, EVALUATION));
  if (has(stages, EVALUATION)) must("pStages-00730", has(stages, CONTROL));
  if (has(stages, CONTROL | EVALUATION) && !isAllDynamic(VK_DYNAMIC_STATE_PATCH_CONTROL_POINTS_EXT))
    must("pStages-00731", pTessellationState !== null);
});

/** Later releases let a struct be null where this extension makes all of it dynamic; one state stands for the rest. */
export const isAllDynamic = (state: number): boolean => enabled("VK_EXT_extended_dynamic_state3") && isDynamic(state);

on("VkGraphicsPipelineCreateInfo", (info) => {
  if (needsVertexInputState()) {
    if (!isDynamic(VK_DYNAMIC_STATE_VERTEX_INPUT_EXT)) must("pStages-02097", info.pVertexInputState !== null);
    if (!isAllDynamic(VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY)) must("pStages-02098", info.pInputAssemblyState !== null);
  }
  if (lists(PRE_RASTERIZATION) && !isDynamic(VK_DYNAMIC_STATE_POLYGON_MODE_EXT))
    must("pRasterizationState-06601", info.pRasterizationState !== null);
  if (needsViewportState() && !isAllDynamic(VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT)) {
    if (isDynamic(VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE))
      must("pViewportState-04892", info.pViewportState !== null);
    else must("rasterizerDiscardEnable-00750", info.pViewportState !== null);
  }
  if (needsFragmentOutputState() && !isDynamic(VK_DYNAMIC_STATE_RASTERIZATION_SAMPLES_EXT))
    must("rasterizerDiscardEnable-00751", info.pMultisampleState !== null);
});

on("VkGraphicsPipelineCreateInfo", (info) => {
  const { flags } = info;
  const libraries = chained(info, "VkPipelineLibraryCreateInfoKHR");
  let subsets = listedSubsets();
  if (libraries !== null) {
    for (const library of libraries.pLibraries) {
      const own = subsetsOfLibrary(library);
      must(
        "pLibraries-06611",
        !hasAny(subsets, own),
        `${library} brings state that the pipeline has already: it has ${own}`,
      );
      subsets |= own;
    }
  }
  if (has(flags, VK_PIPELINE_CREATE_LIBRARY_BIT_KHR)) {
    const message = `${flags} needs the feature graphicsPipelineLibrary`;
    must("graphicsPipelineLibrary-06606", features.graphicsPipelineLibrary, message);
    return;
  }
  const isComplete =
    has(linkedSubsets(), PRE_RASTERIZATION) &&
    (has(linkedSubsets(), VERTEX_INPUT) || !hasStage(VERTEX)) &&
    (has(linkedSubsets(), FRAGMENT_SHADER | FRAGMENT_OUTPUT) || alwaysDiscards());
  must("None-06573", isComplete, `${flags} makes no library, so ${linkedSubsets()} must be a complete set of state`);
});

on("VkGraphicsPipelineCreateInfo", (info) => {
  const linked = chained(info, "VkPipelineLibraryCreateInfoKHR");
  if (linked === null) return;
  for (const [index, library] of linked.pLibraries.entries()) {
    const made = infoOf(library, "VkGraphicsPipelineCreateInfo");
    if (made !== null && has(info.flags, VK_PIPELINE_CREATE_LINK_TIME_OPTIMIZATION_BIT_EXT))
      must("flags-06609", has(made.flags, VK_PIPELINE_CREATE_RETAIN_LINK_TIME_OPTIMIZATION_INFO_BIT_EXT));
    for (let earlier = 0; earlier < index; earlier++) {
      const other = linked.pLibraries[earlier];
      must("pLibraries-06628", !differInPass(library, other), `${library} and ${other} must have compatible passes`);
      must("pLibraries-06623", !differInSubpass(library, other), `${library} and ${other} must have the same subpass`);
    }
  }
});

on("VkPipelineDynamicStateCreateInfo", ({ pDynamicStates }) => {
  for (const [index, state] of pDynamicStates.entries()) {
    for (let earlier = 0; earlier < index; earlier++) must("pDynamicStates-01442", state !== pDynamicStates[earlier]);
  }
});

on("VkGraphicsPipelineCreateInfo", ({ pDynamicState }) => {
  if (pDynamicState === null) return;
  for (const state of pDynamicState.pDynamicStates) {
    const needs = (id: string, own: number, isAllowed: boolean, what: string): void => {
      if (state === own) must(id, isAllowed, `${state} ${what}`);
    };
    const [logicOp, patches] = [
      features.extendedDynamicState2LogicOp,
      features.extendedDynamicState2PatchControlPoints,
    ];
    needs(
      "pDynamicStates-04869",
      VK_DYNAMIC_STATE_LOGIC_OP_EXT,
      logicOp,
      "needs the feature extendedDynamicState2LogicOp",
    );
    needs(
      "pDynamicStates-04870",
      VK_DYNAMIC_STATE_PATCH_CONTROL_POINTS_EXT,
      patches,
      "needs the feature extendedDynamicState2PatchControlPoints",
    );
    if (state === VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT && lists(PRE_RASTERIZATION))
      must(
        "pDynamicStates-04132",
        !isDynamic(VK_DYNAMIC_STATE_VIEWPORT),
        `${state} excludes VK_DYNAMIC_STATE_VIEWPORT`,
      );
    if (state === VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT && lists(PRE_RASTERIZATION))
      must("pDynamicStates-04133", !isDynamic(VK_DYNAMIC_STATE_SCISSOR), `${state} excludes VK_DYNAMIC_STATE_SCISSOR`);
  }
});
