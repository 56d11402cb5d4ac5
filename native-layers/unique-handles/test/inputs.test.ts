import { readFileSync } from "node:fs";
import { join } from "node:path";
import { openGpu, VK } from "@vkstrata/testkit";
import { scratchFolder } from "../../../packages/builder/test/support/scratch";
import { layerBuild } from "../../../packages/testkit/src/build";
import { LAYER, model, openRecorded } from "./support";

const unknownStruct = () => ({ $type: "raw", sType: 1_001_999_000, bytes: Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8) });
const words = (...values) => new Uint8Array(BigUint64Array.from(values).buffer);

describe("chains", () => {
  test("a struct newer than the registry keeps its bytes, before a handle and after it", () => {
    const { gpu, vk, create, received } = openRecorded();
    const [buffer, driversOwn] = create("vkCreateBuffer", { pCreateInfo: { size: 4 } });
    const pNext = [
      unknownStruct(),
      { $type: "VkMemoryAllocateFlagsInfo", deviceMask: 5 },
      { $type: "VkMemoryDedicatedAllocateInfo", buffer },
      unknownStruct(),
    ];
    vk.with({ readOnly: true }).vkAllocateMemory({ pAllocateInfo: { pNext, allocationSize: 4 } });
    const chain = received("vkAllocateMemory").pAllocateInfo.pNext;
    expect(chain).toMatchObject([{ $type: "raw" }, { deviceMask: 5 }, { buffer: driversOwn }, { $type: "raw" }]);
    for (const { bytes } of [chain[0], chain[3]]) expect(bytes.slice(0, 8)).toEqual(unknownStruct().bytes);
    expect(gpu.app.stderr).toBe("");
  });

  test("one without handles goes down as the program's own memory", () => {
    const { gpu, vk, received } = openRecorded();
    const address = gpu.app.keep(unknownStruct());
    vk.vkAllocateMemory({
      pAllocateInfo: { pNext: [{ $type: "VkMemoryDedicatedAllocateInfo" }, address], allocationSize: 4 },
    });
    expect(received("vkAllocateMemory").pAllocateInfo.pNext[1].address).toBe(address);
  });

  test("a cyclic one ends", () => {
    const { vk, create, received } = openRecorded();
    const [buffer, driversOwn] = create("vkCreateBuffer", { pCreateInfo: { size: 4 } });
    const link = { $type: "VkMemoryDedicatedAllocateInfo", buffer };
    vk.vkAllocateMemory({
      pAllocateInfo: { pNext: [link, { $type: "VkMemoryAllocateFlagsInfo" }, link], allocationSize: 4 },
    });
    expect(received("vkAllocateMemory").pAllocateInfo.pNext[0].buffer).toBe(driversOwn);
  });
});

test("a secondary's inheritance info is unwrapped", () => {
  const { gpu, received } = openRecorded();
  const renderPass = gpu.renderPass();
  const flags = VK.COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT;
  gpu.newCommandBuffer({ secondary: true, begin: { flags, pInheritanceInfo: { renderPass } } });
  expect(received("vkBeginCommandBuffer").pBeginInfo.pInheritanceInfo.renderPass).toBe(
    received("vkCreateRenderPass").pRenderPass,
  );
});

test("a handle whose type is given beside it stays as it is if that type is not wrapped", () => {
  const { gpu, vk, received } = openRecorded();
  const privateDataSlot = vk.vkCreatePrivateDataSlot();
  const goesDownAs = (objectType, objectHandle) => {
    vk.vkSetPrivateData({ objectType, objectHandle, privateDataSlot });
    return received("vkSetPrivateData").objectHandle;
  };
  expect(goesDownAs(VK.OBJECT_TYPE_QUEUE, gpu.queue)).toBe(gpu.queue);
  expect(goesDownAs(1_001_999_000, 0xabcn)).toBe(0xabcn);
  expect(goesDownAs(VK.OBJECT_TYPE_BUFFER, 0xabcn)).toBe(0n);
});

test("a handle that is an input within an output is put back after the call", () => {
  const { gpu, vk, received } = openRecorded(["VK_EXT_metal_objects"]);
  const image = gpu.image();
  const { pNext } = vk.vkExportMetalObjectsEXT({
    pMetalObjectsInfo: { pNext: [{ $type: "VkExportMetalTextureInfoEXT", image }] },
  });
  expect(pNext[0].image).toBe(image);
  expect(received("vkExportMetalObjectsEXT").pMetalObjectsInfo.pNext[0].image).not.toBe(image);
});

test("the memory for large arrays is used again", () => {
  const gpu = openGpu({ layers: [LAYER] });
  const pFences = Array(5000).fill(gpu.vk.vkCreateFence());
  const heapAfter = (times) => {
    gpu.app.repeat(times, () => gpu.vk.vkResetFences({ pFences }));
    return gpu.app.native.memoryUse().heapBytes;
  };
  const warm = heapAfter(1);
  expect(heapAfter(50) - warm).toBeLessThan(8 * pFences.length);
});

describe("descriptor updates on lavapipe", () => {
  const descriptorType = VK.DESCRIPTOR_TYPE_STORAGE_BUFFER;
  const pipelineBindPoint = VK.PIPELINE_BIND_POINT_COMPUTE;
  const shader = `#version 450
    layout(binding = 0) buffer Target { uint value; } targets[2];
    layout(binding = 1) buffer Last { uint last; };
    void main() { targets[0].value = 1; targets[1].value = 2; last = 3; }`;

  test.each(["a set's template", "a pushed template", "pushed writes"])("%s", (way) => {
    const gpu = openGpu({ layers: [LAYER, "khronos"], extensions: ["VK_KHR_push_descriptor"] });
    const vk = gpu.vk.with({ readOnly: true });
    const buffers = [1, 2, 3].map(() => gpu.buffer({ size: 4 }));
    const isPushed = way.includes("pushed");
    const pBindings = [2, 1].map((descriptorCount, binding) => ({
      binding,
      descriptorType,
      descriptorCount,
      stageFlags: VK.SHADER_STAGE_ALL,
    }));
    const { set, setLayout } = gpu.descriptorSet(pBindings);
    const flags = VK.DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR;
    const descriptorSetLayout = isPushed
      ? vk.vkCreateDescriptorSetLayout({ pCreateInfo: { flags, pBindings } })
      : setLayout;
    const layout = gpu.pipelineLayout({ pSetLayouts: [descriptorSetLayout] });

    // Unaligned, padded, and in two allocations with anything between them.
    const info = (buffer) => [...words(buffer, 0n, 4n)];
    const pair = gpu.app.keep(Uint8Array.from([9, ...info(buffers[0]), 9, 9, 9, ...info(buffers[1])]));
    const single = gpu.app.keep(Uint8Array.from([...info(buffers[2]), ...Array(1 << 18).fill(0)]));
    const pData = pair < single ? pair : single;
    const pDescriptorUpdateEntries = [
      { dstBinding: 1, descriptorType, descriptorCount: 1, offset: single - pData },
      { dstBinding: 0, descriptorType, descriptorCount: 2, offset: pair + 1n - pData, stride: 27 },
    ];
    const templateType = isPushed ? VK.DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS_KHR : 0;
    const descriptorUpdateTemplate = vk.vkCreateDescriptorUpdateTemplate({
      pCreateInfo: {
        pDescriptorUpdateEntries,
        templateType,
        descriptorSetLayout,
        pipelineBindPoint,
        pipelineLayout: layout,
      },
    });

    if (way === "pushed writes") {
      const pDescriptorWrites = [buffers.slice(0, 2), buffers.slice(2)].map((some, dstBinding) => ({
        dstSet: 0xdeadn,
        dstBinding,
        descriptorType,
        pBufferInfo: some.map((buffer) => ({ buffer, range: 4 })),
      }));
      vk.vkCmdPushDescriptorSetKHR({ pipelineBindPoint, layout, pDescriptorWrites });
    } else if (isPushed) {
      vk.vkCmdPushDescriptorSetWithTemplateKHR({ descriptorUpdateTemplate, layout, pData });
    } else {
      vk.vkUpdateDescriptorSetWithTemplate({ descriptorSet: set, descriptorUpdateTemplate, pData });
      vk.vkCmdBindDescriptorSets({ pipelineBindPoint, layout, pDescriptorSets: [set] });
    }
    vk.vkCmdBindPipeline({ pipelineBindPoint, pipeline: gpu.computePipeline({ shader, layout }) });
    vk.vkCmdDispatch({ groupCountX: 1, groupCountY: 1, groupCountZ: 1 });
    gpu.submitAndWait();
    expect(buffers.map((buffer) => gpu.read(buffer)[0])).toEqual([1, 2, 3]);
    expect(gpu).toHaveReportedNothing();
  });
});

test("a template unwraps the handles of each type of descriptor, and nothing else", () => {
  const { gpu, vk, create, received } = openRecorded();
  const [ours, theirs] = create("vkCreateSampler");
  const expected = {
    SAMPLER: [theirs],
    COMBINED_IMAGE_SAMPLER: [theirs, theirs, ours % 2n ** 32n],
    INPUT_ATTACHMENT: [theirs, theirs, ours % 2n ** 32n],
    STORAGE_BUFFER_DYNAMIC: [theirs, ours, ours],
    UNIFORM_TEXEL_BUFFER: [theirs],
    ACCELERATION_STRUCTURE_KHR: [theirs],
    INLINE_UNIFORM_BLOCK: [ours, ours],
  };
  const pDescriptorUpdateEntries = Object.keys(expected).map((type) => ({
    descriptorType: VK[`DESCRIPTOR_TYPE_${type}`],
    descriptorCount: type.startsWith("INLINE") ? 16 : 1,
  }));
  const descriptorUpdateTemplate = vk.vkCreateDescriptorUpdateTemplate({ pCreateInfo: { pDescriptorUpdateEntries } });
  const { set: descriptorSet } = gpu.descriptorSet([{ descriptorType: VK.DESCRIPTOR_TYPE_SAMPLER }]);
  vk.vkUpdateDescriptorSetWithTemplate({ descriptorSet, descriptorUpdateTemplate, pData: words(ours, ours, ours) });

  const entries = received("vkCreateDescriptorUpdateTemplate").pCreateInfo.pDescriptorUpdateEntries;
  const data = Buffer.from(received("vkUpdateDescriptorSetWithTemplate").pData);
  const found = Object.values(expected).map((values, entry) =>
    values.map((_, word) => data.readBigUInt64LE(Number(entries[entry].offset) + 8 * word)),
  );
  expect(found).toEqual(Object.values(expected));
});

test.each(["packed", "pointers", "motion"])("a build on the host unwraps its instances: %s", (kind) => {
  const { gpu, vk, create, received, driver } = openRecorded([
    "VK_KHR_deferred_host_operations",
    "VK_KHR_acceleration_structure",
  ]);
  const structures = [1, 2].map(() => create("vkCreateAccelerationStructureKHR"));
  // A static instance and one with two matrices, whose references are their last words.
  const [stride, references] = kind === "motion" ? [20, [8, 14]] : [8, [7, 7]];
  const instances = structures.map(([handle], index) =>
    Array.from({ length: stride }, (_, word) => (word === references[index] ? handle : BigInt(index))),
  );
  const elements = kind === "pointers" ? instances.map((each) => gpu.app.keep(words(...each))) : instances.flat();
  const data = { hostAddress: gpu.app.keep(words(0n, 0n, ...elements)) };
  const geometry = { instances: { arrayOfPointers: kind === "pointers", data } };
  const flags = kind === "motion" ? VK.BUILD_ACCELERATION_STRUCTURE_MOTION_BIT_NV : 0;
  // Deferred, so that the copies can still be read afterwards.
  driver.failCall({ command: "vkBuildAccelerationStructuresKHR", result: "VK_OPERATION_DEFERRED_KHR" });
  vk.vkBuildAccelerationStructuresKHR({
    deferredOperation: vk.vkCreateDeferredOperationKHR(),
    pInfos: [{ flags, pGeometries: [{ geometryType: VK.GEOMETRY_TYPE_INSTANCES_KHR, geometry }] }],
    ppBuildRangeInfos: [[{ primitiveCount: 2, primitiveOffset: 16 }]],
  });
  const seen = received("vkBuildAccelerationStructuresKHR").pInfos[0].pGeometries[0].geometry.instances;
  const bytes = gpu.app.native.read(seen.data.deviceAddress + 16n, 2 * 8 * stride);
  expect(Boolean(seen.arrayOfPointers)).toBe(false);
  expect(references.map((word, index) => bytes.readBigUInt64LE(8 * (index * stride + word)))).toEqual(
    structures.map(([, own]) => own),
  );
});

test("turning on what the registry lacks draws one warning", () => {
  const extensions = ["VK_FUTURE_things"];
  // The loader accepts an extension that any layer's manifest lists.
  const manifest = JSON.parse(readFileSync(layerBuild().manifest(LAYER), "utf8"));
  manifest.layer.library_path = layerBuild().library(LAYER);
  manifest.layer.device_extensions.push({ name: extensions[0], spec_version: "1" });
  const layers = [join(scratchFolder({ "layer.json": JSON.stringify(manifest) }), "layer.json")];
  const { app } = openGpu({ layers, driver: { test: { apiVersion: "1.9" } }, apiVersion: "1.1" });
  expect(app.stderr).toBe("");
  for (let times = 0; times < 2; times++) openGpu({ app, extensions, apiVersion: "1.9" });
  const lacks = (what) =>
    expect.stringContaining(`turns on ${what}, which Vulkan ${model.headerVersionComplete} lacks`);
  expect(app.stderr.trim().split("\n")).toEqual([lacks("VK_FUTURE_things"), lacks("version 1.9")]);
});
