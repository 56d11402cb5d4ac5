import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { aspect, DISJOINT, fake, link, TWO_PLANES, usage, YCBCR, UNCHECKED } from "./support";

const LINEAR_TOO = [
  "D32_SFLOAT",
  "S8_UINT",
  "D32_SFLOAT_S8_UINT",
  "G8_B8R8_2PLANE_420_UNORM",
  "G8_B8_R8_3PLANE_420_UNORM",
];
const linearTilingFeatures = "VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_BIT";
const LINEAR = fake([], {
  formats: Object.fromEntries(LINEAR_TOO.map((name) => [`VK_FORMAT_${name}`, { linearTilingFeatures }])),
});

const { breaks, allows } = area(["resources/image-queries"]);

const layout =
  (subresource, info = {}) =>
  (gpu) => {
    const image = gpu.image({ tiling: VK.IMAGE_TILING_LINEAR, usage: usage("SAMPLED"), ...info });
    gpu.vk.vkGetImageSubresourceLayout({ image, pSubresource: { aspectMask: aspect("COLOR"), ...subresource } });
  };
const layoutOf = (format, aspects) => layout({ aspectMask: aspect(aspects) }, { format: VK[`FORMAT_${format}`] });
const LAYOUT = "vkGetImageSubresourceLayout";

allows("the layout of a linear image", layout({}));
allows("the layout of the last plane", LINEAR, layoutOf("G8_B8_R8_3PLANE_420_UNORM", "PLANE_2"));
allows(
  "the layout of a stencil beside depth",
  { ...LINEAR, khronosDiffers: "It demands both aspects, and only one" },
  layoutOf("D32_SFLOAT_S8_UINT", "STENCIL"),
);
breaks(`${LAYOUT}-image-07789`, layout({}, { tiling: VK.IMAGE_TILING_OPTIMAL }));
breaks(`${LAYOUT}-mipLevel-01716`, layout({ mipLevel: 1 }));
breaks(`${LAYOUT}-arrayLayer-01717`, layout({ arrayLayer: 1 }));
breaks(`${LAYOUT}-aspectMask-00997`, layoutOf("R8_UNORM", "COLOR DEPTH"));
breaks(`${LAYOUT}-format-04461`, layoutOf("R8_UNORM", "PLANE_0"));
breaks(`${LAYOUT}-format-04464`, layoutOf("R8_UNORM", "DEPTH"));
breaks(`${LAYOUT}-format-04464`, LINEAR, layoutOf("G8_B8R8_2PLANE_420_UNORM", "DEPTH"));
breaks(`${LAYOUT}-format-04462`, LINEAR, layoutOf("D32_SFLOAT_S8_UINT", "COLOR"));
breaks(`${LAYOUT}-format-04462`, LINEAR, layoutOf("D32_SFLOAT", "COLOR"));
breaks(`${LAYOUT}-format-04463`, LINEAR, layoutOf("S8_UINT", "COLOR"));
breaks(`${LAYOUT}-format-01581`, LINEAR, layoutOf("G8_B8R8_2PLANE_420_UNORM", "PLANE_2"));
breaks(`${LAYOUT}-format-01582`, LINEAR, layoutOf("G8_B8_R8_3PLANE_420_UNORM", "COLOR"));

const needs = (info, plane?) => (gpu) => {
  const chain = plane && link("VkImagePlaneMemoryRequirementsInfo", { planeAspect: aspect(plane) });
  gpu.vk.vkGetImageMemoryRequirements2({ pInfo: { image: gpu.image(info), ...chain } });
};
const NEEDS = "VkImageMemoryRequirementsInfo2";

allows("the requirements of a plane", YCBCR, needs(DISJOINT, "PLANE_1"));
breaks("vkGetImageMemoryRequirements-image-01588", YCBCR, (gpu) =>
  gpu.vk.vkGetImageMemoryRequirements({ image: gpu.image(DISJOINT) }),
);
breaks(`${NEEDS}-image-01589`, YCBCR, needs(DISJOINT));
breaks(`${NEEDS}-image-01590`, YCBCR, needs(TWO_PLANES, "PLANE_0"));
breaks([`${NEEDS}-image-01590`, `${NEEDS}-image-01591`], needs({}, "PLANE_0"));
breaks("VkImagePlaneMemoryRequirementsInfo-planeAspect-02281", YCBCR, needs(DISJOINT, "PLANE_2"));

const wouldNeed =
  (planeAspect, info = {}) =>
  (gpu) => {
    const shape = {
      imageType: VK.IMAGE_TYPE_2D,
      extent: { width: 16, height: 16, depth: 1 },
      mipLevels: 1,
      arrayLayers: 1,
    };
    const pCreateInfo = { ...shape, ...TWO_PLANES, samples: 1, flags: DISJOINT.flags, ...info };
    gpu.vk.vkGetDeviceImageMemoryRequirements({ pInfo: { pCreateInfo, planeAspect } });
  };
const WOULD_NEED = "VkDeviceImageMemoryRequirementsKHR-pCreateInfo";

allows("the requirements of a plane that does not exist yet", YCBCR, wouldNeed(aspect("PLANE_1")));
breaks(
  `${WOULD_NEED}-06416`,
  { ...YCBCR, ...UNCHECKED, present: true },
  wouldNeed(aspect("PLANE_0"), link("VkImageSwapchainCreateInfoKHR")),
);
breaks(`${WOULD_NEED}-06417`, { ...YCBCR, ...UNCHECKED }, wouldNeed(0));
breaks(`${WOULD_NEED}-06419`, { ...YCBCR, ...UNCHECKED }, wouldNeed(aspect("PLANE_2")));
