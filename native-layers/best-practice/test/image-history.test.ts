import { VK } from "@vkstrata/testkit";
import {
  check,
  CLEAR,
  costs,
  DISCARD,
  EXTENT,
  GENERAL,
  IMAGE_BYTES,
  LAYER,
  LOAD,
  open,
  pass,
  PASSES,
  repeat,
  resubmit,
  said,
  STORE,
  target,
  withKhronos,
} from "./support";

const STORED = "redundant-render-pass-store";
const onImage = { on: "IMAGE", cost: IMAGE_BYTES, ways: PASSES };

check(STORED, { code: 34, ...onImage }, (gpu, slow, way) => {
  const color = target(gpu);
  pass(gpu, way, [{ ...color, storeOp: slow ? STORE : DISCARD }]);
  gpu.submitAndWait();
  pass(gpu, way, [color]);
  gpu.submitAndWait();
  return color.image;
});

// After a depth pre-pass, the next pass often loads the depth and clears the stencil.
check(STORED, { on: "IMAGE" }, (gpu, slow) => {
  const depth = target(gpu, { format: VK.FORMAT_D32_SFLOAT_S8_UINT });
  pass(gpu, "render pass", [depth]);
  pass(gpu, "render pass", [{ ...depth, loadOp: slow ? CLEAR : LOAD, stencil: { loadOp: CLEAR } }]);
  gpu.submitAndWait();
});

const SAMPLED = VK.DESCRIPTOR_TYPE_SAMPLED_IMAGE;
const COMPUTE = VK.PIPELINE_BIND_POINT_COMPUTE;
const write = (imageView) => ({ descriptorType: SAMPLED, pImageInfo: [{ imageView, imageLayout: GENERAL }] });
const holding = (gpu, imageView) => gpu.descriptorSet([{ descriptorType: SAMPLED, imageView, imageLayout: GENERAL }]);

function dispatch(gpu, { set, pipelineLayout: layout }, vk = gpu.vk) {
  vk.vkCmdBindPipeline({ pipelineBindPoint: COMPUTE, pipeline: gpu.computePipeline({ layout }) });
  if (set) vk.vkCmdBindDescriptorSets({ pipelineBindPoint: COMPUTE, layout, pDescriptorSets: [set] });
  vk.vkCmdDispatchIndirect({ buffer: gpu.buffer({ data: new Uint32Array(3) }) });
}

function template(gpu, view, info) {
  const pDescriptorUpdateEntries = [{ descriptorType: SAMPLED, descriptorCount: 1, offset: 8, stride: 24 }];
  const descriptorUpdateTemplate = gpu.vk.vkCreateDescriptorUpdateTemplate({
    pCreateInfo: { pDescriptorUpdateEntries, ...info },
  });
  return { descriptorUpdateTemplate, pData: new BigUint64Array([0n, 0n, view, BigInt(GENERAL)]) };
}

function pushLayout(gpu) {
  const flags = VK.DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR;
  const pBindings = [{ descriptorType: SAMPLED, descriptorCount: 1, stageFlags: VK.SHADER_STAGE_COMPUTE_BIT }];
  return gpu.pipelineLayout({
    pSetLayouts: [gpu.vk.vkCreateDescriptorSetLayout({ pCreateInfo: { flags, pBindings } })],
  });
}

const toBuffer = (gpu, srcImage) => ({
  srcImage,
  srcImageLayout: GENERAL,
  dstBuffer: gpu.buffer(),
  pRegions: [{ imageSubresource: LAYER, imageExtent: { ...EXTENT, depth: 1 } }],
});

const READERS = {
  "a dispatch": (gpu, { view }) => dispatch(gpu, holding(gpu, view)),
  "a draw"(gpu, { view }) {
    const { set, pipelineLayout: layout } = holding(gpu, view);
    pass(gpu, "render pass", [target(gpu)], ({ vk, pipeline }) => {
      vk.vkCmdBindDescriptorSets({ layout, pDescriptorSets: [set] });
      vk.vkCmdBindPipeline({ pipeline: pipeline({ layout }) });
      vk.vkCmdDraw({ vertexCount: 3, instanceCount: 1 });
    });
  },
  "a secondary"(gpu, { view }) {
    const commandBuffer = gpu.newCommandBuffer({ secondary: true });
    dispatch(gpu, holding(gpu, view), gpu.vk.with({ commandBuffer }));
    gpu.vk.vkEndCommandBuffer({ commandBuffer });
    gpu.vk.vkCmdExecuteCommands({ pCommandBuffers: [commandBuffer] });
  },
  "an update template"(gpu, { view }) {
    const made = holding(gpu, target(gpu).view);
    const update = template(gpu, view, { descriptorSetLayout: made.setLayout });
    gpu.vk.vkUpdateDescriptorSetWithTemplate({ descriptorSet: made.set, ...update });
    dispatch(gpu, made);
  },
  "a copied descriptor"(gpu, { view }) {
    const made = holding(gpu, target(gpu).view);
    const pDescriptorCopies = [{ srcSet: holding(gpu, view).set, dstSet: made.set, descriptorCount: 1 }];
    gpu.vk.vkUpdateDescriptorSets({ pDescriptorCopies });
    dispatch(gpu, made);
  },
  "a pushed descriptor"(gpu, { view }) {
    const layout = pushLayout(gpu);
    gpu.vk.vkCmdPushDescriptorSetKHR({ pipelineBindPoint: COMPUTE, layout, pDescriptorWrites: [write(view)] });
    dispatch(gpu, { pipelineLayout: layout });
  },
  "a pushed template"(gpu, { view }) {
    const layout = pushLayout(gpu);
    const update = template(gpu, view, { templateType: 1, pipelineBindPoint: COMPUTE, pipelineLayout: layout });
    gpu.vk.vkCmdPushDescriptorSetWithTemplateKHR({ layout, ...update });
    dispatch(gpu, { pipelineLayout: layout });
  },
  "a copy": (gpu, { image }) => gpu.vk.vkCmdCopyImageToBuffer(toBuffer(gpu, image)),
  "a copy 2": (gpu, { image }) => gpu.vk.vkCmdCopyImageToBuffer2({ pCopyImageToBufferInfo: toBuffer(gpu, image) }),
};

check(STORED, { ways: Object.keys(READERS), extensions: ["VK_KHR_push_descriptor"] }, (gpu, slow, reader) => {
  const [color, other] = [target(gpu), target(gpu)];
  pass(gpu, "render pass", [color]);
  READERS[reader](gpu, slow ? other : color);
  pass(gpu, "render pass", [color]);
  gpu.submitAndWait();
});

check(STORED, { ways: ["with a set that stays bound"] }, (gpu, slow) => {
  const color = target(gpu);
  dispatch(gpu, holding(gpu, color.view));
  pass(gpu, "render pass", [color]);
  if (!slow) gpu.vk.vkCmdDispatch();
  pass(gpu, "render pass", [color]);
  gpu.submitAndWait();
});

check(STORED, { ways: ["in an atlas"], cost: IMAGE_BYTES / 2 }, (gpu, slow) => {
  const color = target(gpu);
  for (const x of [0, slow ? 0 : 8]) {
    pass(gpu, "render pass", [color], undefined, { area: { offset: { x }, extent: { width: 8, height: 16 } } });
  }
  gpu.submitAndWait();
});

withKhronos("every submission of a recording is judged", () => {
  const gpu = open();
  pass(gpu, "render pass", [target(gpu)]);
  gpu.vk.vkEndCommandBuffer();
  repeat(4, () => resubmit(gpu));
  expect(costs(gpu, STORED)).toEqual([IMAGE_BYTES, IMAGE_BYTES, IMAGE_BYTES]);
});

function clearImage(gpu, image, range = {}) {
  gpu.vk.vkCmdClearColorImage({
    image,
    imageLayout: GENERAL,
    pColor: {},
    pRanges: [{ ...gpu.wholeRange(image), ...range }],
  });
}

check("redundant-image-clear", { code: 35, ...onImage }, (gpu, slow, way) => {
  const color = target(gpu);
  clearImage(gpu, color.image);
  if (!slow) READERS["a copy"](gpu, color);
  pass(gpu, way, [color]);
  gpu.submitAndWait();
  return color.image;
});

check("inefficient-clear", { code: 36, ...onImage }, (gpu, slow, way) => {
  const image = gpu.image({ extent: { width: 32, height: 32 }, mipLevels: 2, layout: GENERAL });
  const view = gpu.view(image, { subresourceRange: { baseMipLevel: 1, levelCount: 1 } });
  clearImage(gpu, image, { levelCount: slow ? 2 : 1 });
  pass(gpu, way, [{ ...target(gpu), view, loadOp: LOAD }]);
  gpu.submitAndWait();
  return image;
});

test("presenting an image reads it", () => {
  const gpu = open({ driver: "test", present: true, layers: ["best-practice"] });
  const { images, present } = gpu.swapchain();
  const color = { view: gpu.view(images[0]), format: VK.FORMAT_B8G8R8A8_UNORM };
  repeat(2, () => pass(gpu, "render pass", [color]));
  clearImage(gpu, images[0]);
  present();
  pass(gpu, "render pass", [color]);
  gpu.submitAndWait();
  expect(gpu.takeMessages().filter(({ code }) => code === 34 || code === 35)).toEqual([]);
  clearImage(gpu, images[0]);
  pass(gpu, "render pass", [color]);
  gpu.submitAndWait();
  expect(said(gpu, "redundant-image-clear")).toHaveLength(1);
});
