import { fits, has, isMultiple, must, on } from "@vkstrata/rules";

on("vkCmdFillBuffer", ({ dstBuffer, dstOffset, size }) => {
  must("dstOffset-00024", dstOffset < dstBuffer.info.size);
  must("dstOffset-00025", isMultiple(dstOffset, 4));
  must("dstBuffer-00029", has(dstBuffer.info.usage, VK_BUFFER_USAGE_TRANSFER_DST_BIT));
  if (size === VK_WHOLE_SIZE) return;
  must("size-00026", size > 0n);
  must("size-00028", isMultiple(size, 4));
  if (dstOffset < dstBuffer.info.size) must("size-00027", fits(dstOffset, size, dstBuffer.info.size));
});

on("vkCmdUpdateBuffer", ({ dstBuffer, dstOffset, dataSize }) => {
  must("dstOffset-00032", dstOffset < dstBuffer.info.size);
  if (dstOffset < dstBuffer.info.size) must("dataSize-00033", fits(dstOffset, dataSize, dstBuffer.info.size));
  must("dstBuffer-00034", has(dstBuffer.info.usage, VK_BUFFER_USAGE_TRANSFER_DST_BIT));
  must("dstOffset-00036", isMultiple(dstOffset, 4));
  must("dataSize-00037", dataSize <= 65536n);
  must("dataSize-00038", isMultiple(dataSize, 4));
});
