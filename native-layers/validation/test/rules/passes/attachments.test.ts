import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import {
  BOTH,
  DEPTH,
  FEATURES,
  FORMS,
  LAYOUT,
  LOAD,
  pass,
  ref,
  RGBA,
  STENCIL,
  stencilEnds,
  stencilRef,
  UNCHECKED,
  UNUSED,
  without,
} from "./passes";

const { breaks, allows } = area(["passes/attachments"], { features: FEATURES });

const FEEDBACK = { driver: { test: { preset: "everything" } }, extensions: ["VK_EXT_attachment_feedback_loop_layout"] };

for (const { form, id } of FORMS) {
  const own = (first, second?) => id("VkAttachmentDescription", first, second);
  const described = (description) => pass(form, [description]);

  const ENDS = [
    [RGBA, LAYOUT.both, own("format-03280"), own("format-03282")],
    [RGBA, LAYOUT.writeDepthReadStencil, own("format-06487"), own("format-06488")],
    [RGBA, LAYOUT.depth, own("format-03286"), own("format-03287")],
    [DEPTH, LAYOUT.color, own("format-03281"), own("format-03283")],
    [DEPTH, LAYOUT.stencil, own("format-03290"), own("format-03291")],
    [BOTH, LAYOUT.stencil, own("format-06906"), own("format-06907")],
    [BOTH, LAYOUT.depth, own("format-06242", "format-06249"), own("format-06243", "format-06250")],
    [STENCIL, LAYOUT.depth, own("format-03292", "format-06247"), own("format-03293", "format-06248")],
    [
      DEPTH,
      LAYOUT.depth,
      own("separateDepthStencilLayouts-03284"),
      own("separateDepthStencilLayouts-03285"),
      without("separateDepthStencilLayouts"),
    ],
    [
      RGBA,
      LAYOUT.attachment,
      own("synchronization2-06908"),
      own("synchronization2-06909"),
      without("synchronization2"),
    ],
    [
      RGBA,
      LAYOUT.feedback,
      own("attachmentFeedbackLoopLayout-07309"),
      own("attachmentFeedbackLoopLayout-07310"),
      FEEDBACK,
    ],
  ];
  for (const [format, layout, initialId, finalId, options = {}] of ENDS) {
    breaks(initialId, options, described({ format, initialLayout: layout }));
    breaks(finalId, options, described({ format, finalLayout: layout }));
  }
  breaks(own("format-06698"), described({ format: VK.FORMAT_UNDEFINED }));
  breaks(own("finalLayout-00843"), described({ finalLayout: LAYOUT.undefined }));
  breaks(own("format-06699"), described({ loadOp: LOAD }));
  breaks(
    own("format-06700", "pNext-06704"),
    form === 1 ? UNCHECKED : {},
    described({ format: BOTH, stencilLoadOp: LOAD }),
  );
  allows(
    `loads of aspects that a format lacks, and each format's own layouts, in form ${form}`,
    pass(form, [
      { stencilLoadOp: LOAD, finalLayout: LAYOUT.attachment },
      { format: STENCIL, loadOp: LOAD, finalLayout: LAYOUT.stencil },
      { format: DEPTH, loadOp: LOAD, initialLayout: LAYOUT.depth, finalLayout: LAYOUT.readBoth },
    ]),
  );

  const reference = (end) => id("VkAttachmentReference", end);
  const used = (layout, attachment = 0) =>
    pass(form, [{ format: DEPTH }], { pDepthStencilAttachment: ref(attachment, layout) });
  breaks(reference("layout-03077"), used(LAYOUT.undefined));
  breaks(reference("separateDepthStencilLayouts-03313"), without("separateDepthStencilLayouts"), used(LAYOUT.depth));
  breaks(reference("synchronization2-06910"), without("synchronization2"), used(LAYOUT.attachment));
  breaks(reference("attachmentFeedbackLoopLayout-07311"), FEEDBACK, used(LAYOUT.feedback));
  allows(`no layout for an unused reference, in form ${form}`, used(LAYOUT.undefined, UNUSED));
}

const separate = (initial, final, more = {}) =>
  pass(2, [{ format: BOTH, finalLayout: LAYOUT.depth, ...stencilEnds(initial, final), ...more }]);
allows(
  "loading stencil whose own layout is defined",
  { khronosDiffers: "it overlooks the chained stencil layouts" },
  separate(LAYOUT.stencil, LAYOUT.stencil, { stencilLoadOp: LOAD }),
);
breaks("VkAttachmentDescription2-pNext-06705", separate(LAYOUT.undefined, LAYOUT.stencil, { stencilLoadOp: LOAD }));
breaks("VkAttachmentDescriptionStencilLayout-stencilInitialLayout-03308", separate(LAYOUT.both, LAYOUT.stencil));
breaks("VkAttachmentDescriptionStencilLayout-stencilFinalLayout-03309", separate(LAYOUT.stencil, LAYOUT.depth));
breaks("VkAttachmentDescriptionStencilLayout-stencilFinalLayout-03310", separate(LAYOUT.stencil, LAYOUT.undefined));
allows(
  "any stencil layouts for a format of depth alone",
  { khronosDiffers: "it checks the struct although that is ignored" },
  (gpu) => {
    separate(LAYOUT.depth, LAYOUT.depth, { format: DEPTH })(gpu);
    separate(LAYOUT.undefined, LAYOUT.undefined, { format: DEPTH })(gpu);
  },
);
allows("stencil layouts that the usage of a depth image does not suit", (gpu) => {
  const renderPass = separate(LAYOUT.stencil, LAYOUT.stencil, { format: DEPTH, finalLayout: LAYOUT.general })(gpu);
  const views = [gpu.view(gpu.image({ format: DEPTH, usage: VK.IMAGE_USAGE_SAMPLED_BIT }))];
  gpu.beginRenderPass({ renderPass, framebuffer: gpu.framebuffer({ renderPass, views }) });
});
// Unlike the struct of a description, that of a reference is never ignored.
for (const format of [BOTH, DEPTH]) {
  breaks(
    "VkAttachmentReferenceStencilLayout-stencilLayout-03318",
    pass(2, [{ format }], { pDepthStencilAttachment: ref(0, LAYOUT.depth, stencilRef(LAYOUT.depth)) }),
  );
}
