import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { BOTH, DEPTH, FEATURES, FORMS, LAYOUT, pass, ref, stencilRef, UNCHECKED, UNUSED, without } from "./passes";

const { breaks, allows } = area(["passes/subpasses"], { features: FEATURES });

const ATTACHMENTS = [{}, { samples: 4 }, { format: DEPTH }];

for (const { form, id } of FORMS) {
  const own = (first, second?) => id("VkSubpassDescription", first, second);
  const subpass = (description) => pass(form, ATTACHMENTS, description);
  const input = (layout) => subpass({ pInputAttachments: [ref(0, layout)] });
  const color = (layout) => subpass({ pColorAttachments: [ref(0, layout)] });
  const resolve = (layout) => subpass({ pColorAttachments: [ref(1)], pResolveAttachments: [ref(0, layout)] });

  breaks(own("attachment-06912"), UNCHECKED, input(LAYOUT.color));
  breaks(own("attachment-06918"), UNCHECKED, input(LAYOUT.depth));
  breaks(own("attachment-06921"), UNCHECKED, input(LAYOUT.attachment));
  for (const [layout, colorId, resolveId] of [
    [LAYOUT.shader, "06913", "06914"],
    [LAYOUT.writeDepthReadStencil, "06916", "06917"],
    [LAYOUT.depth, "06919", "06920"],
    [LAYOUT.read, "06922", "06923"],
  ]) {
    breaks(own(`attachment-${colorId}`), UNCHECKED, color(layout));
    breaks(own(`attachment-${resolveId}`), UNCHECKED, resolve(layout));
  }
  breaks(own("attachment-06915"), UNCHECKED, subpass({ pDepthStencilAttachment: ref(2, LAYOUT.color) }));

  const colors = (count) => subpass({ pColorAttachments: Array(count).fill(ref(UNUSED, LAYOUT.shader)) });
  allows(`the most colour attachments, unused and in any layout, in form ${form}`, colors(8));
  breaks(own("colorAttachmentCount-00845", "colorAttachmentCount-03063"), colors(9));
  breaks(
    own("pipelineBindPoint-00844", "pipelineBindPoint-03062"),
    subpass({ pipelineBindPoint: VK.PIPELINE_BIND_POINT_COMPUTE }),
  );

  const beside = (more) => subpass({ pColorAttachments: [ref(0)], ...more });
  allows(
    `feedback in one layout, and preserving another attachment, in form ${form}`,
    beside({ pInputAttachments: [ref(0)], pPreserveAttachments: [1] }),
  );
  breaks(own("attachment-00853", "attachment-03073"), beside({ pPreserveAttachments: [UNUSED] }));
  breaks(own("pPreserveAttachments-00854", "pPreserveAttachments-03074"), beside({ pPreserveAttachments: [0] }));
  breaks(own("layout-02519", "layout-02528"), subpass({ pColorAttachments: [ref(0), ref(0, LAYOUT.color)] }));
  breaks(
    own("layout-02519", "layout-02528"),
    { khronosDiffers: "it compares only uses in the same role" },
    beside({ pInputAttachments: [ref(0, LAYOUT.shader)] }),
  );
  breaks(
    own("pDepthStencilAttachment-04438", "pDepthStencilAttachment-04440"),
    beside({ pDepthStencilAttachment: ref(0) }),
  );
}

const aspects = (aspectMask, attachment = 0) =>
  pass(2, [{}], { pInputAttachments: [ref(attachment, LAYOUT.shader, { aspectMask })] });
allows("no aspect for an unused input", aspects(0, UNUSED));
breaks("VkSubpassDescription2-attachment-02800", aspects(0));
breaks("VkSubpassDescription2-attachment-02801", aspects(VK.IMAGE_ASPECT_METADATA_BIT));
breaks(
  "VkSubpassDescription2-attachment-06251",
  UNCHECKED,
  pass(2, [{ format: BOTH }], { pDepthStencilAttachment: ref(0, LAYOUT.stencil, stencilRef(LAYOUT.stencil)) }),
);
allows("the last view", pass(2, [], { viewMask: 1 << 5 }));
breaks("VkSubpassDescription2-viewMask-06706", pass(2, [], { viewMask: 1 << 6 }));
breaks("VkSubpassDescription2-multiview-06558", without("multiview"), pass(2, [], { viewMask: 1 }));
