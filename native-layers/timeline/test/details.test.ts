import { openGpu, VK } from "@vkstrata/testkit";
import { dispatcher, recorded, workloadsOf } from "../../runtime/test/gpu-queries/support";

const open = (more = {}) => openGpu({ layers: ["timeline"], features: ["dynamicRendering"], ...more });
const [RGBA, DEPTH_STENCIL] = [VK.FORMAT_R8G8B8A8_UNORM, VK.FORMAT_D32_SFLOAT_S8_UINT];
const attachmentsOf = ({ pass }) => pass.attachments.map((each) => Object.values(each).join(" "));

test("both forms of render pass give their size and attachments", () => {
  const gpu = open({ driver: "test" });
  const depth = { format: DEPTH_STENCIL, storeOp: VK.ATTACHMENT_STORE_OP_DONT_CARE, stencilLoadOp: 0 };
  gpu.beginRenderPass({ renderPass: gpu.renderPass({ attachments: [{}, depth] }) });
  gpu.vk.vkCmdEndRenderPass();
  const pAttachments = [4, 1, 1].map((samples) => ({ format: RGBA, samples, loadOp: VK.ATTACHMENT_LOAD_OP_DONT_CARE }));
  const pSubpasses = [
    { pColorAttachments: [{ attachment: 0 }], pResolveAttachments: [{ attachment: 1 }] },
    { pInputAttachments: [{ attachment: 1 }, { attachment: 2 }] },
  ];
  const renderPass = gpu.vk.vkCreateRenderPass2({ pCreateInfo: { pAttachments, pSubpasses } });
  gpu.vk.vkCmdBeginRenderPass2({ pRenderPassBegin: { renderPass, renderArea: { extent: { width: 7, height: 5 } } } });
  gpu.vk.vkCmdEndRenderPass2();
  gpu.submitAndWait();
  const [first, second] = workloadsOf(gpu);
  expect([first.pass, second.pass]).toMatchObject([
    { width: 16, height: 16, subpasses: 1 },
    { width: 7, height: 5, subpasses: 2 },
  ]);
  expect([...attachmentsOf(first), ...attachmentsOf(second)]).toEqual([
    "color 0 VK_FORMAT_R8G8B8A8_UNORM 1 clear store",
    "depth 1 VK_FORMAT_D32_SFLOAT_S8_UINT 1 clear dont_care",
    "stencil 1 VK_FORMAT_D32_SFLOAT_S8_UINT 1 load store",
    "color 0 VK_FORMAT_R8G8B8A8_UNORM 4 dont_care store",
    "resolve 1 VK_FORMAT_R8G8B8A8_UNORM 1 dont_care store",
    "input 2 VK_FORMAT_R8G8B8A8_UNORM 1 dont_care store",
  ]);
});

test("dynamic rendering loads as its first piece says and stores as its last does, in a secondary too", () => {
  const gpu = open({ driver: "test" });
  const target = { imageView: gpu.view(gpu.image({ samples: 4 })), resolveImageView: gpu.view(), resolveMode: 2 };
  const piece = (flags, operations, commandBuffer = gpu.commandBuffer) => {
    gpu.beginRendering({ flags, views: [], pColorAttachments: [{}, { ...target, ...operations }] }, commandBuffer);
    gpu.vk.vkCmdEndRendering({ commandBuffer });
  };
  piece(VK.RENDERING_SUSPENDING_BIT, { loadOp: VK.ATTACHMENT_LOAD_OP_CLEAR });
  const last = recorded(gpu, { secondary: true }, (buffer) =>
    piece(VK.RENDERING_RESUMING_BIT, { storeOp: VK.ATTACHMENT_STORE_OP_NONE }, buffer),
  );
  gpu.vk.vkCmdExecuteCommands({ pCommandBuffers: [last] });
  gpu.submitAndWait();
  expect(workloadsOf(gpu).map(attachmentsOf)).toEqual([
    ["color 1 VK_FORMAT_R8G8B8A8_UNORM 4 clear none", "resolve 1 VK_FORMAT_R8G8B8A8_UNORM 1 dont_care store"],
  ]);
});

test("dispatches give their groups, unless they are indirect", () => {
  const gpu = open();
  const dispatch = dispatcher(gpu);
  dispatch(3);
  gpu.vk.vkCmdDispatchIndirect({ buffer: gpu.buffer({ data: Uint32Array.of(1, 1, 1) }) });
  gpu.vk.vkCmdExecuteCommands({ pCommandBuffers: [recorded(gpu, { secondary: true }, (each) => dispatch(5, each))] });
  gpu.vk.vkCmdDispatchIndirect({ buffer: gpu.buffer({ data: Uint32Array.of(1, 1, 1) }) });
  gpu.submitAndWait();
  const sizes = [{ x: 3, y: 1, z: 1 }, undefined, { x: 5, y: 1, z: 1 }, undefined];
  expect(workloadsOf(gpu).map(({ size }) => size)).toEqual(sizes);
});

test("ray tracing gives rays and primitives", () => {
  const extensions = ["VK_KHR_acceleration_structure", "VK_KHR_ray_tracing_pipeline"];
  const gpu = open({ driver: { test: { preset: "everything" } }, extensions });
  const ranges = gpu.app.keep(Uint32Array.of(5, 0, 0, 0, 7, 0, 0, 0));
  gpu.vk.vkCmdBuildAccelerationStructuresKHR({
    pInfos: [{ pGeometries: [{}, {}] }],
    ppBuildRangeInfos: BigUint64Array.of(ranges),
  });
  gpu.vk.vkCmdTraceRaysKHR({ width: 4, height: 3, depth: 2 });
  gpu.submitAndWait();
  expect(workloadsOf(gpu)).toMatchObject([{ primitives: 12 }, { size: { x: 4, y: 3, z: 2 } }]);
});

test("transfers give what they write", () => {
  const gpu = open({ driver: "test" });
  const { vk } = gpu;
  const [buffer, image] = [gpu.buffer({ size: 103 }), gpu.image({ mipLevels: 3, arrayLayers: 3 })];
  const layers = (aspectMask = VK.IMAGE_ASPECT_COLOR_BIT, layerCount = 1) => ({ aspectMask, layerCount });
  const extent = { width: 6, height: 5, depth: 1 };
  const upload = (format, aspect) => {
    const pRegions = [{ imageSubresource: layers(aspect), imageExtent: extent }];
    vk.vkCmdCopyBufferToImage2({ pCopyBufferToImageInfo: { dstImage: gpu.image({ format }), pRegions } });
  };
  const remaining = { baseMipLevel: 1, levelCount: -1, baseArrayLayer: 1, layerCount: -1 };
  const blit = {
    dstSubresource: layers(),
    dstOffsets: [
      { x: 8, y: 0 },
      { x: 2, y: 4, z: 1 },
    ],
  };
  const cases = [
    [[96], () => vk.vkCmdFillBuffer({ dstBuffer: buffer, dstOffset: 4, size: VK.WHOLE_SIZE })],
    [[12], () => vk.vkCmdUpdateBuffer({ dstBuffer: buffer, pData: new Uint32Array(3) })],
    [[30], () => vk.vkCmdCopyBuffer({ pRegions: [{ size: 10 }, { size: 20 }] })],
    [[240, 60], () => vk.vkCmdCopyImage({ srcImage: image, pRegions: [{ srcSubresource: layers(1, 2), extent }] })],
    [[96, 24], () => vk.vkCmdBlitImage({ dstImage: image, pRegions: [blit] })],
    [[120, 30], () => vk.vkCmdResolveImage({ dstImage: image, pRegions: [{ dstSubresource: layers(), extent }] })],
    [[640, 160], () => vk.vkCmdClearColorImage({ image, pRanges: [{ aspectMask: 1, ...remaining }] })],
    [[32, 30], () => upload(VK.FORMAT_BC1_RGB_UNORM_BLOCK)],
    [[30, 30], () => upload(DEPTH_STENCIL, VK.IMAGE_ASPECT_STENCIL_BIT)],
    [[60, 30], () => upload(VK.FORMAT_G8_B8R8_2PLANE_420_UNORM, VK.IMAGE_ASPECT_PLANE_1_BIT)],
  ];
  for (const [, record] of cases) record();
  gpu.submitAndWait();
  expect(workloadsOf(gpu).map(({ bytes, pixels }) => [bytes, pixels])).toEqual(
    cases.map(([[bytes, pixels]]) => [bytes, pixels]),
  );
});
