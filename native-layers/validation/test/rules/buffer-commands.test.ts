import { openGpu, VK } from "@vkstrata/testkit";
import { area } from "./area";

const { breaks, allows } = area(["buffer-commands"]);

const SOURCE_ONLY = { usage: VK.BUFFER_USAGE_TRANSFER_SRC_BIT };
const fill =
  (params, info = {}) =>
  (gpu) =>
    gpu.vk.vkCmdFillBuffer({ dstBuffer: gpu.buffer({ size: 1024, ...info }), size: 4, ...params });
const update =
  ({ bytes = 4, ...params }, info = {}) =>
  (gpu) =>
    gpu.vk.vkCmdUpdateBuffer({
      dstBuffer: gpu.buffer({ size: 1 << 17, ...info }),
      pData: new Uint8Array(bytes),
      ...params,
    });

allows("a fill of the last word", fill({ dstOffset: 1020 }));
allows("a fill of the whole of a buffer whose size is odd", fill({ size: VK.WHOLE_SIZE }, { size: 1023 }));
breaks("vkCmdFillBuffer-dstOffset-00024", fill({ dstOffset: 1024 }));
breaks("vkCmdFillBuffer-dstOffset-00025", fill({ dstOffset: 1 }));
breaks("vkCmdFillBuffer-size-00026", fill({ size: 0 }));
breaks("vkCmdFillBuffer-size-00027", fill({ dstOffset: 8, size: 2n ** 64n - 4n }));
breaks("vkCmdFillBuffer-size-00028", fill({ size: 6 }));
breaks("vkCmdFillBuffer-dstBuffer-00029", fill({}, SOURCE_ONLY));

allows("the largest update, up to the end", update({ dstOffset: 65536, bytes: 65536 }));
breaks("vkCmdUpdateBuffer-dstOffset-00032", update({ dstOffset: 1 << 17 }));
breaks("vkCmdUpdateBuffer-dataSize-00033", update({ dstOffset: (1 << 17) - 4, bytes: 8 }));
breaks("vkCmdUpdateBuffer-dstBuffer-00034", update({}, SOURCE_ONLY));
breaks("vkCmdUpdateBuffer-dstOffset-00036", update({ dstOffset: 2 }));
breaks("vkCmdUpdateBuffer-dataSize-00037", update({ bytes: 65540 }));
breaks("vkCmdUpdateBuffer-dataSize-00038", update({ bytes: 3 }));

test("a message gives the values, the named objects, the labels and the specification's sentence", () => {
  const gpu = openGpu({ layers: ["validation"] });
  const dstBuffer = gpu.name(gpu.buffer({ size: 1024 }), "particles");
  gpu.label("Simulate", () => gpu.vk.vkCmdFillBuffer({ dstBuffer, dstOffset: 4096, size: 4 }));
  expect(gpu.takeMessages()[0].text.split("\n")).toEqual([
    "error VUID-vkCmdFillBuffer-dstOffset-00024",
    "  vkCmdFillBuffer: dstOffset (4096) must be less than dstBuffer.size (1024)",
    expect.stringMatching(/^ {2}dstBuffer +VkBuffer 0x\w+ "particles"$/),
    expect.stringMatching(/^ {2}commandBuffer +VkCommandBuffer/),
    expect.stringMatching(/^ {2}inside +"Simulate"$/),
    expect.stringMatching(/^ {2}spec +dstOffset must be less than the size of dstBuffer/),
  ]);
});

test.each([
  ["an extension that the rules do not allow for", ["VK_EXT_descriptor_buffer"], ["STRATA-rules-unchecked"]],
  [
    "an extension that has no bearing on them",
    ["VK_EXT_pci_bus_info"],
    Array(2).fill("VUID-vkCmdFillBuffer-size-00026"),
  ],
])("with %s on, a broken rule is judged accordingly", (_, extensions, ids) => {
  const messenger = { severities: ["error", "info"] };
  const gpu = openGpu({ layers: ["validation"], driver: { test: { preset: "everything" } }, extensions, messenger });
  gpu.takeMessages();
  for (let round = 0; round < 2; round++) fill({ size: 0 })(gpu);
  expect(gpu.takeMessages().map(({ id }) => id)).toEqual(ids);
});
