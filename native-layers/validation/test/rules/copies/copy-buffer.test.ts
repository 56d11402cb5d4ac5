import { VK } from "@vkstrata/testkit";
import { transferArea } from "./transfers";

const { breaks, allows } = transferArea("copy-buffer")("CopyBuffer");

allows("up to both ends", { srcOffset: 1008, dstOffset: 1008 });
breaks("VkBufferCopy-size-01988", { size: 0 });
breaks("srcOffset-00113", { srcOffset: 1024 });
breaks("dstOffset-00114", { dstOffset: 1024 });
breaks("size-00115", { srcOffset: 1009 });
breaks("size-00116", { dstOffset: 1009 });
breaks(["size-00115", "size-00116"], { srcOffset: 8, dstOffset: 8, size: VK.WHOLE_SIZE });
breaks("srcBuffer-00118", { src: { usage: VK.BUFFER_USAGE_TRANSFER_DST_BIT } });
breaks("dstBuffer-00120", { dst: { usage: VK.BUFFER_USAGE_TRANSFER_SRC_BIT } });

allows("adjacent ranges of one buffer", { dst: "same", dstOffset: 16 });
breaks("pRegions-00117", { dst: "same", dstOffset: 15 });
breaks("pRegions-00117", { dst: "same", regions: [{ dstOffset: 100 }, { srcOffset: 110, dstOffset: 200 }] });
