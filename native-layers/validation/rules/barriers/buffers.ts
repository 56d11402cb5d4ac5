import { fits, must, on, target } from "@vkstrata/rules";
import { checkConcurrent, checkTransfer } from "./ownership";

on(["VkBufferMemoryBarrier", "VkBufferMemoryBarrier2"], (barrier) => {
  const { buffer, offset, size } = barrier;
  const { info } = buffer;
  must("offset-01187", offset < info.size);
  must("size-01188", size > 0n);
  if (size !== VK_WHOLE_SIZE && offset < info.size) must("size-01189", fits(offset, size, info.size));

  checkTransfer(barrier, info.sharingMode, { exclusive: "buffer-04089", external: "srcQueueFamilyIndex-04087" });
  if (target === "VkBufferMemoryBarrier")
    checkConcurrent(barrier, info.sharingMode, { external: "buffer-04088", internal: "synchronization2-03853" });
});
