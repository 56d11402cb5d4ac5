import { area } from "../area";

const { breaks, allows } = area(["commands/dynamic-state"]);

const VIEWPORT = { width: 16, height: 16, maxDepth: 1 };
const MULTIPLE = { features: ["multiViewport"] };
const UNRESTRICTED = { extensions: ["VK_EXT_depth_range_unrestricted"] };
const otherDepthId = { khronosDiffers: "It gives the ID for VK_EXT_depth_range_unrestricted even when that is off." };
const call = (command: string, params) => (gpu) => gpu.vk[command](params);
const viewport = (members) => call("vkCmdSetViewport", { pViewports: [{ ...VIEWPORT, ...members }] });

// Lavapipe's viewports are at most 16384 across, and lie within 32768 of the origin.
allows("the largest viewport, in a corner", viewport({ x: -32768, y: 16384, width: 16384, height: 16384 }));
allows("a flipped viewport", viewport({ y: 16, height: -16, minDepth: 1, maxDepth: 0 }));
allows(
  "a flipped viewport in 1.0",
  { apiVersion: "1.0", extensions: ["VK_KHR_maintenance1"] },
  viewport({ height: -16 }),
);
allows("any depth with the extension", UNRESTRICTED, viewport({ minDepth: -1, maxDepth: 2 }));
breaks("VkViewport-width-01770", viewport({ width: 0 }));
breaks("VkViewport-width-01770", viewport({ width: NaN }));
breaks("VkViewport-width-01771", viewport({ width: 16385 }));
breaks("VkViewport-height-01772", { apiVersion: "1.0" }, viewport({ height: -16 }));
breaks("VkViewport-height-01773", viewport({ height: -16385 }));
breaks("VkViewport-x-01774", viewport({ x: -32769 }));
breaks("VkViewport-x-01232", viewport({ x: 32753 }));
breaks("VkViewport-y-01775", viewport({ y: -32769 }));
breaks("VkViewport-y-01776", viewport({ y: 32769, height: -16 }));
breaks("VkViewport-y-01233", viewport({ y: 32753 }));
breaks("VkViewport-y-01777", viewport({ y: -32753, height: -16 }));
breaks("VkViewport-minDepth-02540", otherDepthId, viewport({ minDepth: -0.5 }));
breaks("VkViewport-maxDepth-02541", otherDepthId, viewport({ maxDepth: 1.5 }));
breaks("VkViewport-width-01770", (gpu) => gpu.graphicsPipeline({ pViewportState: { pViewports: [{ height: 1 }] } }));

for (const [kind, element, [range, first, count, countRange, single]] of [
  ["Viewport", VIEWPORT, ["01223", "01224", "01225", "03394", "03395"]],
  ["Scissor", {}, ["00592", "00593", "00594", "03397", "03398"]],
] as const) {
  const [command, countName] = [`vkCmdSet${kind}`, `${kind.toLowerCase()}Count`];
  const list = (length: number) => ({ [`p${kind}s`]: Array(length).fill(element) });
  const slots = (start: number, length: number) => call(command, { [`first${kind}`]: start, ...list(length) });
  allows(`${command} up to the last slot`, MULTIPLE, slots(14, 2));
  breaks(`${command}-first${kind}-${range}`, MULTIPLE, slots(15, 2));
  breaks(`${command}-first${kind}-${first}`, slots(1, 1));
  breaks(`${command}-${countName}-${count}`, slots(0, 2));
  allows(`${command}WithCount for all slots`, MULTIPLE, call(`${command}WithCount`, list(16)));
  breaks(`${command}WithCount-${countName}-${countRange}`, MULTIPLE, call(`${command}WithCount`, list(17)));
  breaks(`${command}WithCount-${countName}-${single}`, call(`${command}WithCount`, list(2)));
}

const INT32_MAX = 2 ** 31 - 1;
for (const [command, origin, width, height] of [
  ["vkCmdSetScissor", "x-00595", "offset-00596", "offset-00597"],
  ["vkCmdSetScissorWithCount", "x-03399", "offset-03400", "offset-03401"],
]) {
  const scissor = (offset, extent = {}) => call(command, { pScissors: [{ offset, extent }] });
  allows(`the largest scissor in ${command}`, scissor({}, { width: INT32_MAX, height: INT32_MAX }));
  breaks(`${command}-${origin}`, scissor({ y: -1 }));
  breaks(`${command}-${width}`, scissor({ x: 1 }, { width: INT32_MAX }));
  breaks(`${command}-${height}`, scissor({}, { height: 2 ** 32 - 1 }));
}

allows("wide lines with their feature", { features: ["wideLines"] }, call("vkCmdSetLineWidth", { lineWidth: 2 }));
breaks("vkCmdSetLineWidth-lineWidth-00788", call("vkCmdSetLineWidth", { lineWidth: 2 }));
allows("a clamp with its feature", { features: ["depthBiasClamp"] }, call("vkCmdSetDepthBias", { depthBiasClamp: 1 }));
breaks("vkCmdSetDepthBias-depthBiasClamp-00790", call("vkCmdSetDepthBias", { depthBiasClamp: 1 }));
allows("any bounds with the extension", UNRESTRICTED, call("vkCmdSetDepthBounds", { maxDepthBounds: 2 }));
breaks("vkCmdSetDepthBounds-minDepthBounds-02508", call("vkCmdSetDepthBounds", { minDepthBounds: -1 }));
breaks("vkCmdSetDepthBounds-maxDepthBounds-02509", call("vkCmdSetDepthBounds", { maxDepthBounds: 2 }));
breaks("vkCmdSetDeviceMask-deviceMask-00109", call("vkCmdSetDeviceMask", { deviceMask: 0 }));
allows("the plain values without any feature", ({ vk }) => {
  vk.vkCmdSetLineWidth({ lineWidth: 1 });
  vk.vkCmdSetDepthBias({ depthBiasConstantFactor: 2 });
  vk.vkCmdSetDepthBounds({ maxDepthBounds: 1 });
  vk.vkCmdSetDeviceMask({ deviceMask: 1 });
});
