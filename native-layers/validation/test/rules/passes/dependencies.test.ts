import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { FEATURES, FORMS, pass, without } from "./passes";

const { breaks, allows } = area(["passes/dependencies", "passes/multiview"], { features: FEATURES });

const EXTERNAL = VK.SUBPASS_EXTERNAL;
const VERTEX = VK.PIPELINE_STAGE_VERTEX_SHADER_BIT;
const FRAGMENT = VK.PIPELINE_STAGE_FRAGMENT_SHADER_BIT;
const TRANSFER = VK.PIPELINE_STAGE_TRANSFER_BIT;
const VIEW_LOCAL = { dependencyFlags: VK.DEPENDENCY_VIEW_LOCAL_BIT };
const PLAIN = { srcSubpass: 0, dstSubpass: 1, srcStageMask: VERTEX, dstStageMask: VERTEX };

/** Two subpasses with one dependency, and view masks where each form keeps them. */
function linked(form, dependency, { masks = undefined, correlated = [], viewOffset = 0, ...multiview } = {}) {
  if (form === 2) {
    const subpasses = (masks ?? [0, 0]).map((viewMask) => ({ viewMask }));
    return pass(2, [], subpasses, {
      pDependencies: [{ ...PLAIN, viewOffset, ...dependency }],
      pCorrelatedViewMasks: correlated,
    });
  }
  const views = {
    $type: "VkRenderPassMultiviewCreateInfo",
    pViewMasks: masks,
    pViewOffsets: [viewOffset],
    pCorrelationMasks: correlated,
    ...multiview,
  };
  return pass(1, [], [{}, {}], { pDependencies: [{ ...PLAIN, ...dependency }], pNext: masks ? [views] : [] });
}

for (const { form, id } of FORMS) {
  const own = (first, second?) => id("VkSubpassDependency", first, second);
  const ofPass = (first, second) => id("VkRenderPassCreateInfo", first, second);
  const link = (dependency, views?) => linked(form, dependency, views);

  for (const side of ["src", "dst"]) {
    const stages = (mask) => link({ [`${side}StageMask`]: mask });
    breaks(own(`${side}StageMask-04090`), stages(VK.PIPELINE_STAGE_GEOMETRY_SHADER_BIT));
    breaks(own(`${side}StageMask-04091`), stages(VK.PIPELINE_STAGE_TESSELLATION_CONTROL_SHADER_BIT));
    breaks(own(`${side}StageMask-03937`), without("synchronization2"), stages(0));
  }
  allows(`no stages with synchronization2, in form ${form}`, link({ srcStageMask: 0, dstStageMask: 0 }));
  breaks(
    own("srcAccessMask-00868", "srcAccessMask-03088"),
    link({ srcAccessMask: VK.ACCESS_COLOR_ATTACHMENT_WRITE_BIT }),
  );
  breaks(
    own("dstAccessMask-00869", "dstAccessMask-03089"),
    link({ dstAccessMask: VK.ACCESS_INPUT_ATTACHMENT_READ_BIT }),
  );
  allows(
    `a transfer before the pass, and any access of graphics in it, in form ${form}`,
    link({
      srcSubpass: EXTERNAL,
      srcStageMask: TRANSFER,
      srcAccessMask: VK.ACCESS_TRANSFER_WRITE_BIT | VK.ACCESS_MEMORY_WRITE_BIT,
      dstStageMask: VK.PIPELINE_STAGE_ALL_GRAPHICS_BIT,
      dstAccessMask: VK.ACCESS_INDEX_READ_BIT | VK.ACCESS_DEPTH_STENCIL_ATTACHMENT_READ_BIT,
    }),
  );
  breaks(ofPass("pDependencies-00837", "pDependencies-03054"), link({ srcStageMask: TRANSFER }));
  breaks(ofPass("pDependencies-00838", "pDependencies-03055"), link({ dstStageMask: TRANSFER }));
  breaks(ofPass("pDependencies-06866", "srcSubpass-02526"), link({ srcSubpass: 2, dstSubpass: EXTERNAL }));
  breaks(ofPass("pDependencies-06867", "dstSubpass-02527"), link({ dstSubpass: 2 }));
  breaks(own("srcSubpass-00864", "srcSubpass-03084"), link({ srcSubpass: 1, dstSubpass: 0 }));
  breaks(own("srcSubpass-00865", "srcSubpass-03085"), link({ srcSubpass: EXTERNAL, dstSubpass: EXTERNAL }));

  const fragments = { dstSubpass: 0, srcStageMask: FRAGMENT, dstStageMask: FRAGMENT };
  allows(
    `a self-dependency by region, in form ${form}`,
    link({ ...fragments, dependencyFlags: VK.DEPENDENCY_BY_REGION_BIT }),
  );
  breaks(own("srcSubpass-02243", "srcSubpass-02245"), link(fragments));
  breaks(own("srcSubpass-06809", "srcSubpass-06810"), link({ ...fragments, dstStageMask: VERTEX }));

  const masks = [3, 3];
  const either = (first, second) => (form === 2 ? second : first);
  allows(
    `a dependency between neighbouring views, in form ${form}`,
    link(VIEW_LOCAL, { masks, viewOffset: 1, correlated: [1, 2] }),
  );
  allows(
    `a self-dependency of one view, in form ${form}`,
    { khronosDiffers: "it objects to any view mask but 0" },
    link({ dstSubpass: 0 }, { masks: [2, 3] }),
  );
  breaks(
    own("dependencyFlags-02520", "dependencyFlags-03090"),
    link({ ...VIEW_LOCAL, srcSubpass: EXTERNAL }, { masks }),
  );
  breaks(
    own("dependencyFlags-02521", "dependencyFlags-03091"),
    link({ ...VIEW_LOCAL, dstSubpass: EXTERNAL }, { masks }),
  );
  breaks(ofPass("pNext-02513", "viewMask-03058"), link({}, { masks: [1, 0] }));
  breaks(ofPass("pNext-02514", "viewMask-03059"), link(VIEW_LOCAL, { masks: [0, 0] }));
  breaks(ofPass("pNext-02515", "viewMask-03057"), link({}, { masks: [0, 0], correlated: [1] }));
  breaks(
    either(
      "VkRenderPassMultiviewCreateInfo-pCorrelationMasks-00841",
      "VkRenderPassCreateInfo2-pCorrelatedViewMasks-03056",
    ),
    link({}, { masks, correlated: [3, 1] }),
  );
  breaks(
    either("VkSubpassDependency-srcSubpass-00872", "VkRenderPassCreateInfo2-pDependencies-03060"),
    link({ dstSubpass: 0 }, { masks }),
  );
  breaks(
    either("VkRenderPassCreateInfo-pNext-01930", "VkSubpassDependency2-viewOffset-02530"),
    link({ ...VIEW_LOCAL, dstSubpass: 0 }, { masks, viewOffset: 1 }),
  );
  breaks(
    either("VkRenderPassCreateInfo-pNext-02512", "VkSubpassDependency2-dependencyFlags-03092"),
    link({}, { masks, viewOffset: 1 }),
  );
}

breaks("VkRenderPassCreateInfo-pNext-01928", linked(1, {}, { masks: [1] }));
breaks("VkRenderPassCreateInfo-pNext-01929", linked(1, {}, { masks: [1, 1], pViewOffsets: [0, 0] }));
breaks(
  "VkRenderPassMultiviewCreateInfo-multiview-06555",
  { ...without("multiview"), khronosDiffers: "it gives the ID of the second form" },
  linked(1, {}, { masks: [1, 1] }),
);
breaks("VkRenderPassMultiviewCreateInfo-pViewMasks-06697", linked(1, {}, { masks: [1, 1 << 6] }));
allows(
  "masks that a chained barrier replaces",
  { khronosDiffers: "it checks the ignored stages too" },
  linked(2, {
    srcStageMask: TRANSFER,
    dstAccessMask: VK.ACCESS_HOST_READ_BIT,
    pNext: [{ $type: "VkMemoryBarrier2", srcStageMask: VERTEX, dstStageMask: VERTEX }],
  }),
);
