// The parameters of dispatches and indirect draws.
import { enabled, features, fits, has, isMultiple, limits, must, on, target } from "@vkstrata/rules";
import { checkUnprotected } from "./unprotected";

on("vkCmdDispatch", ({ groupCountX, groupCountY, groupCountZ }) => {
  must("groupCountX-00386", groupCountX <= limits.maxComputeWorkGroupCount[0]);
  must("groupCountY-00387", groupCountY <= limits.maxComputeWorkGroupCount[1]);
  must("groupCountZ-00388", groupCountZ <= limits.maxComputeWorkGroupCount[2]);
});

function checkGroups(base: number, count: number, limit: number, baseId: string, countId: string): void {
  must(baseId, base < limit);
  if (base < limit) must(countId, fits(base, count, limit));
}

on("vkCmdDispatchBase", ({ baseGroupX, baseGroupY, baseGroupZ, groupCountX, groupCountY, groupCountZ }) => {
  const most = limits.maxComputeWorkGroupCount;
  checkGroups(baseGroupX, groupCountX, most[0], "baseGroupX-00421", "groupCountX-00424");
  checkGroups(baseGroupY, groupCountY, most[1], "baseGroupX-00422", "groupCountY-00425");
  checkGroups(baseGroupZ, groupCountZ, most[2], "baseGroupZ-00423", "groupCountZ-00426");
});

function checkArguments(commandBuffer: VkCommandBuffer, usage: number, offset: bigint): void {
  checkUnprotected("commandBuffer-02711", commandBuffer);
  must("buffer-02709", has(usage, VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT));
  must("offset-02710", isMultiple(offset, 4));
}

on("vkCmdDispatchIndirect", ({ commandBuffer, buffer, offset }) => {
  checkArguments(commandBuffer, buffer.info.usage, offset);
  must("offset-00407", fits(offset, 12, buffer.info.size));
});

const IS_INDEXED = target === "vkCmdDrawIndexedIndirect" || target === "vkCmdDrawIndexedIndirectCount";
/** That of VkDrawIndexedIndirectCommand or VkDrawIndirectCommand. */
const DRAW_SIZE = IS_INDEXED ? 20 : 16;

const isDrawStride = (stride: number): boolean => isMultiple(stride, 4) && stride >= DRAW_SIZE;
const drawsFit = (offset: bigint, count: number, stride: number, size: bigint): boolean =>
  fits(offset, stride * (count - 1) + DRAW_SIZE, size);

on(["vkCmdDrawIndirect", "vkCmdDrawIndexedIndirect"], ({ commandBuffer, buffer, offset, drawCount, stride }) => {
  const { usage, size } = buffer.info;
  checkArguments(commandBuffer, usage, offset);
  if (drawCount === 1) must(IS_INDEXED ? "drawCount-00539" : "drawCount-00487", fits(offset, DRAW_SIZE, size));
  if (drawCount <= 1) return;
  if (features.multiDrawIndirect) must("drawCount-02719", drawCount <= limits.maxDrawIndirectCount);
  else must("drawCount-02718", false, `${drawCount} must be at most 1 without the feature multiDrawIndirect`);
  must(IS_INDEXED ? "drawCount-00528" : "drawCount-00476", isDrawStride(stride));
  must(IS_INDEXED ? "drawCount-00540" : "drawCount-00488", drawsFit(offset, drawCount, stride, size));
});

on(["vkCmdDrawIndirectCount", "vkCmdDrawIndexedIndirectCount"], (call) => {
  const { buffer, offset, countBuffer, countBufferOffset, maxDrawCount, stride } = call;
  if (!enabled("VK_AMD_draw_indirect_count")) must("None-04445", features.drawIndirectCount);
  checkArguments(call.commandBuffer, buffer.info.usage, offset);
  must(IS_INDEXED ? "stride-03142" : "stride-03110", isDrawStride(stride));
  if (maxDrawCount > 0)
    must(
      IS_INDEXED ? "maxDrawCount-03143" : "maxDrawCount-03111",
      drawsFit(offset, maxDrawCount, stride, buffer.info.size),
    );
  must("countBuffer-02715", has(countBuffer.info.usage, VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT));
  must("countBufferOffset-02716", isMultiple(countBufferOffset, 4));
  must("countBufferOffset-04129", fits(countBufferOffset, 4, countBuffer.info.size));
});
