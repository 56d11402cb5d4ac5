import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { clearColor, clearDepth, MULTISAMPLED, transfer } from "./transfers";

const device = (protectedNoFault) => ({
  driver: { test: { preset: "everything", devices: [{ properties: { protectedNoFault } }] } },
  features: ["protectedMemory"],
});
const { breaks, allows } = area(["copies/protected"], device(false));

const BUFFER = {
  flags: VK.BUFFER_CREATE_PROTECTED_BIT,
  memory: VK.MEMORY_PROPERTY_PROTECTED_BIT,
  usage: VK.BUFFER_USAGE_TRANSFER_SRC_BIT | VK.BUFFER_USAGE_TRANSFER_DST_BIT,
};
const IMAGE = { flags: VK.IMAGE_CREATE_PROTECTED_BIT, memory: VK.MEMORY_PROPERTY_PROTECTED_BIT };

/** Gives `record` a protected command buffer. */
const inProtected = (record) => (gpu) => {
  const commandPool = gpu.vk.vkCreateCommandPool({ pCreateInfo: { flags: VK.COMMAND_POOL_CREATE_PROTECTED_BIT } });
  record({ commandBuffer: gpu.newCommandBuffer({ commandPool }) })(gpu);
};

describe.each([
  ["CopyBuffer", BUFFER, BUFFER, "01822", "01823", "01824"],
  ["CopyImage", IMAGE, IMAGE, "01825", "01826", "01827"],
  ["CopyBufferToImage", BUFFER, IMAGE, "01828", "01829", "01830"],
  ["CopyImageToBuffer", IMAGE, BUFFER, "01831", "01832", "01833"],
  ["BlitImage", IMAGE, IMAGE, "01834", "01835", "01836"],
  ["ResolveImage", IMAGE, IMAGE, "01837", "01838", "01839"],
])("%s", (name, src, dst, reads, writes, leaks) => {
  const ids = (number) => ["", "2"].map((form) => `vkCmd${name}${form}-commandBuffer-${number}`);
  const record = (change) =>
    transfer(name, { ...change, src: { ...(name === "ResolveImage" && MULTISAMPLED), ...change.src } });
  allows(
    "unprotected content into protected",
    inProtected((params) => record({ dst, params })),
  );
  breaks(ids(reads), record({ src }));
  breaks(ids(writes), record({ dst }));
  breaks(
    ids(leaks),
    inProtected((params) => record({ src, params })),
  );
});

const fill = (info, params) => (gpu) => gpu.vk.vkCmdFillBuffer({ dstBuffer: gpu.buffer(info), size: 4, ...params });
const update = (info, params) => (gpu) =>
  gpu.vk.vkCmdUpdateBuffer({ dstBuffer: gpu.buffer(info), pData: new Uint8Array(4), ...params });

describe.each([
  ["FillBuffer", BUFFER, fill, "01811", "01812"],
  ["UpdateBuffer", BUFFER, update, "01813", "01814"],
  ["ClearColorImage", IMAGE, (image, params) => clearColor({ image, params }), "01805", "01806"],
  ["ClearDepthStencilImage", IMAGE, (image, params) => clearDepth({ image, params }), "01807", "01808"],
])("%s", (name, dst, record, writes, leaks) => {
  allows(
    "a protected write",
    inProtected((params) => record(dst, params)),
  );
  breaks(`vkCmd${name}-commandBuffer-${writes}`, record(dst));
  breaks(
    `vkCmd${name}-commandBuffer-${leaks}`,
    inProtected((params) => record({}, params)),
  );
});

allows("any access where it cannot fault", device(true), fill(BUFFER));
