import { VK } from "@vkstrata/testkit";
import {
  check,
  CLEAR,
  COLOR,
  createPass,
  DEPTH,
  DISCARD,
  EXTENT,
  IMAGE_BYTES,
  LOAD,
  open,
  pass,
  PASSES,
  repeat,
  STORE,
  target,
  withKhronos,
} from "./support";

const ATTACHMENT = VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
const usageOf = (transient) => ATTACHMENT | (transient ? VK.IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT : 0);
const OBJECTS = PASSES.slice(0, 2);
const PLACES = [...PASSES, "render pass, secondary", "dynamic rendering, secondary"];
const inPlace = (gpu, place, attachments, body) =>
  pass(gpu, place.split(",")[0], attachments, body, { secondary: place.endsWith("secondary") });

check("multisampled-image-requires-memory", { code: 8, on: "RENDER_PASS", ways: OBJECTS }, (gpu, slow, way) =>
  createPass(gpu, way, [{ samples: 4, storeOp: slow ? STORE : DISCARD, stencil: { loadOp: LOAD } }]),
);

check("multisampled-image-requires-memory", { ways: ["stencil alone"] }, (gpu, slow) => {
  const stencil = { storeOp: slow ? STORE : DISCARD };
  createPass(gpu, "render pass", [{ format: VK.FORMAT_S8_UINT, samples: 4, loadOp: LOAD, stencil }]);
});

check("multisampled-image-requires-memory", { on: "IMAGE", ways: ["dynamic rendering"] }, (gpu, slow, way) =>
  pass(gpu, way, [{ ...target(gpu, { samples: 4 }), storeOp: slow ? STORE : DISCARD }]),
);

function attach(gpu, way, transient, storeOp) {
  const usage = usageOf(transient);
  if (way !== "imageless") return void pass(gpu, way, [{ ...target(gpu, { usage }), storeOp }]);
  const pAttachmentImageInfos = [{ usage, ...EXTENT, layerCount: 1, pViewFormats: [COLOR] }];
  const info = { flags: VK.FRAMEBUFFER_CREATE_IMAGELESS_BIT, attachmentCount: 1, ...EXTENT, layers: 1 };
  const pNext = [{ $type: "VkFramebufferAttachmentsCreateInfo", pAttachmentImageInfos }];
  const renderPass = createPass(gpu, "render pass", [{ storeOp }]);
  return gpu.vk.vkCreateFramebuffer({ pCreateInfo: { ...info, renderPass, pNext } });
}

for (const ways of [
  { on: "FRAMEBUFFER", ways: [...OBJECTS, "imageless"], features: ["imagelessFramebuffer"] },
  { on: "IMAGE", ways: ["dynamic rendering"] },
]) {
  const cost = ways.on === "IMAGE" ? undefined : IMAGE_BYTES;
  check("attachment-should-be-transient", { code: 10, cost, ...ways }, (gpu, slow, way) => {
    attach(gpu, way, false, VK.ATTACHMENT_STORE_OP_NONE);
    return attach(gpu, way, !slow, DISCARD);
  });
  check("attachment-should-not-be-transient", { code: 11, ...ways }, (gpu, slow, way) =>
    attach(gpu, way, true, slow ? STORE : DISCARD),
  );
}

check("tile-readback", { code: 31, cost: IMAGE_BYTES / 2, ways: PASSES }, (gpu, slow, way) => {
  const attachment = { ...target(gpu), loadOp: slow ? LOAD : CLEAR, stencil: { loadOp: LOAD } };
  return pass(gpu, way, [attachment], undefined, { area: { extent: { width: 8, height: 16 } } }) ?? attachment.image;
});

withKhronos("a resumed pass loads nothing, and is not split", () => {
  const gpu = open();
  const attachments = [{ ...target(gpu), loadOp: LOAD }];
  for (const flags of [VK.RENDERING_SUSPENDING_BIT, VK.RENDERING_RESUMING_BIT]) {
    pass(gpu, "dynamic rendering", attachments, undefined, { flags });
  }
  expect(gpu.takeMessages().filter(({ id }) => /tile-readback|split/.test(id))).toHaveLength(1);
});

check("split-render-pass", { cost: IMAGE_BYTES, ways: PASSES }, (gpu, slow, way) => {
  const color = target(gpu);
  pass(gpu, way, [color]);
  if (!slow) gpu.vk.vkCmdFillBuffer({ dstBuffer: gpu.buffer(), size: 4 });
  pass(gpu, way, [{ ...color, loadOp: LOAD }]);
});

const clear = (vk, aspectMask = VK.IMAGE_ASPECT_COLOR_BIT) =>
  vk.vkCmdClearAttachments({ pAttachments: [{ aspectMask }], pRects: [{ rect: { extent: EXTENT }, layerCount: 1 }] });

const onBuffer = { on: "COMMAND_BUFFER", ways: PLACES };
check("clear-attachments-after-load", { code: 32, cost: IMAGE_BYTES, ...onBuffer }, (gpu, slow, place) => {
  inPlace(gpu, place, [{ ...target(gpu), loadOp: slow ? LOAD : CLEAR }], ({ vk }) => clear(vk));
});

check("clear-attachments-no-draw-call", { code: 33, ...onBuffer }, (gpu, slow, place) => {
  inPlace(gpu, place, [target(gpu)], ({ vk, pipeline }) => {
    vk.vkCmdBindPipeline({ pipeline: pipeline() });
    if (!slow) vk.vkCmdDrawIndirect({ buffer: gpu.buffer(), drawCount: 1 });
    clear(vk);
    vk.vkCmdDraw({ vertexCount: 3, instanceCount: 1 });
    clear(vk);
  });
});

withKhronos("an early clear of what was loaded draws both codes for colour, and one for depth", () => {
  const gpu = open();
  const attachments = [COLOR, DEPTH].map((format) => ({ ...target(gpu, { format }), loadOp: LOAD }));
  pass(gpu, "render pass", attachments, ({ vk }) => {
    gpu.takeMessages();
    clear(vk);
    clear(vk, VK.IMAGE_ASPECT_DEPTH_BIT);
  });
  expect(gpu.takeMessages().map(({ code }) => code)).toEqual([32, 33, 32]);
});

const vertex = "void main() { gl_Position = vec4(0); }";
const depthOnly = { vertex, pColorBlendState: { pAttachments: [{}] } };
const testing = (depthCompareOp) => ({ pDepthStencilState: { depthTestEnable: true, depthCompareOp } });
const depthEqual = { vertex, ...testing(VK.COMPARE_OP_EQUAL) };
const targets = (gpu) => [target(gpu), target(gpu, { format: DEPTH })];
const draws = (vk, count, vertexCount = 250) => repeat(count, () => vk.vkCmdDraw({ vertexCount, instanceCount: 2 }));
const prePass = { code: 23, on: "COMMAND_BUFFER", cost: 20 * 500 };

check("depth-pre-pass", { ...prePass, ways: PLACES }, (gpu, slow, place) => {
  inPlace(gpu, place, targets(gpu), ({ vk, pipeline }) => {
    vk.vkCmdBindPipeline({ pipeline: pipeline(depthOnly) });
    draws(vk, 20);
    vk.vkCmdBindPipeline({ pipeline: pipeline(depthEqual) });
    vk.vkCmdBindPipeline({ pipelineBindPoint: VK.PIPELINE_BIND_POINT_COMPUTE, pipeline: gpu.computePipeline() });
    draws(vk, 19);
    draws(vk, 1, slow ? 250 : 249);
  });
});

check("depth-pre-pass", { ...prePass, ways: ["bound before the pass"] }, (gpu, slow) => {
  const info = { ...depthOnly, ...testing(VK.COMPARE_OP_LESS_OR_EQUAL), rendering: [COLOR, DEPTH] };
  gpu.vk.vkCmdBindPipeline({ pipeline: gpu.graphicsPipeline(info) });
  pass(gpu, "dynamic rendering", targets(gpu), ({ vk, pipeline }) => {
    // These would pass an equal depth too, but one draw is not both halves.
    draws(vk, 20);
    if (slow) vk.vkCmdBindPipeline({ pipeline: pipeline(depthEqual) });
    draws(vk, 20);
  });
});

const dynamicColor = { extensions: ["VK_EXT_color_write_enable"], features: ["colorWriteEnable"] };
check("depth-pre-pass", { ...prePass, ways: ["dynamic state"], ...dynamicColor }, (gpu, slow) => {
  pass(gpu, "render pass", targets(gpu), ({ vk, pipeline }) => {
    const dynamicStates = [
      VK.DYNAMIC_STATE_COLOR_WRITE_ENABLE_EXT,
      VK.DYNAMIC_STATE_DEPTH_TEST_ENABLE,
      VK.DYNAMIC_STATE_DEPTH_COMPARE_OP,
    ];
    vk.vkCmdBindPipeline({ pipeline: pipeline({ vertex, dynamicStates }) });
    vk.vkCmdSetDepthTestEnable({ depthTestEnable: true });
    vk.vkCmdSetDepthCompareOp({ depthCompareOp: slow ? VK.COMPARE_OP_GREATER_OR_EQUAL : VK.COMPARE_OP_GREATER });
    for (const writes of [0, 1]) {
      vk.vkCmdSetColorWriteEnableEXT({ pColorWriteEnables: new Uint32Array([writes]) });
      draws(vk, 20);
    }
  });
});

check("depth-pre-pass", { ...prePass, ways: ["indirect"], features: ["multiDrawIndirect"] }, (gpu, slow) => {
  const buffer = gpu.buffer({
    data: new Uint32Array(repeat(20, (index) => [slow || index > 0 ? 500 : 499, 1, 0, 0]).flat()),
  });
  pass(gpu, "render pass", targets(gpu), ({ vk, pipeline }) => {
    vk.vkCmdBindPipeline({ pipeline: pipeline(depthOnly) });
    vk.vkCmdDrawIndirect({ buffer, drawCount: 20, stride: 16 });
    vk.vkCmdBindPipeline({ pipeline: pipeline(depthEqual) });
    draws(vk, 20);
  });
  gpu.submitAndWait();
});
