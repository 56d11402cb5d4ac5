// Short names, and small valid passes for a case to spoil.
import { VK } from "@vkstrata/testkit";

export const UNUSED = VK.ATTACHMENT_UNUSED;
export const CLEAR = VK.ATTACHMENT_LOAD_OP_CLEAR;
export const LOAD = VK.ATTACHMENT_LOAD_OP_LOAD;
export const RGBA = VK.FORMAT_R8G8B8A8_UNORM;
export const BGRA = VK.FORMAT_B8G8R8A8_UNORM;
export const COMPRESSED = VK.FORMAT_BC1_RGB_UNORM_BLOCK;
export const DEPTH = VK.FORMAT_D32_SFLOAT;
export const STENCIL = VK.FORMAT_S8_UINT;
export const BOTH = VK.FORMAT_D32_SFLOAT_S8_UINT;

export const LAYOUT = {
  undefined: VK.IMAGE_LAYOUT_UNDEFINED,
  general: VK.IMAGE_LAYOUT_GENERAL,
  color: VK.IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
  both: VK.IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
  readBoth: VK.IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL,
  writeDepthReadStencil: VK.IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL,
  readDepthWriteStencil: VK.IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL,
  depth: VK.IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL,
  readDepth: VK.IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL,
  stencil: VK.IMAGE_LAYOUT_STENCIL_ATTACHMENT_OPTIMAL,
  shader: VK.IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
  source: VK.IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
  destination: VK.IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
  attachment: VK.IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
  read: VK.IMAGE_LAYOUT_READ_ONLY_OPTIMAL,
  feedback: VK.IMAGE_LAYOUT_ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT,
  present: VK.IMAGE_LAYOUT_PRESENT_SRC_KHR,
};

export const FEATURES = [
  "separateDepthStencilLayouts",
  "synchronization2",
  "multiview",
  "imagelessFramebuffer",
  "dynamicRendering",
];
export const without = (feature: string) => ({ features: FEATURES.filter((each) => each !== feature) });
export const TO_SINGLE_SAMPLED = {
  extensions: ["VK_EXT_multisampled_render_to_single_sampled"],
  features: [...FEATURES, "multisampledRenderToSingleSampled"],
};
/** A device that can resolve one of depth and stencil alone, but not each in its own way. */
export const RESOLVES_ONE_ASPECT = {
  driver: {
    test: {
      devices: [
        {
          properties: {
            independentResolve: false,
            independentResolveNone: true,
            supportedDepthResolveModes: 3,
            supportedStencilResolveModes: 1,
          },
        },
      ],
    },
  },
};
export const UNCHECKED = { khronosDiffers: "it does not check this" };

export const ref = (attachment: number, layout = LAYOUT.general, more = {}) => ({ attachment, layout, ...more });
export const stencilRef = (stencilLayout: number) => ({
  pNext: [{ $type: "VkAttachmentReferenceStencilLayout", stencilLayout }],
});
export const stencilEnds = (stencilInitialLayout: number, stencilFinalLayout: number) => ({
  pNext: [{ $type: "VkAttachmentDescriptionStencilLayout", stencilInitialLayout, stencilFinalLayout }],
});
export const depthResolve = (attachment: number, depthResolveMode = 1, stencilResolveMode = 1) => ({
  pNext: [
    {
      $type: "VkSubpassDescriptionDepthStencilResolve",
      depthResolveMode,
      stencilResolveMode,
      pDepthStencilResolveAttachment: ref(attachment),
    },
  ],
});

/** Makes a pass in the first or the second form. In the second, an input attachment is of colour unless it says. */
export const pass =
  (form: number, attachments: object[] = [], subpasses: object | object[] = {}, info = {}) =>
  (gpu) => {
    const dontCare = VK.ATTACHMENT_LOAD_OP_DONT_CARE;
    const plain = { format: RGBA, samples: 1, loadOp: dontCare, stencilLoadOp: dontCare, finalLayout: LAYOUT.general };
    const withAspects = (subpass) => ({
      ...subpass,
      pInputAttachments: subpass.pInputAttachments?.map((input) => ({
        aspectMask: VK.IMAGE_ASPECT_COLOR_BIT,
        ...input,
      })),
    });
    const pCreateInfo = {
      pAttachments: attachments.map((each) => ({ ...plain, ...each })),
      pSubpasses: [subpasses].flat().map((each) => (form === 2 ? withAspects(each) : each)),
      ...info,
    };
    return gpu.vk[form === 2 ? "vkCreateRenderPass2" : "vkCreateRenderPass"]({ pCreateInfo });
  };

/** For each form, its number and a way to write an ID of `entity`, whose end may differ in the second. */
export const FORMS = [1, 2].map((form) => ({
  form,
  id: (entity: string, first: string, second = first) => (form === 2 ? `${entity}2-${second}` : `${entity}-${first}`),
}));
