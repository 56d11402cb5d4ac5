import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { rect } from "../passes/targets";
import { allocate, DISJOINT, flags, link, UNCHECKED, YCBCR } from "./support";
import { allocateOn, inGroup, THREE_DEVICES } from "../device-groups/support";

const { breaks, allows } = area(["resources/image-binds"], THREE_DEVICES);

const bindPlanes =
  (...planes: number[]) =>
  (gpu) => {
    const image = gpu.image(DISJOINT);
    const bind = (plane: number) => ({
      image,
      memory: allocate(gpu),
      ...link("VkBindImagePlaneMemoryInfo", { planeAspect: VK.IMAGE_ASPECT_PLANE_0_BIT << plane }),
    });
    gpu.vk.vkBindImageMemory2({ pBindInfos: planes.map(bind) });
  };
allows("both planes in any order", YCBCR, bindPlanes(1, 0));
breaks("vkBindImageMemory2-pBindInfos-02858", YCBCR, bindPlanes(0));
breaks("vkBindImageMemory2-pBindInfos-04006", YCBCR, bindPlanes(0, 1, 1));

/** Of an image of 200 by 200 whose blocks are 128 by 128. Both devices split it alike. */
const split = (...regions: object[]) =>
  inGroup((gpu) => {
    const extent = { width: 200, height: 200 };
    const image = gpu.image({ flags: flags("SPLIT_INSTANCE_BIND_REGIONS"), extent, memory: false });
    const group = link("VkBindImageMemoryDeviceGroupInfo", { pSplitInstanceBindRegions: [...regions, ...regions] });
    gpu.vk.vkBindImageMemory2({ pBindInfos: [{ image, memory: allocateOn(gpu, 3), ...group }] });
  });
const groupIds = (...ends: string[]) => ends.map((end) => `VkBindImageMemoryDeviceGroupInfo-${end}`);
const LEFT = rect(0, 0, 128, 200);
allows("two regions that meet at a block's edge", split(LEFT, rect(128, 0, 72, 200)));
breaks("VkBindImageMemoryInfo-pNext-01628", UNCHECKED, split(LEFT, rect(128, 0, 128, 200)));
breaks("VkBindImageMemoryInfo-pNext-01629", UNCHECKED, split(LEFT, rect(128, 0, 72, 128)));
breaks(groupIds("pSplitInstanceBindRegions-01637"), UNCHECKED, split(LEFT, rect(0, 0, 200, 200)));
breaks(groupIds("offset-01638", "extent-01640"), UNCHECKED, split(rect(0, 0, 100, 200), rect(100, 0, 100, 200)));
breaks(groupIds("offset-01639", "extent-01641"), UNCHECKED, split(rect(0, 0, 200, 100), rect(0, 100, 200, 100)));
