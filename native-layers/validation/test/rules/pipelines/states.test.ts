import { VK } from "@vkstrata/testkit";
import { areaWithDifferences } from "./khronos-differences";
import { ALL_STAGES, DEPTH_STENCIL, deviceWith, GARBAGE, graphics, idsOf, RGBA, withStages } from "./support";

const { breaks, allows } = areaWithDifferences(["pipelines/vertex-state", "pipelines/fragment-state"]);
const ofPipeline = idsOf("VkGraphicsPipelineCreateInfo");
const of = (state: string, ends: string) => idsOf(`VkPipeline${state}StateCreateInfo`)(ends);
const dynamic = (...names: string[]) => ({ dynamicStates: names.map((name) => VK[`DYNAMIC_STATE_${name}`]) });

const input = (bindings: object[], attributes: object[] = []) =>
  graphics({
    pVertexInputState: {
      pVertexBindingDescriptions: bindings,
      pVertexAttributeDescriptions: attributes.map((each) => ({ format: RGBA, ...each })),
    },
  });
const FEW = deviceWith({
  limits: {
    maxVertexInputBindings: 2,
    maxVertexInputAttributes: 2,
    maxVertexInputBindingStride: 16,
    maxVertexInputAttributeOffset: 12,
  },
});
const THREE = [0, 1, 2];
breaks(
  [
    ...of("VertexInput", "vertexBindingDescriptionCount-00613 vertexAttributeDescriptionCount-00614"),
    ...idsOf("VkVertexInputBindingDescription")("binding-00618 stride-00619"),
    ...idsOf("VkVertexInputAttributeDescription")("location-00620 binding-00621 offset-00622"),
  ],
  FEW,
  input(
    THREE.map((binding) => ({ binding, stride: 17 })),
    THREE.map((at) => ({ binding: at, location: at, offset: 13 })),
  ),
);
allows(
  "vertex input at its limits",
  FEW,
  input([{}, { binding: 1, stride: 16 }], [{}, { binding: 1, location: 1, offset: 12 }]),
);
breaks(of("VertexInput", "binding-00615"), input([{}], [{ binding: 1 }]));
breaks(
  of("VertexInput", "pVertexBindingDescriptions-00616 pVertexAttributeDescriptions-00617"),
  input([{}, {}], [{}, {}]),
);
breaks("VkVertexInputAttributeDescription-format-00623", input([{}], [{ format: VK.FORMAT_BC1_RGB_UNORM_BLOCK }]));

const assembly = (name: string, primitiveRestartEnable = false) =>
  graphics({ pInputAssemblyState: { topology: VK[`PRIMITIVE_TOPOLOGY_${name}`], primitiveRestartEnable } });
breaks(of("InputAssembly", "topology-00428"), assembly("LINE_LIST", true));
allows("restarting a strip", assembly("LINE_STRIP", true));
allows(
  "restarting a list with its feature",
  { extensions: ["VK_EXT_primitive_topology_list_restart"], features: ["primitiveTopologyListRestart"] },
  assembly("LINE_LIST", true),
);
breaks(of("InputAssembly", "topology-00429"), assembly("LINE_LIST_WITH_ADJACENCY"));
breaks(of("InputAssembly", "topology-00430"), assembly("PATCH_LIST"));
breaks(
  of("Tessellation", "patchControlPoints-01214"),
  ALL_STAGES,
  graphics(withStages({ tesc: true, tese: true }, { pTessellationState: {} })),
);

const viewports = (count: number, scissors = count, scissor = {}) => ({
  pViewportState: { pViewports: Array(count).fill({ width: 1, height: 1 }), pScissors: Array(scissors).fill(scissor) },
});
const MANY = { features: ["multiViewport"] };
breaks(of("Viewport", "viewportCount-01216 scissorCount-01217"), graphics(viewports(2)));
breaks(of("Viewport", "viewportCount-01218 scissorCount-01219"), MANY, graphics(viewports(17)));
allows("the most viewports", MANY, graphics(viewports(16)));
breaks(of("Viewport", "scissorCount-04134"), MANY, graphics(viewports(2, 1)));
breaks(of("Viewport", "viewportCount-04135 scissorCount-04136"), graphics(viewports(0)));
breaks(
  ofPipeline("pDynamicStates-03379 pDynamicStates-03380"),
  graphics(dynamic("VIEWPORT_WITH_COUNT", "SCISSOR_WITH_COUNT")),
);
const arrays = (pointer) => ({
  pViewportState: { viewportCount: 1, scissorCount: 1, pViewports: pointer, pScissors: pointer },
});
breaks(ofPipeline("pDynamicStates-04130 pDynamicStates-04131"), graphics(arrays(null)));
allows(
  "garbage for dynamic viewports and scissors",
  graphics({ ...arrays(GARBAGE), ...dynamic("VIEWPORT", "SCISSOR") }),
);
breaks(of("Viewport", "x-02821"), graphics(viewports(1, 1, { offset: { y: -1 } })));
const reaching = (start: number) =>
  graphics(viewports(1, 1, { offset: { x: start, y: start }, extent: { width: 0x7fffffff, height: 0x7fffffff } }));
breaks(of("Viewport", "offset-02822 offset-02823"), reaching(1));
allows("the largest scissor", reaching(0));

const RASTERIZATION = {
  pRasterizationState: {
    depthClampEnable: true,
    polygonMode: VK.POLYGON_MODE_LINE,
    lineWidth: 2,
    depthBiasEnable: true,
    depthBiasClamp: 1,
  },
};
breaks(
  [
    ...of("Rasterization", "depthClampEnable-00782 polygonMode-01413"),
    ...ofPipeline("pDynamicStates-00749 pDynamicStates-00754"),
  ],
  graphics(RASTERIZATION),
);
allows(
  "rasterization state with its features",
  { features: ["depthClamp", "fillModeNonSolid", "wideLines", "depthBiasClamp"] },
  graphics(RASTERIZATION),
);
allows(
  "any line width and clamp where they are dynamic",
  graphics({
    pRasterizationState: { lineWidth: 0, depthBiasEnable: true, depthBiasClamp: 1 },
    ...dynamic("LINE_WIDTH", "DEPTH_BIAS"),
  }),
);
breaks(
  of("Multisample", "sampleShadingEnable-00784 alphaToOneEnable-00785 minSampleShading-00786"),
  graphics({ pMultisampleState: { sampleShadingEnable: true, alphaToOneEnable: true, minSampleShading: 1.5 } }),
);

const inPass = (formats: number[], options: object) =>
  graphics((gpu) => ({
    renderPass: gpu.renderPass({ attachments: formats.map((format) => ({ format })) }),
    ...options,
  }));
const BOUNDS = { pDepthStencilState: { depthBoundsTestEnable: true, maxDepthBounds: 2 } };
breaks(
  [...of("DepthStencil", "depthBoundsTestEnable-00598"), ...ofPipeline("pDynamicStates-00755")],
  inPass([RGBA, DEPTH_STENCIL], BOUNDS),
);

const blend = (pColorBlendState: object) => ({ pColorBlendState });
const DIFFERENT = blend({ pAttachments: [{}, { colorWriteMask: 1 }] });
breaks(of("ColorBlend", "pAttachments-00605"), inPass([RGBA, RGBA], DIFFERENT));
allows("independent blending with its feature", { features: ["independentBlend"] }, inPass([RGBA, RGBA], DIFFERENT));
breaks(
  of("ColorBlend", "logicOpEnable-00606 logicOpEnable-00607"),
  graphics(blend({ logicOpEnable: true, logicOp: 16 })),
);
breaks(of("ColorBlend", "pAttachments-07354"), graphics(blend({ attachmentCount: 1, pAttachments: null })));
const FACTORS = ["srcColor", "dstColor", "srcAlpha", "dstAlpha"].map((name) => `${name}BlendFactor`);
breaks(
  FACTORS.map((name, at) => `VkPipelineColorBlendAttachmentState-${name}-00${608 + at}`),
  graphics(
    blend({
      pAttachments: [
        {
          blendEnable: true,
          ...Object.fromEntries(FACTORS.map((name, at) => [name, VK.BLEND_FACTOR_SRC1_COLOR + at])),
        },
      ],
    }),
  ),
);
