import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import {
  BGRA,
  BOTH,
  COMPRESSED,
  DEPTH,
  FEATURES,
  LAYOUT,
  RESOLVES_ONE_ASPECT,
  RGBA,
  STENCIL,
  TO_SINGLE_SAMPLED,
  UNCHECKED,
  without,
} from "./passes";
import { AS_TEXTURE, continuing, deviceArea, rect, viewOf } from "./targets";

const { breaks, allows } = area(["passes/rendering", "passes/rendering-attachments"], { features: FEATURES });

const own = (end) => `VkRenderingInfo-${end}`;
const ofAttachment = (number) => `VkRenderingAttachmentInfo-imageView-${number}`;
const [NONE, FIRST, AVERAGE, LEAST] = [
  0,
  VK.RESOLVE_MODE_SAMPLE_ZERO_BIT,
  VK.RESOLVE_MODE_AVERAGE_BIT,
  VK.RESOLVE_MODE_MIN_BIT,
];
const PRESENTS = { extensions: ["VK_KHR_surface", "VK_KHR_swapchain"] };

const record = (gpu, info, commandBuffer = gpu.commandBuffer) =>
  gpu.vk.vkCmdBeginRendering({ commandBuffer, pRenderingInfo: { renderArea: rect(), layerCount: 1, ...info } });
const bare = (info) => (gpu) => record(gpu, info);

/** With a `resolveMode` it has several samples, and an image to resolve into. */
function attachment(gpu, format, { image = {}, result = {}, ...members } = {}) {
  const resolves = Boolean(members.resolveMode);
  return {
    imageView: viewOf(gpu, { format, samples: resolves ? 4 : 1, ...image }),
    imageLayout: LAYOUT.general,
    ...(resolves && { resolveImageView: viewOf(gpu, { format, ...result }), resolveImageLayout: LAYOUT.general }),
    ...members,
  };
}
const color =
  (members = {}, info = {}, format = RGBA) =>
  (gpu) =>
    record(gpu, { pColorAttachments: [attachment(gpu, format, members)], ...info });
const depth =
  (members, format = BOTH) =>
  (gpu) =>
    record(gpu, { pDepthAttachment: attachment(gpu, format, members) });
const stencil =
  (members, format = BOTH) =>
  (gpu) =>
    record(gpu, { pStencilAttachment: attachment(gpu, format, members) });
const resolvedIn = (resolveImageLayout, resolveMode = FIRST) => ({ resolveMode, resolveImageLayout });

breaks("vkCmdBeginRendering-dynamicRendering-06446", without("dynamicRendering"), bare({}));
const SECONDARIES = { flags: VK.RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT };
allows("secondary contents in a primary command buffer", bare(SECONDARIES));
breaks("vkCmdBeginRendering-commandBuffer-06068", (gpu) => record(gpu, SECONDARIES, continuing(gpu, {}, 0)));

allows("no layers with a view mask", bare({ layerCount: 0, viewMask: 1 << 5 }));
breaks(own("viewMask-06069"), bare({ layerCount: 0 }));
breaks(own("multiview-06127"), without("multiview"), bare({ viewMask: 1 }));
breaks(own("viewMask-06128"), bare({ viewMask: 1 << 6 }));
allows(
  "the most attachments, without views or layouts",
  bare({ pColorAttachments: Array(8).fill({}), pDepthAttachment: {} }),
);
breaks(own("colorAttachmentCount-06106"), bare({ pColorAttachments: Array(9).fill({}) }));

allows("an area up to the attachment's corner", color({}, { renderArea: rect(8, 8, 8, 8) }));
allows("any area where each device has its own", color({}, { renderArea: rect(-1, 9), ...deviceArea(rect()) }));
breaks(own("pNext-06077"), bare({ renderArea: rect(-1, 0) }));
breaks(own("pNext-06078"), bare({ renderArea: rect(0, -1) }));
breaks(own("pNext-07815"), UNCHECKED, bare({ renderArea: rect(16384, 0) }));
breaks(own("pNext-07816"), UNCHECKED, bare({ renderArea: rect(0, 16384) }));
breaks(own("pNext-06079"), color({}, { renderArea: rect(1, 0) }));
breaks(own("pNext-06080"), color({}, { renderArea: rect(0, 1) }));
breaks(own("pNext-06083"), color({}, deviceArea(rect(1, 0))));
breaks(own("pNext-06084"), color({}, deviceArea(rect(0, 1))));
breaks(own("multisampledRenderToSingleSampled-06857"), (gpu) =>
  color({}, { pDepthAttachment: attachment(gpu, DEPTH, { image: { samples: 4 } }) })(gpu),
);

const TEXTURE = { image: { usage: AS_TEXTURE } };
breaks(own("colorAttachmentCount-06087"), color(TEXTURE));
breaks(own("pDepthAttachment-06088"), depth(TEXTURE));
breaks(own("pStencilAttachment-06089"), stencil(TEXTURE));
breaks(own("pDepthAttachment-06547"), depth({}, STENCIL));
breaks(own("pStencilAttachment-06548"), stencil({}, DEPTH));

for (const [role, member, mode, layout, number, resolveNumber, options = {}] of [
  [color, "colorAttachmentCount", AVERAGE, LAYOUT.both, "06090", "06091"],
  [color, "colorAttachmentCount", AVERAGE, LAYOUT.writeDepthReadStencil, "06096", "06097"],
  [color, "colorAttachmentCount", AVERAGE, LAYOUT.depth, "06100", "06101"],
  [depth, "pDepthAttachment", FIRST, LAYOUT.color, "06092", "06093"],
  [depth, "pDepthAttachment", FIRST, LAYOUT.stencil, "07732", "07733", UNCHECKED],
  [stencil, "pStencilAttachment", FIRST, LAYOUT.color, "06094", "06095"],
  [stencil, "pStencilAttachment", FIRST, LAYOUT.depth, "07734", "07735", UNCHECKED],
]) {
  breaks(own(`${member}-${number}`), options, role({ imageLayout: layout }));
  breaks(own(`${member}-${resolveNumber}`), options, role(resolvedIn(layout, mode)));
}
allows("read-only depth", depth({ imageLayout: LAYOUT.readDepth }, DEPTH));
breaks(own("pDepthAttachment-06098"), depth(resolvedIn(LAYOUT.readDepthWriteStencil)));
breaks(own("pStencilAttachment-06099"), stencil(resolvedIn(LAYOUT.writeDepthReadStencil)));
breaks(ofAttachment("06135"), color({ imageLayout: LAYOUT.undefined }));
breaks(ofAttachment("06145"), PRESENTS, color({ imageLayout: LAYOUT.present }));
breaks(ofAttachment("06136"), depth(resolvedIn(LAYOUT.shader)));
breaks(ofAttachment("06137"), depth(resolvedIn(LAYOUT.readDepth)));
breaks(ofAttachment("06142"), depth(resolvedIn(LAYOUT.read)));
breaks(ofAttachment("06146"), PRESENTS, depth(resolvedIn(LAYOUT.present)));

const INTEGERS = VK.FORMAT_R8G8B8A8_UINT;
const ONE_SAMPLE = { resolveMode: AVERAGE, image: { samples: 1 } };
const NO_RESULT = { resolveMode: AVERAGE, resolveImageView: 0n };
allows("an averaging resolve", color({ resolveMode: AVERAGE }));
allows("a resolve of integers", color({ resolveMode: FIRST }, {}, INTEGERS));
breaks(ofAttachment("06129"), color({ resolveMode: FIRST }));
breaks(ofAttachment("06130"), color({ resolveMode: AVERAGE }, {}, INTEGERS));
breaks(ofAttachment("06864"), color({ resolveMode: AVERAGE, result: { samples: 4 } }));
breaks(ofAttachment("06865"), color({ resolveMode: AVERAGE, result: { format: BGRA } }));
breaks(ofAttachment("06132"), color(ONE_SAMPLE));
breaks(ofAttachment("06860"), color(NO_RESULT));
breaks(ofAttachment("06861"), TO_SINGLE_SAMPLED, color(ONE_SAMPLE));
breaks(ofAttachment("06862"), TO_SINGLE_SAMPLED, color(NO_RESULT));
allows(
  "a single-sampled attachment that is rendered with more samples",
  TO_SINGLE_SAMPLED,
  color(
    { ...NO_RESULT, image: { samples: 1, flags: VK.IMAGE_CREATE_MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_BIT_EXT } },
    {
      pNext: [
        {
          $type: "VkMultisampledRenderToSingleSampledInfoEXT",
          multisampledRenderToSingleSampledEnable: true,
          rasterizationSamples: 4,
        },
      ],
    },
  ),
);
breaks(own("pDepthAttachment-06102"), depth({ resolveMode: LEAST }));
breaks(own("pStencilAttachment-06103"), stencil({ resolveMode: AVERAGE }));

const pair = (resolveMode, change) => (gpu) => {
  const pDepthAttachment = attachment(gpu, BOTH, { resolveMode });
  record(gpu, { pDepthAttachment, pStencilAttachment: { ...pDepthAttachment, ...change(gpu) } });
};
allows(
  "depth and stencil resolved alike",
  pair(FIRST, () => ({})),
);
allows(
  "depth resolved alone where the device can",
  RESOLVES_ONE_ASPECT,
  pair(AVERAGE, () => ({ resolveMode: NONE })),
);
breaks(
  own("pDepthAttachment-06085"),
  pair(NONE, (gpu) => ({ imageView: viewOf(gpu, { format: BOTH }) })),
);
breaks(
  own("pDepthAttachment-06086"),
  pair(FIRST, (gpu) => ({ resolveImageView: viewOf(gpu, { format: BOTH }) })),
);
breaks(
  own("pDepthAttachment-06104"),
  pair(FIRST, () => ({ resolveMode: NONE })),
);
breaks(
  own("pDepthAttachment-06105"),
  RESOLVES_ONE_ASPECT,
  pair(AVERAGE, () => ({ resolveMode: FIRST })),
);

const inherited = (end) => `VkCommandBufferInheritanceRenderingInfo-${end}`;
const inherit = (info, flags?) => (gpu) =>
  continuing(
    gpu,
    { pNext: [{ $type: "VkCommandBufferInheritanceRenderingInfo", rasterizationSamples: 1, ...info }] },
    flags,
  );
allows(
  "inheriting formats, some undefined",
  inherit({ pColorAttachmentFormats: [0, RGBA], depthAttachmentFormat: BOTH, stencilAttachmentFormat: BOTH }),
);
allows(
  "anything where rendering is not continued",
  { khronosDiffers: "it checks the struct even where that is ignored" },
  inherit({ rasterizationSamples: 0, depthAttachmentFormat: RGBA }, 0),
);
breaks(inherited("colorAttachmentCount-06004"), inherit({ pColorAttachmentFormats: [RGBA], rasterizationSamples: 0 }));
breaks(inherited("variableMultisampleRate-06005"), inherit({ rasterizationSamples: 0 }));
breaks(inherited("pColorAttachmentFormats-06006"), inherit({ pColorAttachmentFormats: [COMPRESSED] }));
breaks(inherited("depthAttachmentFormat-06540"), inherit({ depthAttachmentFormat: STENCIL }));
breaks(inherited("stencilAttachmentFormat-06541"), inherit({ stencilAttachmentFormat: DEPTH }));
breaks(inherited("depthAttachmentFormat-06007"), inherit({ depthAttachmentFormat: VK.FORMAT_D16_UNORM_S8_UINT }));
breaks(inherited("stencilAttachmentFormat-06199"), inherit({ stencilAttachmentFormat: VK.FORMAT_D16_UNORM_S8_UINT }));
breaks(
  inherited("depthAttachmentFormat-06200"),
  inherit({ depthAttachmentFormat: DEPTH, stencilAttachmentFormat: STENCIL }),
);
breaks(inherited("multiview-06008"), without("multiview"), inherit({ viewMask: 1 }));
breaks(inherited("viewMask-06009"), inherit({ viewMask: 1 << 6 }));
