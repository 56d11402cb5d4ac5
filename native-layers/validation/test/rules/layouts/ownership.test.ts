import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { families, record } from "../barriers/support";
import { barrier, layout, need, onFamily, queueOf, recorded } from "./support";

const { breaks, allows } = area(["src/layouts/ownership"], { driver: "test", features: ["synchronization2"] });

const ACQUIRE = "vkQueueSubmit-pSubmits-02207";
const UNCHECKED = { khronosDiffers: "It has no such check, or no ID for it." };
const LITERAL = { khronosDiffers: "It compares ranges as they are written." };

const ofBuffer = (gpu, info = {}) => {
  const buffer = gpu.buffer(info);
  return (members) => ({ pBufferMemoryBarriers: [{ ...families(1, 0), buffer, size: VK.WHOLE_SIZE, ...members }] });
};
const ofImage =
  (gpu, image = gpu.image({ mipLevels: 2 })) =>
  ({ range, ...members }) => ({
    pImageMemoryBarriers: [{ ...barrier(gpu, image, "UNDEFINED", "GENERAL", range), ...families(1, 0), ...members }],
  });

function release(gpu, barriers) {
  const buffer = recorded(gpu, (commandBuffer) => record(gpu, "", { commandBuffer, ...barriers }), onFamily(gpu, 1));
  gpu.vk.vkQueueSubmit({ queue: queueOf(gpu, 1), pSubmits: [{ pCommandBuffers: [buffer] }] });
  gpu.vk.vkDeviceWaitIdle();
}

/** From family 1 to family 0, with these changes to each half. Null leaves the release out. */
const handOver =
  (resource, released, ...acquired) =>
  (gpu) => {
    const barriersWith = resource(gpu);
    if (released) release(gpu, barriersWith(released));
    for (const members of acquired) record(gpu, "", barriersWith(members));
    gpu.submitAndWait();
  };

allows("a buffer's halves that spell one size differently", LITERAL, handOver(ofBuffer, { size: 1024 }, {}));
allows(
  "an image's halves that spell one range differently",
  LITERAL,
  handOver(ofImage, { range: { levelCount: 2 } }, {}),
);
for (const resource of [ofBuffer, ofImage]) {
  breaks(ACQUIRE, UNCHECKED, handOver(resource, null, {}));
  breaks(ACQUIRE, UNCHECKED, handOver(resource, {}, {}, {}));
  breaks(ACQUIRE, UNCHECKED, handOver(resource, families(1, 2), {}));
}
breaks(ACQUIRE, UNCHECKED, handOver(ofBuffer, {}, { size: 512 }));
breaks(ACQUIRE, UNCHECKED, handOver(ofImage, {}, { range: { levelCount: 1 } }));
breaks(ACQUIRE, UNCHECKED, handOver(ofImage, {}, { newLayout: layout("TRANSFER_DST_OPTIMAL") }));

allows("an acquire from outside the device", handOver(ofBuffer, null, families(VK.QUEUE_FAMILY_EXTERNAL, 0)));

breaks("vkQueueSubmit2-commandBuffer-03879", UNCHECKED, (gpu) => {
  const acquire = (commandBuffer) =>
    gpu.vk.vkCmdPipelineBarrier2({ commandBuffer, pDependencyInfo: ofBuffer(gpu)({}) });
  gpu.vk.vkCmdExecuteCommands({ pCommandBuffers: [recorded(gpu, acquire, { secondary: true })] });
  gpu.vk.vkEndCommandBuffer();
  gpu.vk.vkQueueSubmit2({ pSubmits: [{ pCommandBufferInfos: [{ commandBuffer: gpu.commandBuffer }] }] });
});

allows("a transition that both halves give, and that happens once", (gpu) => {
  const image = gpu.image({ layout: layout("TRANSFER_DST_OPTIMAL") });
  gpu.submitAndWait();
  const barriers = ofImage(gpu, image)({ oldLayout: layout("TRANSFER_DST_OPTIMAL") });
  release(gpu, barriers);
  record(gpu, "", barriers);
  need(gpu, image, "GENERAL");
  gpu.submitAndWait();
});
