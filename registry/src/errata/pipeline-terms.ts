// The vocabulary of pipeline errata. Unless noted, the subject of each term is a VkGraphicsPipelineCreateInfo.
import {
  all,
  any,
  chained,
  ELEMENT,
  fact,
  hasBit,
  ifElse,
  isSet,
  named,
  not,
  oneOf,
  some,
  within,
  type Condition,
  type ObjectFact,
} from "./condition";

const LIBRARIES = "VkPipelineLibraryCreateInfoKHR";
const SUBSETS = "VkGraphicsPipelineLibraryCreateInfoEXT";
const WIDE_FLAGS = "VkPipelineCreateFlags2CreateInfo";

/** For any pipeline's create info. The wide flags, where they are chained, replace the `flags` member. */
export function createFlag(flag: string): Condition {
  const narrow = all(not(chained(WIDE_FLAGS)), hasBit("flags", `VK_PIPELINE_CREATE_${flag}`));
  return any(chained(WIDE_FLAGS, hasBit("flags", `VK_PIPELINE_CREATE_2_${flag}`)), narrow);
}

export function dynamic(...states: string[]): Condition {
  const values = states.map((state) => `VK_DYNAMIC_STATE_${state}`);
  return some("pDynamicState", some("pDynamicStates", oneOf(ELEMENT, ...values)));
}

/** For anything that has `pStages`. */
export function hasStage(stage: string): Condition {
  return some("pStages", oneOf("stage", `VK_SHADER_STAGE_${stage}_BIT`));
}

/** For a struct under a graphics pipeline. In vkGetPipelineKeyKHR the pipeline is itself a link of the chain. */
export function inPipeline(term: Condition): Condition {
  const pipeline = "VkGraphicsPipelineCreateInfo";
  return any(within(pipeline, term), within("VkPipelineCreateInfoKHR", chained(pipeline, term)));
}

export const linksLibraries = named("linksLibraries", chained(LIBRARIES, isSet("libraryCount")));

const isWhole = named(
  "isWholePipeline",
  all(not(chained(SUBSETS)), not(createFlag("LIBRARY_BIT_KHR")), not(linksLibraries)),
);

function lists(name: string, subset: string): Condition {
  return named(name, any(isWhole, chained(SUBSETS, hasBit("flags", `VK_GRAPHICS_PIPELINE_LIBRARY_${subset}_BIT_EXT`))));
}

function librariesAgree(name: ObjectFact): Condition {
  return not(chained(LIBRARIES, some("pLibraries", not(fact(name, ELEMENT)))));
}

// A create info lists some of the four subsets of state. The pre-rasterization one can make the others needless.
export const listsPreRasterization = lists("listsPreRasterization", "PRE_RASTERIZATION_SHADERS");
export const listsFragmentShader = lists("listsFragmentShader", "FRAGMENT_SHADER");
export const listsFragmentOutput = lists("listsFragmentOutput", "FRAGMENT_OUTPUT_INTERFACE");

export const rasterizes = named(
  "rasterizes",
  all(
    listsPreRasterization,
    any(dynamic("RASTERIZER_DISCARD_ENABLE"), some("pRasterizationState", not(isSet("rasterizerDiscardEnable")))),
  ),
);

const hasFragments = named(
  "hasFragments",
  ifElse(listsPreRasterization, rasterizes, librariesAgree("libraryAllowsFragments")),
);

export const needsVertexInput = named(
  "needsVertexInput",
  all(
    lists("listsVertexInput", "VERTEX_INPUT_INTERFACE"),
    ifElse(listsPreRasterization, hasStage("VERTEX"), librariesAgree("libraryAllowsVertexInput")),
  ),
);
export const needsFragmentShader = named("needsFragmentShader", all(listsFragmentShader, hasFragments));
export const needsFragmentOutput = named("needsFragmentOutput", all(listsFragmentOutput, hasFragments));

/** Its attachments are described by chained structs, as for dynamic rendering. */
export const needsFormats = named("needsFormats", all(needsFragmentOutput, not(isSet("renderPass"))));
