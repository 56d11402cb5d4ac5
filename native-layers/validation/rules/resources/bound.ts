// The uses for which a buffer or an image must have memory.
import { has, must, on } from "@vkstrata/rules";
import { bufferHasMemory, imageHasMemory } from "./tracked-facts";

const needBuffer = (id: string, buffer: VkBuffer): void =>
  must(id, bufferHasMemory(buffer), `${buffer} has no memory: none was bound, or it has been freed`);
const needImage = (id: string, image: VkImage): void =>
  must(id, imageHasMemory(image), `${image} has no memory: none was bound, or it has been freed`);

on("VkBufferViewCreateInfo", ({ buffer }) => needBuffer("buffer-00935", buffer));
on("VkImageViewCreateInfo", ({ image }) => needImage("image-01020", image));
on("VkBufferDeviceAddressInfo", ({ buffer }) => {
  if (!has(buffer.info.flags, VK_BUFFER_CREATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT)) needBuffer("buffer-02600", buffer);
});

on(["VkBufferMemoryBarrier", "VkBufferMemoryBarrier2"], ({ buffer }) => needBuffer("buffer-01931", buffer));
on(["VkImageMemoryBarrier", "VkImageMemoryBarrier2"], ({ image }) => needImage("image-01932", image));

on("vkCmdFillBuffer", ({ dstBuffer }) => needBuffer("dstBuffer-00031", dstBuffer));
on("vkCmdUpdateBuffer", ({ dstBuffer }) => needBuffer("dstBuffer-00035", dstBuffer));
on("vkCmdCopyQueryPoolResults", ({ dstBuffer }) => needBuffer("dstBuffer-00826", dstBuffer));
on("vkCmdClearColorImage", ({ image }) => needImage("image-00003", image));
on("vkCmdClearDepthStencilImage", ({ image }) => needImage("image-00010", image));

on(["vkCmdCopyBuffer", "VkCopyBufferInfo2"], ({ srcBuffer, dstBuffer }) => {
  needBuffer("srcBuffer-00119", srcBuffer);
  needBuffer("dstBuffer-00121", dstBuffer);
});

on(["vkCmdCopyImage", "VkCopyImageInfo2"], ({ srcImage, dstImage }) => {
  needImage("srcImage-01546", srcImage);
  needImage("dstImage-01547", dstImage);
});

on(["vkCmdCopyBufferToImage", "VkCopyBufferToImageInfo2"], ({ srcBuffer, dstImage }) => {
  needBuffer("srcBuffer-00176", srcBuffer);
  needImage("dstImage-00178", dstImage);
});

on(["vkCmdCopyImageToBuffer", "VkCopyImageToBufferInfo2"], ({ srcImage, dstBuffer }) => {
  needImage("srcImage-00187", srcImage);
  needBuffer("dstBuffer-00192", dstBuffer);
});

on(["vkCmdBlitImage", "VkBlitImageInfo2"], ({ srcImage, dstImage }) => {
  needImage("srcImage-00220", srcImage);
  needImage("dstImage-00225", dstImage);
});

on(["vkCmdResolveImage", "VkResolveImageInfo2"], ({ srcImage, dstImage }) => {
  needImage("srcImage-00256", srcImage);
  needImage("dstImage-00258", dstImage);
});

on("vkCmdBindIndexBuffer", ({ buffer }) => needBuffer("buffer-00434", buffer));
on("vkCmdBindVertexBuffers", ({ pBuffers }) => {
  for (const buffer of pBuffers) if (buffer) needBuffer("pBuffers-00628", buffer);
});
on("vkCmdBindVertexBuffers2", ({ pBuffers }) => {
  for (const buffer of pBuffers) if (buffer) needBuffer("pBuffers-03360", buffer);
});

on(["vkCmdDrawIndirect", "vkCmdDrawIndexedIndirect", "vkCmdDispatchIndirect"], ({ buffer }) => {
  needBuffer("buffer-02708", buffer);
});
on(["vkCmdDrawIndirectCount", "vkCmdDrawIndexedIndirectCount"], ({ buffer, countBuffer }) => {
  needBuffer("buffer-02708", buffer);
  needBuffer("countBuffer-02714", countBuffer);
});
