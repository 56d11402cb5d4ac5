import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import {
  BGRA,
  BOTH,
  CLEAR,
  COMPRESSED,
  DEPTH,
  depthResolve,
  FEATURES,
  FORMS,
  LAYOUT,
  pass,
  ref,
  RESOLVES_ONE_ASPECT,
  STENCIL,
  stencilRef,
  TO_SINGLE_SAMPLED,
  UNCHECKED,
  UNUSED,
} from "./passes";

const { breaks, allows } = area(["passes/references", "passes/first-use", "passes/depth-resolve"], {
  features: FEATURES,
});

const MANY = { samples: 4 };

for (const { form, id } of FORMS) {
  const ofPass = (first, second) => id("VkRenderPassCreateInfo", first, second);
  const ofSubpass = (member, first, second) => id("VkSubpassDescription", `${member}-${first}`, `${member}-${second}`);
  const one = (description, subpass) => pass(form, [description], subpass);

  for (const subpass of [{ pColorAttachments: [ref(1)] }, { pPreserveAttachments: [1] }]) {
    breaks(ofPass("attachment-00834", "attachment-03051"), one({}, subpass));
  }
  breaks(
    ofSubpass("pInputAttachments", "02647", "02897"),
    one({ format: COMPRESSED }, { pInputAttachments: [ref(0)] }),
  );
  breaks(ofSubpass("pColorAttachments", "02648", "02898"), one({ format: DEPTH }, { pColorAttachments: [ref(0)] }));
  breaks(ofSubpass("pDepthStencilAttachment", "02650", "02900"), one({}, { pDepthStencilAttachment: ref(0) }));

  const resolveId = (first, second) => ofSubpass("pResolveAttachments", first, second);
  const resolve = (from, to, color = 0) =>
    pass(form, [from, to], { pColorAttachments: [ref(color)], pResolveAttachments: [ref(1)] });
  allows(`a resolve, in form ${form}`, resolve(MANY, {}));
  breaks(resolveId("00847", "03065"), resolve(MANY, {}, UNUSED));
  breaks(resolveId("00848", "03066"), resolve({}, {}));
  breaks(resolveId("00849", "03067"), resolve(MANY, MANY));
  breaks(resolveId("00850", "03068"), resolve(MANY, { format: BGRA }));
  breaks([resolveId("02649", "02899"), resolveId("00850", "03068")], resolve(MANY, { format: COMPRESSED }));

  const mixedId = (first) => id("VkSubpassDescription", first, "multisampledRenderToSingleSampled-06872");
  breaks(
    mixedId("pColorAttachments-06868"),
    pass(form, [{}, MANY], { pColorAttachments: [ref(UNUSED), ref(0), ref(1)] }),
  );
  breaks(
    mixedId("pDepthStencilAttachment-01418"),
    pass(form, [MANY, { format: DEPTH }], { pColorAttachments: [ref(0)], pDepthStencilAttachment: ref(1) }),
  );

  const cleared = (operation, layout, format = BOTH) =>
    one({ format, [operation]: CLEAR }, { pDepthStencilAttachment: ref(0, layout) });
  breaks(ofPass("pAttachments-00836", "pAttachments-02522"), cleared("loadOp", LAYOUT.readBoth));
  breaks(ofPass("pAttachments-01566", "pAttachments-02522"), cleared("loadOp", LAYOUT.readDepthWriteStencil));
  breaks(ofPass("pAttachments-02511", "pAttachments-02523"), cleared("stencilLoadOp", LAYOUT.readBoth));
  breaks(ofPass("pAttachments-01567", "pAttachments-02523"), cleared("stencilLoadOp", LAYOUT.writeDepthReadStencil));
  allows(`clearing the aspect that is writable, in form ${form}`, cleared("loadOp", LAYOUT.writeDepthReadStencil));
  allows(
    `a stencil clear that the format ignores, in form ${form}`,
    { khronosDiffers: "it minds stencilLoadOp even for a format without stencil" },
    cleared("stencilLoadOp", LAYOUT.readBoth, DEPTH),
  );
  breaks(ofSubpass("loadOp", "00846", "03064"), one({ loadOp: CLEAR }, [{}, { pInputAttachments: [ref(0)] }]));
  allows(
    `reading what an earlier subpass cleared, in form ${form}`,
    one({ loadOp: CLEAR }, [
      { pColorAttachments: [ref(0)] },
      { pPreserveAttachments: [0] },
      { pInputAttachments: [ref(0, LAYOUT.shader)] },
    ]),
  );
}

allows(
  "a single-sampled attachment that is rendered with more samples",
  TO_SINGLE_SAMPLED,
  pass(2, [{}, MANY], {
    pColorAttachments: [ref(0), ref(1)],
    pNext: [
      {
        $type: "VkMultisampledRenderToSingleSampledInfoEXT",
        multisampledRenderToSingleSampledEnable: true,
        rasterizationSamples: 4,
      },
    ],
  }),
);

const aspectReference = (reference) =>
  pass(
    1,
    [{}],
    { pInputAttachments: [ref(0)] },
    {
      pNext: [
        {
          $type: "VkRenderPassInputAttachmentAspectCreateInfo",
          pAspectReferences: [{ aspectMask: VK.IMAGE_ASPECT_COLOR_BIT, ...reference }],
        },
      ],
    },
  );
allows("an input's own aspect", aspectReference({}));
breaks("VkRenderPassCreateInfo-pNext-01926", aspectReference({ subpass: 1 }));
breaks("VkRenderPassCreateInfo-pNext-01927", aspectReference({ inputAttachmentIndex: 1 }));
breaks("VkRenderPassCreateInfo-pNext-01963", aspectReference({ aspectMask: VK.IMAGE_ASPECT_DEPTH_BIT }));
breaks(
  "VkInputAttachmentAspectReference-aspectMask-01964",
  aspectReference({ aspectMask: VK.IMAGE_ASPECT_METADATA_BIT }),
);
breaks("VkRenderPassCreateInfo2-attachment-02525", pass(2, [{ format: DEPTH }], { pInputAttachments: [ref(0)] }));
breaks(
  "VkSubpassDescription2-attachment-02799",
  pass(2, [{}], { pInputAttachments: [ref(0, VK.IMAGE_LAYOUT_GENERAL, { aspectMask: 1 << 30 })] }),
);

const depthIn = (format, layout, more = {}) => pass(2, [{ format }], { pDepthStencilAttachment: ref(0, layout, more) });
allows("a layout for each aspect", depthIn(BOTH, LAYOUT.depth, stencilRef(LAYOUT.stencil)));
breaks("VkRenderPassCreateInfo2-attachment-06244", UNCHECKED, depthIn(BOTH, LAYOUT.depth));
breaks("VkRenderPassCreateInfo2-attachment-06245", UNCHECKED, depthIn(DEPTH, LAYOUT.stencil));
breaks("VkRenderPassCreateInfo2-attachment-06246", UNCHECKED, depthIn(STENCIL, LAYOUT.depth));

const [NONE, FIRST, AVERAGE, LEAST] = [
  0,
  VK.RESOLVE_MODE_SAMPLE_ZERO_BIT,
  VK.RESOLVE_MODE_AVERAGE_BIT,
  VK.RESOLVE_MODE_MIN_BIT,
];
const resolveDepth = ({ from = {}, to = {}, source = 0, result = 1, modes = [FIRST, FIRST] }) =>
  pass(
    2,
    [
      { format: BOTH, ...MANY, ...from },
      { format: BOTH, ...to },
    ],
    { pDepthStencilAttachment: ref(source), ...depthResolve(result, ...modes) },
  );
const ofResolve = (number, member = "pDepthStencilResolveAttachment") =>
  `VkSubpassDescriptionDepthStencilResolve-${member}-${number}`;
allows("a resolve of depth and stencil", resolveDepth({}));
allows(
  "a resolve of depth into a format without stencil",
  resolveDepth({ to: { format: DEPTH }, modes: [AVERAGE, NONE] }),
);
allows("no modes where nothing is resolved", resolveDepth({ result: UNUSED, modes: [NONE, NONE] }));
allows("a resolve of one aspect where the device can", RESOLVES_ONE_ASPECT, resolveDepth({ modes: [AVERAGE, NONE] }));
breaks("VkRenderPassCreateInfo2-pSubpasses-06473", resolveDepth({ result: 2 }));
breaks(ofResolve("02651"), resolveDepth({ to: { format: BGRA } }));
breaks(ofResolve("03177"), resolveDepth({ source: UNUSED }));
breaks(ofResolve("03178"), resolveDepth({ modes: [NONE, NONE] }));
breaks(ofResolve("03179"), resolveDepth({ from: { samples: 1 } }));
breaks(ofResolve("03180"), resolveDepth({ to: MANY }));
breaks(ofResolve("03181"), resolveDepth({ to: { format: VK.FORMAT_D16_UNORM } }));
breaks(ofResolve("03182"), resolveDepth({ from: { format: DEPTH } }));
breaks(ofResolve("03183", "depthResolveMode"), resolveDepth({ to: { format: DEPTH }, modes: [LEAST, NONE] }));
breaks(ofResolve("03184", "stencilResolveMode"), resolveDepth({ modes: [AVERAGE, AVERAGE] }));
breaks(ofResolve("03185"), resolveDepth({ modes: [FIRST, NONE] }));
breaks(ofResolve("03186"), RESOLVES_ONE_ASPECT, resolveDepth({ modes: [AVERAGE, FIRST] }));
