import { openGpu, testWith, VK } from "@vkstrata/testkit";

export const withKhronos = testWith("khronos");

/** Khronos' layer lies below ours, so every case is shown to be valid Vulkan, with the layer's own calls too. */
export function open({ settings = {}, features = [], ...options } = {}) {
  return openGpu({
    layers: ["best-practice", "khronos"],
    features: ["dynamicRendering", "synchronization2", ...features],
    settings: { duplicate_message_limit: 0, debug_action: "none", ...settings },
    ...options,
  });
}

/** The messages of one check since the last look. */
export function said(gpu, check) {
  const messages = gpu.takeMessages();
  expect(messages.filter(({ severity }) => severity === "error").map(({ text }) => text)).toEqual([]);
  return messages.filter(({ id }) => id === `BP-${check}`);
}

export const costs = (gpu, check) =>
  gpu.world.records("finding").flatMap(({ id, cost }) => (id === `BP-${check}` ? [cost] : []));

/**
 * Tests one check, once for each way of doing the same thing. `body` runs on two devices: with `slow` false, just on the
 * good side, and with it true. `on` is the type of the first object, and `cost` that of the first message.
 */
export function check(id, { code, on, cost, times = 1, ways = [""], ...options }, body) {
  for (const way of ways) {
    withKhronos(`${id} ${way}`, () => {
      const good = open(options);
      body(good, false, way);
      expect(said(good, id).map(({ text }) => text)).toEqual([]);

      const gpu = open({ ...options, app: good.app });
      const subject = body(gpu, true, way);
      const messages = said(gpu, id);
      expect(messages).toHaveLength(times);
      expect(messages[0]).toMatchObject({
        types: VK.DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
        text: expect.stringMatching(/^ {2}fix +\S/m),
        ...(code !== undefined && { code }),
      });
      if (on) expect(messages[0].objects[0].type).toBe(VK[`OBJECT_TYPE_${on}`]);
      if (typeof subject === "bigint") expect(messages[0].objects[0].handle).toBe(subject);
      if (cost !== undefined) expect(costs(gpu, id)[0]).toBe(cost);
    });
  }
}

export const repeat = (count, body) => Array.from({ length: count }, (_, index) => body(index));

export const COLOR = VK.FORMAT_R8G8B8A8_UNORM;
export const DEPTH = VK.FORMAT_D32_SFLOAT;
export const [LOAD, CLEAR] = [VK.ATTACHMENT_LOAD_OP_LOAD, VK.ATTACHMENT_LOAD_OP_CLEAR];
export const [STORE, DISCARD] = [VK.ATTACHMENT_STORE_OP_STORE, VK.ATTACHMENT_STORE_OP_DONT_CARE];
export const GENERAL = VK.IMAGE_LAYOUT_GENERAL;
export const EXTENT = { width: 16, height: 16 };
/** Of an image from the makers. */
export const IMAGE_BYTES = 16 * 16 * 4;
export const LAYER = { aspectMask: VK.IMAGE_ASPECT_COLOR_BIT, layerCount: 1 };

export const PASSES = ["render pass", "render pass 2", "dynamic rendering"];

/** An attachment in the GENERAL layout, which suits every use. */
export function target(gpu, { format = COLOR, samples = 1, ...info } = {}) {
  const image = gpu.image({ format, samples, layout: GENERAL, ...info });
  return { image, view: gpu.view(image), format, samples };
}

export function createPass(gpu, way, attachments, more = {}) {
  const pAttachments = attachments.map(({ format = COLOR, samples = 1, loadOp = CLEAR, storeOp = STORE, stencil }) => ({
    format,
    samples,
    loadOp,
    storeOp,
    stencilLoadOp: stencil?.loadOp ?? VK.ATTACHMENT_LOAD_OP_DONT_CARE,
    stencilStoreOp: stencil?.storeOp ?? DISCARD,
    initialLayout: GENERAL,
    finalLayout: GENERAL,
  }));
  const references = (depth) =>
    pAttachments.flatMap(({ format }, attachment) =>
      isDepth(format) === depth ? { attachment, layout: GENERAL } : [],
    );
  const pSubpasses = [{ pColorAttachments: references(false), pDepthStencilAttachment: references(true)[0] }];
  const command = way === "render pass 2" ? "vkCreateRenderPass2" : "vkCreateRenderPass";
  return gpu.vk[command]({ pCreateInfo: { pAttachments, pSubpasses, ...more } });
}

const isDepth = (format) => format >= VK.FORMAT_D16_UNORM && format <= VK.FORMAT_D32_SFLOAT_S8_UINT;

/**
 * Records a pass over targets, each with its `loadOp` and `storeOp`. `body` gets a maker of pipelines for the pass, and
 * the command buffer to record in, which is a new secondary if `secondary`.
 */
export function pass(gpu, way, attachments, body = (..._) => {}, { secondary = false, area = {}, ...more } = {}) {
  const { vk } = gpu;
  const renderArea = { extent: EXTENT, ...area };
  const formats = attachments.map(({ format }) => format);
  const colors = formats.filter((format) => !isDepth(format));
  let renderPass, inheritance;
  if (way === "dynamic rendering") {
    const infos = (depth) =>
      attachments.flatMap(({ view, format, loadOp = CLEAR, storeOp = STORE }) =>
        isDepth(format) === depth ? { imageView: view, imageLayout: GENERAL, loadOp, storeOp } : [],
      );
    const flags = secondary ? VK.RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT : 0;
    const [pColorAttachments, [pDepthAttachment]] = [infos(false), infos(true)];
    vk.vkCmdBeginRendering({
      pRenderingInfo: { flags, renderArea, layerCount: 1, pColorAttachments, pDepthAttachment, ...more },
    });
    const rendering = { pColorAttachmentFormats: colors, depthAttachmentFormat: formats.find(isDepth) };
    inheritance = {
      pNext: [{ $type: "VkCommandBufferInheritanceRenderingInfo", ...rendering, rasterizationSamples: 1 }],
    };
  } else {
    renderPass = createPass(gpu, way, attachments, more);
    const framebuffer = gpu.framebuffer({ renderPass, views: attachments.map(({ view }) => view) });
    const pRenderPassBegin = { renderPass, framebuffer, renderArea, pClearValues: attachments.map(() => ({})) };
    const contents = Number(secondary);
    if (way === "render pass") vk.vkCmdBeginRenderPass({ pRenderPassBegin, contents });
    else vk.vkCmdBeginRenderPass2({ pRenderPassBegin, pSubpassBeginInfo: { contents } });
    inheritance = { renderPass };
  }

  const pipeline = (info = {}) =>
    gpu.graphicsPipeline({ ...(renderPass ? { renderPass } : { rendering: formats }), ...info });
  const begin = { flags: VK.COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT, pInheritanceInfo: inheritance };
  const commandBuffer = secondary ? gpu.newCommandBuffer({ secondary, begin }) : gpu.commandBuffer;
  body({ pipeline, vk: vk.with({ commandBuffer }) });
  if (secondary) {
    vk.vkEndCommandBuffer({ commandBuffer });
    vk.vkCmdExecuteCommands({ pCommandBuffers: [commandBuffer] });
  }
  vk[way === "dynamic rendering" ? "vkCmdEndRendering" : "vkCmdEndRenderPass"]();
  return renderPass;
}

/** A pass with a pipeline bound that draws nothing visible. */
export function drawing(gpu, body, { info = {}, way = "render pass", ...more } = {}) {
  const draw = ({ pipeline, vk }) => {
    vk.vkCmdBindPipeline({ pipeline: pipeline({ vertex: "void main() { gl_Position = vec4(0); }", ...info }) });
    body(vk);
  };
  pass(gpu, way, [target(gpu)], draw, more);
}

export function endFrame(gpu) {
  const boundary = { $type: "VkFrameBoundaryEXT", flags: VK.FRAME_BOUNDARY_FRAME_END_BIT_EXT };
  gpu.vk.vkQueueSubmit({ pSubmits: [{ pNext: [boundary] }] });
}

/** Submits the recording as it is, and waits. */
export function resubmit(gpu) {
  gpu.vk.vkQueueSubmit({ pSubmits: [{ pCommandBuffers: [gpu.commandBuffer] }] });
  gpu.vk.vkQueueWaitIdle();
}
