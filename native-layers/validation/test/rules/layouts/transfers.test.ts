import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { clearColor, clearDepth, MULTISAMPLED, transfer } from "../copies/transfers";
import { COLOR, imageIn, layout, move } from "./support";

const { breaks, allows } = area(["src/layouts/transfers"]);

const [RIGHT, WRONG] = [{ layout: layout("GENERAL") }, { layout: layout("TRANSFER_SRC_OPTIMAL") }];

for (const [name, source, destination] of [
  ["CopyImage", "00128", "00133"],
  ["BlitImage", "00221", "00226"],
  ["ResolveImage", "00260", "00262"],
  ["CopyImageToBuffer", "00189", null],
  ["CopyBufferToImage", null, "00180"],
]) {
  const ids = (end: string) => [`vkCmd${name}-${end}`, `Vk${name}Info2-${end}`];
  const between = (from, to) =>
    transfer(name, {
      src: source ? { ...from, ...(name === "ResolveImage" && MULTISAMPLED) } : {},
      dst: destination ? to : {},
    });
  allows(`${name} in the right layouts`, (gpu) => {
    between(RIGHT, RIGHT)(gpu);
    gpu.submitAndWait();
  });
  if (source) breaks(ids(`srcImageLayout-${source}`), between(WRONG, RIGHT));
  if (destination) breaks(ids(`dstImageLayout-${destination}`), between(RIGHT, WRONG));
}

breaks("vkCmdClearColorImage-imageLayout-00004", clearColor({ image: WRONG }));
breaks("vkCmdClearDepthStencilImage-imageLayout-00011", clearDepth({ image: WRONG }));

allows("a chain of blits from each level to the next", (gpu) => {
  const image = imageIn(gpu, "TRANSFER_DST_OPTIMAL", { mipLevels: 5 });
  const level = (mipLevel: number) => ({ aspectMask: COLOR, mipLevel, layerCount: 1 });
  const corners = [{}, { x: 1, y: 1, z: 1 }];
  for (let baseMipLevel = 0; baseMipLevel < 4; baseMipLevel++) {
    move(gpu, image, "TRANSFER_DST_OPTIMAL", "TRANSFER_SRC_OPTIMAL", { baseMipLevel, levelCount: 1 });
    const [srcSubresource, dstSubresource] = [level(baseMipLevel), level(baseMipLevel + 1)];
    gpu.vk.vkCmdBlitImage({
      srcImage: image,
      srcImageLayout: VK.IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
      dstImage: image,
      dstImageLayout: VK.IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
      pRegions: [{ srcSubresource, dstSubresource, srcOffsets: corners, dstOffsets: corners }],
    });
  }
  gpu.submitAndWait();
});

// No layout suits both commands, whatever the command buffer starts with.
breaks("vkCmdClearColorImage-imageLayout-00004", (gpu) => {
  const image = gpu.image();
  for (const name of ["GENERAL", "TRANSFER_DST_OPTIMAL"]) {
    gpu.vk.vkCmdClearColorImage({ image, imageLayout: layout(name), pColor: {}, pRanges: [gpu.wholeRange(image)] });
  }
});
