import { VK } from "@vkstrata/testkit";
import { areaWithDifferences } from "./khronos-differences";
import {
  ALL_STAGES,
  DEPTH_STENCIL,
  GARBAGE,
  graphics,
  idsOf,
  LIBRARIES,
  library,
  RENDERING,
  RGBA,
  SUBSET,
  withStages,
} from "./support";

const { breaks, allows } = areaWithDifferences(["pipelines/attachments"], RENDERING);
const ids = idsOf("VkGraphicsPipelineCreateInfo");
const features = (...names: string[]) => ({ features: [...RENDERING.features, ...names] });

const dynamically = (info: object, others = {}) => ({
  renderPass: null,
  pNext: [{ $type: "VkPipelineRenderingCreateInfo", pColorAttachmentFormats: [RGBA], ...info }],
  ...others,
});
const inPass =
  (formats: number[], others = {}, pass = {}) =>
  (gpu) => ({
    renderPass: gpu.renderPass({ attachments: formats.map((format) => ({ format })), ...pass }),
    ...others,
  });
const asFormats = (formats: number[], others = {}) => ({ rendering: formats, ...others });

breaks(ids("renderPass-06046"), graphics({ subpass: 1 }));
breaks(ids("dynamicRendering-06576"), { features: [] }, graphics(dynamically({})));
breaks(ids("multiview-06577"), graphics(dynamically({ viewMask: 1 })));
const output = library(SUBSET.output, { pStages: [], renderPass: null });
allows(
  "a view mask in a library of only the output",
  { ...LIBRARIES, khronosDiffers: "it predates the limit of 06577 to libraries with shaders" },
  graphics({ ...output, pNext: [...output.pNext, ...dynamically({ viewMask: 1 }).pNext] }),
);
breaks(ids("renderPass-06578"), features("multiview"), graphics(dynamically({ viewMask: 0x80000000 })));
breaks(ids("renderPass-06579"), graphics(dynamically({ colorAttachmentCount: 1, pColorAttachmentFormats: null })));
const both = (format: number, stencil = format) =>
  dynamically({ depthAttachmentFormat: format, stencilAttachmentFormat: stencil });
breaks(ids("renderPass-06580"), graphics(dynamically({ pColorAttachmentFormats: [999] })));
breaks(ids("renderPass-06581"), graphics(dynamically({ pColorAttachmentFormats: [VK.FORMAT_D16_UNORM] })));
breaks(ids("renderPass-06583 renderPass-06584"), graphics(both(999)));
breaks(ids("renderPass-06585 renderPass-06586 renderPass-06587 renderPass-06588"), graphics(both(RGBA)));
breaks(ids("renderPass-06589"), graphics(both(VK.FORMAT_D16_UNORM, DEPTH_STENCIL)));
allows("formats for all attachments, and for none", graphics(both(DEPTH_STENCIL), asFormats([])));
allows("garbage for the depth state without such an attachment", graphics({ pDepthStencilState: GARBAGE }));

const samples = (rasterizationSamples: number) => ({ pMultisampleState: { rasterizationSamples } });
breaks(ids("subpass-00758"), graphics(inPass([], samples(64))));
breaks(ids("multisampledRenderToSingleSampled-06853"), graphics(samples(4)));
allows("four samples without attachments", graphics(inPass([], samples(4))));

const blends = (...pAttachments: object[]) => ({ pColorBlendState: { pAttachments } });
for (const [make, depth, missing, count, blend] of [
  [inPass, "06043", "06044", "06042", "06041"],
  [asFormats, "06053", "06054", "06055", "06062"],
] as const) {
  breaks(ids(`renderPass-${depth}`), graphics(make([RGBA, DEPTH_STENCIL], { pDepthStencilState: null })));
  breaks(ids(`renderPass-${missing}`), graphics(make([RGBA], { pColorBlendState: null })));
  breaks(ids(`renderPass-${count}`), graphics(make([RGBA], blends({}, {}))));
  breaks(
    ids(`renderPass-${blend}`),
    graphics(make([VK.FORMAT_R32_UINT], { ...blends({ blendEnable: true }), fragment: null })),
  );
}

const VIEWS = { pNext: [{ $type: "VkRenderPassMultiviewCreateInfo", pViewMasks: [3] }] };
const MULTIVIEW = features("multiview", ...ALL_STAGES.features);
const LAYERED = features("multiview", "multiviewGeometryShader", ...ALL_STAGES.features);
const WRITES_LAYER =
  "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out; void main() { gl_Layer = 1; }";
const READS_LAYER = "layout(location = 0) out vec4 color; void main() { color = vec4(gl_Layer); }";
for (const [views, stages, writes, declares] of [
  [inPass([RGBA], {}, VIEWS), "renderPass-06047 renderPass-06048", "06049", "06050"],
  [dynamically({ viewMask: 3 }), "renderPass-06057 renderPass-06058", "07718", "06059"],
] as const) {
  breaks(ids(stages), MULTIVIEW, graphics(withStages({ tesc: true, tese: true, geom: true }, views)));
  breaks(ids(`renderPass-${writes}`), LAYERED, graphics(withStages({ geom: WRITES_LAYER }, views)));
  breaks(ids(`renderPass-${declares}`), LAYERED, graphics(withStages({ frag: READS_LAYER }, views)));
}

const reading = (others) => (gpu) => ({
  fragment: `layout(input_attachment_index = 0, binding = 0) uniform subpassInput given;
    layout(location = 0) out vec4 color; void main() { color = subpassLoad(given); }`,
  layout: gpu.pipelineLayout({
    pSetLayouts: [
      gpu.vk.vkCreateDescriptorSetLayout({
        pCreateInfo: {
          pBindings: [
            {
              descriptorType: VK.DESCRIPTOR_TYPE_INPUT_ATTACHMENT,
              descriptorCount: 1,
              stageFlags: VK.SHADER_STAGE_FRAGMENT_BIT,
            },
          ],
        },
      }),
    ],
  }),
  ...others(gpu),
});
const withInput =
  (attachment: number, aspectMask = VK.IMAGE_ASPECT_DEPTH_BIT) =>
  (gpu) => ({
    renderPass: gpu.renderPass({
      attachments: [
        {
          format: DEPTH_STENCIL,
          loadOp: VK.ATTACHMENT_LOAD_OP_DONT_CARE,
          stencilLoadOp: VK.ATTACHMENT_LOAD_OP_DONT_CARE,
        },
      ],
      pSubpasses: [{ pInputAttachments: [{ attachment, layout: VK.IMAGE_LAYOUT_GENERAL }] }],
      pNext:
        attachment === 0
          ? [{ $type: "VkRenderPassInputAttachmentAspectCreateInfo", pAspectReferences: [{ aspectMask }] }]
          : [],
    }),
  });
breaks(ids("renderPass-06056 renderPass-06061"), graphics(reading(() => dynamically({}))));
breaks(ids("renderPass-06038"), graphics(reading(withInput(VK.ATTACHMENT_UNUSED))));
breaks(ids("pStages-01565"), graphics(reading(withInput(0, VK.IMAGE_ASPECT_STENCIL_BIT))));
allows("reading the depth of an input attachment", graphics(reading(withInput(0))));
