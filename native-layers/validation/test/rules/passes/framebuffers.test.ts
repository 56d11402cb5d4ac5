import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { BGRA, BOTH, DEPTH, depthResolve, FEATURES, pass, ref, without } from "./passes";
import { AS_COLOR, AS_DEPTH, AS_TEXTURE, COLOR_PASS, framebufferOf, imageless, viewOf, VOLUME } from "./targets";

const { breaks, allows } = area(["passes/framebuffers"], { features: FEATURES });

const own = (end) => `VkFramebufferCreateInfo-${end}`;
const DEPTH_PASS = pass(1, [{ format: DEPTH }], { pDepthStencilAttachment: ref(0) });
const INPUT_PASS = pass(1, [{}], { pInputAttachments: [ref(0)] });
const RESOLVE_PASS = pass(2, [{ format: BOTH, samples: 4 }, { format: BOTH }], {
  pDepthStencilAttachment: ref(0),
  ...depthResolve(1),
});
const TWO_VIEWS = pass(2, [{}], { pColorAttachments: [ref(0)], viewMask: 2 });

const made =
  (info, makePass = COLOR_PASS) =>
  (gpu) =>
    framebufferOf(gpu, makePass(gpu), info);
const backed =
  (images, makePass = COLOR_PASS, info = {}) =>
  (gpu) =>
    made({ pAttachments: [images].flat().map((image) => viewOf(gpu, image)), ...info }, makePass)(gpu);
const empty = (info) => made(info, pass(1));

allows("the largest framebuffer", empty({ width: 16384, height: 16384, layers: 2048 }));
breaks(own("width-00885"), empty({ width: 0 }));
breaks(own("width-00886"), empty({ width: 16385 }));
breaks(own("height-00887"), empty({ height: 0 }));
breaks(own("height-00888"), empty({ height: 16385 }));
breaks(own("layers-00889"), empty({ layers: 0 }));
breaks(own("layers-00890"), empty({ layers: 2049 }));
breaks(own("attachmentCount-00876"), made({}));
breaks(
  own("flags-02778"),
  { khronosDiffers: "it reports this without an ID" },
  made({ attachmentCount: 1, pAttachments: null }),
);

const lastLevel = { mipLevels: 2, view: { subresourceRange: { baseMipLevel: 1 } } };
allows("a view of the last level", backed(lastLevel, COLOR_PASS, { width: 8, height: 8 }));
allows(
  "the slices of a 3D image as layers",
  backed(
    { ...VOLUME, view: { viewType: VK.IMAGE_VIEW_TYPE_2D_ARRAY, subresourceRange: { levelCount: 1, layerCount: 4 } } },
    COLOR_PASS,
    { layers: 4 },
  ),
);
allows("a small texture where no subpass uses it", backed({ usage: AS_TEXTURE, extent: { width: 1 } }, pass(1, [{}])));
allows("a swizzle that names each component itself", backed({ view: { components: { r: VK.COMPONENT_SWIZZLE_R } } }));
allows("a layer for each view", backed({ arrayLayers: 2 }, TWO_VIEWS));
breaks(own("pAttachments-00877"), backed({ usage: AS_TEXTURE }));
breaks(own("pAttachments-02633"), backed({ format: DEPTH, usage: AS_TEXTURE }, DEPTH_PASS));
breaks(own("pAttachments-00879"), backed({}, INPUT_PASS));
breaks(
  own("pAttachments-02634"),
  backed(
    [
      { format: BOTH, samples: 4 },
      { format: BOTH, usage: AS_TEXTURE },
    ],
    RESOLVE_PASS,
  ),
);
breaks(own("pAttachments-00880"), backed({ format: BGRA }));
breaks(own("pAttachments-00881"), backed({ samples: 4 }));
breaks(own("pAttachments-00883"), backed({ mipLevels: 2 }));
breaks(own("pAttachments-00884"), backed({ view: { components: { a: VK.COMPONENT_SWIZZLE_ONE } } }));
breaks(own("flags-04113"), backed(VOLUME));
breaks(
  own("pAttachments-00891"),
  { driver: "test" },
  backed(
    {
      ...VOLUME,
      format: DEPTH,
      view: { viewType: VK.IMAGE_VIEW_TYPE_2D, subresourceRange: { levelCount: 1, layerCount: 1 } },
    },
    DEPTH_PASS,
  ),
);
breaks(own("flags-04533"), backed(lastLevel, COLOR_PASS, { width: 9, height: 8 }));
breaks(own("flags-04534"), backed({}, COLOR_PASS, { height: 17 }));
breaks(own("flags-04535"), backed({}, COLOR_PASS, { layers: 2 }));
breaks(own("renderPass-04536"), backed({}, TWO_VIEWS));
breaks(own("renderPass-02531"), backed({ arrayLayers: 2 }, TWO_VIEWS, { layers: 2 }));

allows("no images, and garbage in their place", made({ ...imageless({}), pAttachments: 0xdeadn }));
breaks(own("flags-03189"), without("imagelessFramebuffer"), made(imageless({})));
breaks(own("flags-03190"), made({ ...imageless({}), pNext: [] }));
breaks(own("flags-03191"), made({ ...imageless({}, {}), attachmentCount: 1 }));
breaks(own("flags-03201"), made(imageless({ usage: AS_TEXTURE })));
breaks(own("flags-03202"), made(imageless({ pViewFormats: [DEPTH] }), DEPTH_PASS));
breaks(
  own("flags-03203"),
  made(imageless({ pViewFormats: [BOTH], usage: AS_DEPTH }, { pViewFormats: [BOTH] }), RESOLVE_PASS),
);
breaks(own("flags-03204"), made(imageless({ usage: AS_COLOR }), INPUT_PASS));
breaks(own("flags-03205"), made(imageless({ pViewFormats: [BGRA] })));
breaks(own("flags-04541"), made(imageless({ width: 15 })));
breaks(own("flags-04542"), made(imageless({ height: 15 })));
breaks(own("renderPass-04546"), made({ ...imageless({}), layers: 2 }));
breaks(own("renderPass-03198"), made(imageless({}), TWO_VIEWS));
