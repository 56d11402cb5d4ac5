import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import {
  BGRA,
  BOTH,
  CLEAR,
  DEPTH,
  FEATURES,
  FORMS,
  LAYOUT,
  pass,
  ref,
  RGBA,
  stencilEnds,
  TO_SINGLE_SAMPLED,
  UNCHECKED,
  UNUSED,
} from "./passes";
import {
  AS_COLOR,
  AS_TEXTURE,
  COLOR_PASS,
  deviceArea,
  framebufferOf,
  imageless,
  rect,
  viewOf,
  VOLUME,
} from "./targets";

const { breaks, allows } = area(["passes/begin", "passes/render-area"], { features: FEATURES });

const own = (end) => `VkRenderPassBeginInfo-${end}`;

function record(gpu, info, form = 1) {
  const pRenderPassBegin = { renderArea: rect(), ...info };
  gpu.vk[form === 2 ? "vkCmdBeginRenderPass2" : "vkCmdBeginRenderPass"]({ pRenderPassBegin });
}

const begin =
  (info, makePass = COLOR_PASS, images = [{}], form = 1) =>
  (gpu) => {
    const renderPass = makePass(gpu);
    const framebuffer = framebufferOf(gpu, renderPass, { pAttachments: images.map((image) => viewOf(gpu, image)) });
    record(gpu, { renderPass, framebuffer, ...info }, form);
  };

const CLEARS_FIRST = pass(1, [{ loadOp: CLEAR }, { stencilLoadOp: CLEAR }], { pColorAttachments: [ref(0), ref(1)] });
allows("clear values only up to the last that counts", begin({ pClearValues: [{}] }, CLEARS_FIRST, [{}, {}]));
breaks(own("clearValueCount-00902"), begin({}, CLEARS_FIRST, [{}, {}]));
breaks(own("clearValueCount-04962"), begin({ clearValueCount: 1, pClearValues: null }));

allows("an area in the far corner", begin({ renderArea: rect(15, 15, 1, 1) }));
breaks(own("pNext-02850"), begin({ renderArea: rect(-1, 0) }));
breaks(own("pNext-02851"), begin({ renderArea: rect(0, -1) }));
breaks(own("pNext-02852"), begin({ renderArea: rect(1, 0) }));
breaks(own("pNext-02853"), begin({ renderArea: rect(0, 1) }));

const ofGroup = (end) => `VkDeviceGroupRenderPassBeginInfo-${end}`;
allows("any area where each device has its own", begin({ renderArea: rect(-1, 9), ...deviceArea(rect()) }));
breaks(own("pNext-02856"), begin(deviceArea(rect(1, 0))));
breaks(own("pNext-02857"), begin(deviceArea(rect(0, 1))));
breaks(ofGroup("deviceMask-00906"), begin(deviceArea(rect(), 0)));
breaks(ofGroup("offset-06166"), begin(deviceArea(rect(-1, 0))));
breaks(ofGroup("offset-06167"), begin(deviceArea(rect(0, -1))));
breaks([ofGroup("offset-06168"), own("pNext-02856")], begin(deviceArea(rect(16384, 0))));
breaks([ofGroup("offset-06169"), own("pNext-02857")], begin(deviceArea(rect(0, 16384))));

/** The framebuffer's own pass is gone, and the new one is likely to have its handle. */
const withAnother =
  (makeOther, makeFirst = COLOR_PASS, images = [{}]) =>
  (gpu) => {
    const first = makeFirst(gpu);
    const framebuffer = framebufferOf(gpu, first, { pAttachments: images.map((image) => viewOf(gpu, image)) });
    gpu.vk.vkDestroyRenderPass({ renderPass: first });
    record(gpu, { renderPass: makeOther(gpu), framebuffer });
  };
const COLOR = { pColorAttachments: [ref(0)] };
const DEPENDENCY = { dstSubpass: VK.SUBPASS_EXTERNAL };
allows(
  "a pass of the other form and other layouts",
  withAnother(pass(2, [{ finalLayout: LAYOUT.shader }], { pColorAttachments: [ref(0, LAYOUT.color), ref(UNUSED)] })),
);
allows(
  "a single subpass that no longer resolves",
  withAnother(
    pass(1, [{ samples: 4 }, {}], COLOR),
    pass(1, [{ samples: 4 }, {}], { ...COLOR, pResolveAttachments: [ref(1)] }),
    [{ samples: 4 }, {}],
  ),
);
breaks(own("renderPass-00904"), withAnother(pass(1, [{ format: BGRA }], COLOR)));
breaks(own("renderPass-00904"), withAnother(pass(1, [{}], [COLOR, {}])));
breaks(own("renderPass-00904"), withAnother(pass(2, [{}], { ...COLOR, viewMask: 1 })));
breaks(own("renderPass-00904"), withAnother(pass(1, [{}], COLOR, { pDependencies: [DEPENDENCY] })));

/** The framebuffer has first been begun with the pass that it was made for. */
const afterItsOwn = (makeOther) => (gpu) => {
  const renderPass = COLOR_PASS(gpu);
  const framebuffer = framebufferOf(gpu, renderPass, { pAttachments: [viewOf(gpu, { usage: AS_COLOR })] });
  record(gpu, { renderPass, framebuffer });
  gpu.vk.vkCmdEndRenderPass();
  record(gpu, { renderPass: makeOther(gpu), framebuffer });
};
breaks(own("renderPass-00904"), afterItsOwn(pass(1, [{ format: BGRA }], COLOR)));
breaks("vkCmdBeginRenderPass-initialLayout-00897", afterItsOwn(pass(1, [{ finalLayout: LAYOUT.shader }], COLOR)));

for (const { form, id } of FORMS) {
  const ending = (description, image) =>
    begin({}, pass(2, [description]), [{ format: description.format, ...image }], form);
  for (const [first, second, format, finalLayout, usage, options = {}] of [
    ["00895", "03094", RGBA, LAYOUT.color, AS_TEXTURE],
    ["01758", "03096", DEPTH, LAYOUT.readBoth, AS_TEXTURE],
    ["02842", "02844", DEPTH, LAYOUT.depth, AS_TEXTURE, UNCHECKED],
    ["00897", "03097", RGBA, LAYOUT.shader, AS_COLOR],
    ["00898", "03098", RGBA, LAYOUT.source, AS_COLOR],
    ["00899", "03099", RGBA, LAYOUT.destination, AS_COLOR],
  ]) {
    breaks(
      id("vkCmdBeginRenderPass", `initialLayout-${first}`, `initialLayout-${second}`),
      options,
      ending({ format, finalLayout }, { usage }),
    );
  }
  breaks(
    id("vkCmdBeginRenderPass", "stencilInitialLayout-02843", "stencilInitialLayout-02845"),
    UNCHECKED,
    ending({ format: BOTH, ...stencilEnds(LAYOUT.undefined, LAYOUT.stencil) }, { usage: AS_TEXTURE }),
  );
  const narrowed = { view: { pNext: [{ $type: "VkImageViewUsageCreateInfo", usage: AS_COLOR }] } };
  allows(
    `a layout that the image allows and its view does not need, in form ${form}`,
    ending({ format: RGBA, finalLayout: LAYOUT.shader }, narrowed),
  );
}

const given = (...pAttachments) => ({ pNext: [{ $type: "VkRenderPassAttachmentBeginInfo", pAttachments }] });
const late =
  (image, promised = {}, makePass = COLOR_PASS) =>
  (gpu) => {
    const renderPass = makePass(gpu);
    const framebuffer = framebufferOf(gpu, renderPass, imageless(promised));
    record(gpu, { renderPass, framebuffer, ...(image && given(viewOf(gpu, { usage: AS_COLOR, ...image }))) });
  };
const MUTABLE = { flags: VK.IMAGE_CREATE_MUTABLE_FORMAT_BIT };
const listing = (...pViewFormats) => ({ ...MUTABLE, pNext: [{ $type: "VkImageFormatListCreateInfo", pViewFormats }] });
allows(
  "the view that was promised, at a lower level",
  late({
    mipLevels: 2,
    extent: { width: 32, height: 32 },
    view: { subresourceRange: { baseMipLevel: 1, levelCount: 1, layerCount: 1 } },
  }),
);
allows("view formats in another order", late(listing(BGRA, RGBA), { ...MUTABLE, pViewFormats: [RGBA, BGRA] }));
allows(
  "a single-sampled view that is rendered with more samples",
  { ...TO_SINGLE_SAMPLED, khronosDiffers: "It predates that exception to 03217" },
  late(
    { flags: VK.IMAGE_CREATE_MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_BIT_EXT },
    { flags: VK.IMAGE_CREATE_MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_BIT_EXT },
    pass(2, [{ samples: 4 }], {
      ...COLOR,
      pNext: [
        {
          $type: "VkMultisampledRenderToSingleSampledInfoEXT",
          multisampledRenderToSingleSampledEnable: true,
          rasterizationSamples: 4,
        },
      ],
    }),
  ),
);
breaks(own("framebuffer-03207"), (gpu) => begin(given(viewOf(gpu)))(gpu));
breaks(
  own("framebuffer-03208"),
  { khronosDiffers: "it misses an absent VkRenderPassAttachmentBeginInfo, and the driver crashes" },
  late(null),
);
breaks(own("framebuffer-03209"), late(MUTABLE));
breaks(own("framebuffer-04627"), late({ usage: AS_COLOR | AS_TEXTURE }));
breaks(own("framebuffer-03211"), late({ extent: { width: 17 } }));
breaks(own("framebuffer-03212"), late({ extent: { height: 17 } }));
breaks(own("framebuffer-03213"), late({ arrayLayers: 2, view: { subresourceRange: { layerCount: 2 } } }));
breaks(own("framebuffer-03214"), late(listing(RGBA, BGRA), MUTABLE));
breaks(
  own("framebuffer-03215"),
  late(listing(RGBA, BGRA), { ...MUTABLE, pViewFormats: [RGBA, VK.FORMAT_R8G8B8A8_SRGB] }),
);
breaks(own("framebuffer-03216"), late({ format: BGRA }));
breaks(own("framebuffer-03217"), late({ samples: 4 }));
breaks("vkCmdBeginRenderPass-initialLayout-00898", late({}, {}, pass(1, [{ finalLayout: LAYOUT.source }], COLOR)));
breaks("VkRenderPassAttachmentBeginInfo-pAttachments-03218", late({ mipLevels: 2 }));
breaks(
  "VkRenderPassAttachmentBeginInfo-pAttachments-03219",
  late({ view: { components: { r: VK.COMPONENT_SWIZZLE_B } } }),
);
breaks(
  "VkRenderPassAttachmentBeginInfo-pAttachments-04114",
  late({ ...VOLUME, view: { subresourceRange: { layerCount: 1 } } }, { flags: VOLUME.flags }),
);
