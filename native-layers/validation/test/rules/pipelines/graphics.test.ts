import { VK } from "@vkstrata/testkit";
import { areaWithDifferences } from "./khronos-differences";
import {
  ALL_STAGES,
  GARBAGE,
  graphics,
  idsOf,
  libraries,
  LIBRARIES,
  library,
  link,
  stage,
  SUBSET,
  withStages,
} from "./support";

const { breaks, allows } = areaWithDifferences(["pipelines/graphics"]);
const ids = idsOf("VkGraphicsPipelineCreateInfo");
const dynamic = (...names: string[]) => ({ dynamicStates: names.map((name) => VK[`DYNAMIC_STATE_${name}`]) });

breaks(ids("layout-06602"), graphics({ layout: null }));
breaks(ids("stageCount-06604"), graphics({ stageCount: 0 }));
breaks(ids("pStages-06600"), (gpu) =>
  gpu.vk.try.vkCreateGraphicsPipelines({
    pCreateInfos: [{ ...gpu.graphicsPipelineInfo(), pStages: null, stageCount: 1 }],
  }),
);
breaks(
  ids("stage-06897"),
  graphics((gpu) => ({ pStages: [stage(gpu, "vert"), stage(gpu, "vert")] })),
);
breaks(ids("pStages-06896"), graphics(withStages({ comp: true })));
breaks(ids("stage-00727"), graphics(withStages({ vert: false })));
breaks(ids("pStages-00729"), ALL_STAGES, graphics(withStages({ tesc: true })));
breaks(ids("pStages-00730"), ALL_STAGES, graphics(withStages({ tese: true })));
breaks(
  ids("pStages-00731"),
  ALL_STAGES,
  graphics(withStages({ tesc: true, tese: true }, { pTessellationState: null })),
);
allows("all five stages", ALL_STAGES, graphics(withStages({ tesc: true, tese: true, geom: true })));

for (const [id, member] of [
  ["pStages-02097", "pVertexInputState"],
  ["pStages-02098", "pInputAssemblyState"],
  ["pRasterizationState-06601", "pRasterizationState"],
  ["rasterizerDiscardEnable-00750", "pViewportState"],
  ["rasterizerDiscardEnable-00751", "pMultisampleState"],
])
  breaks(ids(id), graphics({ [member]: null }));

const DISCARDS = { pRasterizationState: { rasterizerDiscardEnable: true } };
breaks(
  ids("pViewportState-04892"),
  graphics({ ...DISCARDS, ...dynamic("RASTERIZER_DISCARD_ENABLE"), pViewportState: null }),
);
allows(
  "garbage in all the state that discarding makes needless",
  { khronosDiffers: "it reads the garbage, and crashes" },
  graphics({
    ...DISCARDS,
    fragment: null,
    pTessellationState: GARBAGE,
    pViewportState: GARBAGE,
    pMultisampleState: GARBAGE,
    pDepthStencilState: GARBAGE,
    pColorBlendState: GARBAGE,
  }),
);

breaks("VkPipelineDynamicStateCreateInfo-pDynamicStates-01442", graphics(dynamic("SCISSOR", "VIEWPORT", "SCISSOR")));
breaks(
  ids("pDynamicStates-04869 pDynamicStates-04870"),
  { extensions: ["VK_EXT_extended_dynamic_state2"] },
  graphics(dynamic("LOGIC_OP_EXT", "PATCH_CONTROL_POINTS_EXT")),
);
breaks(
  ids("pDynamicStates-04132 pDynamicStates-04133"),
  graphics({
    ...dynamic("VIEWPORT", "SCISSOR", "VIEWPORT_WITH_COUNT", "SCISSOR_WITH_COUNT"),
    pViewportState: { pViewports: [], pScissors: [] },
  }),
);

breaks(ids("pStages-06894"), LIBRARIES, graphics(library(SUBSET.geometry)));
breaks(ids("pStages-06895"), LIBRARIES, graphics(library(SUBSET.fragment)));
breaks(ids("graphicsPipelineLibrary-06606"), { extensions: LIBRARIES.extensions }, graphics(library(SUBSET.input)));
breaks(ids("None-06573"), LIBRARIES, (gpu) => link(gpu, libraries(gpu).slice(0, 3)));
breaks(ids("pLibraries-06611"), LIBRARIES, (gpu) => link(gpu, [...libraries(gpu), libraries(gpu)[0]]));
allows("four libraries, linked", LIBRARIES, (gpu) => expect(link(gpu, libraries(gpu))).toBeTruthy());
const OPTIMIZED = VK.PIPELINE_CREATE_LINK_TIME_OPTIMIZATION_BIT_EXT;
breaks(ids("flags-06609"), LIBRARIES, (gpu) => link(gpu, libraries(gpu), OPTIMIZED));
const mixed = (gpu, first: object, last: object) =>
  link(gpu, [...libraries(gpu, first).slice(0, 3), libraries(gpu, last)[3]]);
breaks(ids("pLibraries-06628"), LIBRARIES, (gpu) =>
  mixed(gpu, {}, { renderPass: gpu.renderPass({ attachments: [{}, {}] }) }),
);
breaks(ids("pLibraries-06623"), LIBRARIES, (gpu) => {
  const renderPass = gpu.renderPass({ attachments: [], pSubpasses: [{}, {}] });
  mixed(gpu, { renderPass }, { renderPass, subpass: 1 });
});
