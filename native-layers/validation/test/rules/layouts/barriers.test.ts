import { openGpu, VK } from "@vkstrata/testkit";
import fc from "fast-check";
import { area } from "../area";
import { record, stages, SYNC2 } from "../barriers/support";
import { barrier, COLOR, DEPTH, DEPTH_STENCIL, imageIn, layout, move, need, OLD_LAYOUT, STENCIL } from "./support";

const { breaks, allows } = area(["src/layouts/barriers"], SYNC2);

const wrong = (gpu) => ({
  pImageMemoryBarriers: [barrier(gpu, imageIn(gpu, "GENERAL"), "TRANSFER_SRC_OPTIMAL", "GENERAL")],
});
const BOTH_FORMS = [OLD_LAYOUT, "VkImageMemoryBarrier2-oldLayout-01197"];
breaks(BOTH_FORMS, (gpu) => ["", "2"].forEach((suffix) => record(gpu, suffix, wrong(gpu))));
breaks(BOTH_FORMS, (gpu) => {
  const [older, newer] = [gpu.vk.vkCreateEvent(), gpu.vk.vkCreateEvent()];
  gpu.vk.vkCmdSetEvent({ event: older, stageMask: VK.PIPELINE_STAGE_ALL_COMMANDS_BIT });
  gpu.vk.vkCmdWaitEvents({ pEvents: [older], ...stages("ALL_COMMANDS"), ...wrong(gpu) });
  const pDependencyInfo = wrong(gpu);
  gpu.vk.vkCmdSetEvent2({ event: newer, pDependencyInfo });
  gpu.vk.vkCmdWaitEvents2({ pEvents: [newer], pDependencyInfos: [pDependencyInfo] });
});

allows("an event whose transition is given when it is set and when it is awaited", (gpu) => {
  const [image, event] = [imageIn(gpu, "GENERAL"), gpu.vk.vkCreateEvent()];
  const pDependencyInfo = { pImageMemoryBarriers: [barrier(gpu, image, "GENERAL", "TRANSFER_DST_OPTIMAL")] };
  gpu.vk.vkCmdSetEvent2({ event, pDependencyInfo });
  gpu.vk.vkCmdWaitEvents2({ pEvents: [event], pDependencyInfos: [pDependencyInfo] });
  need(gpu, image, "TRANSFER_DST_OPTIMAL");
});

allows(
  "any old layout where it is undefined, or equal to the new",
  { khronosDiffers: "It checks equal layouts too." },
  (gpu) => {
    const image = imageIn(gpu, "GENERAL");
    record(gpu, "2", { pImageMemoryBarriers: [barrier(gpu, image, "TRANSFER_DST_OPTIMAL", "TRANSFER_DST_OPTIMAL")] });
    need(gpu, image, "GENERAL");
    move(gpu, image, "UNDEFINED", "GENERAL");
  },
);

const TAIL = { baseMipLevel: 2, baseArrayLayer: 3 };
const withTailMoved = (range) => (gpu) => {
  const image = imageIn(gpu, "GENERAL", { mipLevels: 4, arrayLayers: 6 });
  move(gpu, image, "GENERAL", "TRANSFER_DST_OPTIMAL", TAIL);
  need(gpu, image, "GENERAL", range);
};
allows("the levels before the remaining ones", withTailMoved({ levelCount: 2 }));
allows("the layers before the remaining ones", withTailMoved({ layerCount: 3 }));
breaks(OLD_LAYOUT, withTailMoved({ baseMipLevel: 3, baseArrayLayer: 5 }));

const SEPARATE = { features: ["synchronization2", "separateDepthStencilLayouts"] };
const mixed = (name: string, aspectMask: number) => (gpu) =>
  need(gpu, imageIn(gpu, "DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL", DEPTH_STENCIL), name, { aspectMask });
allows("the depth half of a mixed layout", SEPARATE, mixed("DEPTH_READ_ONLY_OPTIMAL", DEPTH));
allows("the stencil half of a mixed layout", SEPARATE, mixed("STENCIL_ATTACHMENT_OPTIMAL", STENCIL));
breaks(OLD_LAYOUT, SEPARATE, mixed("STENCIL_READ_ONLY_OPTIMAL", STENCIL));
breaks(OLD_LAYOUT, SEPARATE, mixed("DEPTH_STENCIL_READ_ONLY_OPTIMAL", DEPTH | STENCIL));

allows("generic layouts for specific ones", (gpu) => {
  need(gpu, imageIn(gpu, "READ_ONLY_OPTIMAL"), "SHADER_READ_ONLY_OPTIMAL");
  need(gpu, imageIn(gpu, "COLOR_ATTACHMENT_OPTIMAL"), "ATTACHMENT_OPTIMAL");
  need(gpu, imageIn(gpu, "READ_ONLY_OPTIMAL", DEPTH_STENCIL), "DEPTH_STENCIL_READ_ONLY_OPTIMAL");
  need(gpu, imageIn(gpu, "ATTACHMENT_OPTIMAL", DEPTH_STENCIL), "DEPTH_STENCIL_ATTACHMENT_OPTIMAL");
});
breaks(OLD_LAYOUT, (gpu) => need(gpu, imageIn(gpu, "READ_ONLY_OPTIMAL"), "ATTACHMENT_OPTIMAL"));

const withSecondPlaneMoved = (aspectMask: number) => (gpu) => {
  const { IMAGE_ASPECT_PLANE_0_BIT: first, IMAGE_ASPECT_PLANE_1_BIT: second } = VK;
  const image = gpu.image({
    format: VK.FORMAT_G8_B8R8_2PLANE_420_UNORM,
    flags: VK.IMAGE_CREATE_DISJOINT_BIT,
    usage: VK.IMAGE_USAGE_TRANSFER_SRC_BIT | VK.IMAGE_USAGE_TRANSFER_DST_BIT,
    memory: false,
  });
  const bind = (planeAspect) => ({
    image,
    memory: gpu.memory({ size: 65536n, memoryTypeBits: 1 }),
    pNext: [{ $type: "VkBindImagePlaneMemoryInfo", planeAspect }],
  });
  gpu.vk.vkBindImageMemory2({ pBindInfos: [bind(first), bind(second)] });
  move(gpu, image, "UNDEFINED", "GENERAL", { aspectMask: COLOR });
  move(gpu, image, "GENERAL", "TRANSFER_DST_OPTIMAL", { aspectMask: second });
  need(gpu, image, "GENERAL", { aspectMask });
};
const YCBCR = { driver: "test", features: ["samplerYcbcrConversion"] };
allows("a plane that stayed where it was", YCBCR, withSecondPlaneMoved(VK.IMAGE_ASPECT_PLANE_0_BIT));
breaks(
  OLD_LAYOUT,
  { ...YCBCR, khronosDiffers: "It does not take colour for all planes." },
  withSecondPlaneMoved(COLOR),
);

const UNSEEN = { khronosDiffers: "It follows such images as if nothing else could change them." };
allows("any layout of an image that has aliases", UNSEEN, (gpu) => {
  need(gpu, imageIn(gpu, "GENERAL", { flags: VK.IMAGE_CREATE_ALIAS_BIT }), "TRANSFER_DST_OPTIMAL");
});
allows("any layout of an external image", UNSEEN, (gpu) => {
  const handleTypes = VK.EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT;
  const image = gpu.image({ pNext: [{ $type: "VkExternalMemoryImageCreateInfo", handleTypes }] });
  need(gpu, image, "TRANSFER_DST_OPTIMAL");
  gpu.submitAndWait();
});

test("a message names the subresource and both layouts, and the mistake has no sequel", () => {
  const gpu = openGpu({ layers: ["validation"] });
  const image = gpu.name(imageIn(gpu, "GENERAL", { mipLevels: 4, arrayLayers: 6 }), "atlas");
  move(gpu, image, "GENERAL", "TRANSFER_DST_OPTIMAL", TAIL);
  need(gpu, image, "GENERAL");
  need(gpu, image, "SHADER_READ_ONLY_OPTIMAL");
  gpu.submitAndWait();
  const messages = gpu.takeMessages();
  expect(messages).toHaveLength(1);
  expect(messages[0].text.split("\n").slice(1, 3)).toEqual([
    "  vkCmdPipelineBarrier: the image must be in VK_IMAGE_LAYOUT_GENERAL, but level 2, layer 3 of " +
      "VK_IMAGE_ASPECT_COLOR_BIT is in VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL",
    expect.stringMatching(/^ {2}image +VkImage 0x\w+ "atlas"$/),
  ]);
});

test("verdicts agree with a table of every subresource, across submits", () => {
  const [LEVELS, LAYERS] = [3, 5];
  const NAMES = ["GENERAL", "TRANSFER_SRC_OPTIMAL", "TRANSFER_DST_OPTIMAL"];
  const gpu = openGpu({ layers: ["validation"], driver: "test", settings: { duplicate_message_limit: 0 } });
  const stretch = (size: number) =>
    fc.tuple(fc.nat(size - 1), fc.nat(size - 1)).map(([a, b]) => [Math.min(a, b), Math.abs(a - b) + 1]);
  const step = fc.record({ levels: stretch(LEVELS), layers: stretch(LAYERS), name: fc.constantFrom(...NAMES) });
  const rangeOf = ({ levels: [baseMipLevel, levelCount], layers: [baseArrayLayer, layerCount] }) => ({
    baseMipLevel,
    levelCount,
    baseArrayLayer,
    layerCount,
  });
  const cellsOf = ({ levels: [level, levelCount], layers: [layer, layerCount] }) =>
    Array.from(
      { length: levelCount * layerCount },
      (_, index) => (level + Math.floor(index / layerCount)) * LAYERS + layer + (index % layerCount),
    );
  const steps = fc.array(fc.tuple(step, fc.boolean()), { maxLength: 8 });

  fc.assert(
    fc.property(steps, step, (moves, probe) => {
      const image = gpu.image({ mipLevels: LEVELS, arrayLayers: LAYERS, layout: layout("GENERAL") });
      const table = Array(LEVELS * LAYERS).fill("GENERAL");
      for (const [each, thenSubmit] of moves) {
        move(gpu, image, "UNDEFINED", each.name, rangeOf(each));
        for (const cell of cellsOf(each)) table[cell] = each.name;
        if (thenSubmit) gpu.submitAndWait();
      }
      const name = table[cellsOf(probe)[0]];
      need(gpu, image, name, rangeOf(probe));
      gpu.submitAndWait();
      const isRight = cellsOf(probe).every((cell) => table[cell] === name);
      expect(gpu.takeMessages().map(({ id }) => id)).toEqual(isRight ? [] : [`VUID-${OLD_LAYOUT}`]);
    }),
    { seed: 1, numRuns: 150 },
  );
});
