import { fits, has, must, on } from "@vkstrata/rules";
import { checkOverlap, spansMeet } from "./overlap";

on(["VkBufferCopy", "VkBufferCopy2"], ({ size }) => {
  must("size-01988", size > 0n);
});

on(["vkCmdCopyBuffer", "VkCopyBufferInfo2"], ({ srcBuffer, dstBuffer, pRegions }) => {
  const src = srcBuffer.info;
  const dst = dstBuffer.info;
  must("srcBuffer-00118", has(src.usage, VK_BUFFER_USAGE_TRANSFER_SRC_BIT));
  must("dstBuffer-00120", has(dst.usage, VK_BUFFER_USAGE_TRANSFER_DST_BIT));
  for (const { srcOffset, dstOffset, size } of pRegions) {
    must("srcOffset-00113", srcOffset < src.size);
    must("dstOffset-00114", dstOffset < dst.size);
    if (srcOffset < src.size) must("size-00115", fits(srcOffset, size, src.size));
    if (dstOffset < dst.size) must("size-00116", fits(dstOffset, size, dst.size));
  }
  if (srcBuffer !== dstBuffer) return;
  checkOverlap<VkBufferCopy>("pRegions-00117", pRegions, (read, written) =>
    spansMeet(read.srcOffset, read.srcOffset + read.size, written.dstOffset, written.dstOffset + written.size),
  );
});
