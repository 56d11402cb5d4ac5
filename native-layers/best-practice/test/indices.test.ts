import { VK } from "@vkstrata/testkit";
import { check, costs, drawing, endFrame, open, repeat, resubmit, said, withKhronos } from "./support";

const [SPARSE, THRASHING] = ["index-buffer-sparse", "index-buffer-cache-thrashing"];
const cycling = (period, count = 128) => repeat(count, (index) => index % period);
/** 128 indices that reach up to `last`. */
const reaching = (last) => [...cycling(127, 127), last];

const TYPES = { 1: VK.INDEX_TYPE_UINT8_EXT, 2: VK.INDEX_TYPE_UINT16, 4: VK.INDEX_TYPE_UINT32 };
const INDICES = VK.BUFFER_USAGE_INDEX_BUFFER_BIT | VK.BUFFER_USAGE_TRANSFER_DST_BIT;

function draw(gpu, buffer, { indexCount = 128, bytes = 2, ...more } = {}) {
  const record = (vk) => {
    vk.vkCmdBindIndexBuffer({ buffer, indexType: TYPES[bytes] });
    vk.vkCmdDrawIndexed({ indexCount, instanceCount: 1 });
  };
  drawing(gpu, record, more);
  return buffer;
}

const bufferOf = (gpu, indices, Type = Uint16Array) => gpu.buffer({ data: new Type(indices) });

function uploaded(gpu, indices, record) {
  const dstBuffer = gpu.buffer({ size: 256, usage: INDICES, memory: VK.MEMORY_PROPERTY_DEVICE_LOCAL_BIT });
  record(dstBuffer, new Uint16Array(indices));
  return draw(gpu, dstBuffer);
}

function indirect(gpu, indices, record) {
  const buffer = bufferOf(gpu, [7, 7, ...indices]);
  drawing(gpu, (vk) => {
    vk.vkCmdBindIndexBuffer({ buffer, offset: 2 });
    record(vk, bufferOf(gpu, [128, 1, 1, 0, 0, 128, 1, 1, 0, 0], Uint32Array));
  });
  return buffer;
}

const WAYS = {
  "16 bits": (gpu, indices) => draw(gpu, bufferOf(gpu, indices)),
  "32 bits": (gpu, indices) =>
    draw(
      gpu,
      bufferOf(
        gpu,
        indices.map((each) => each + 70000),
        Uint32Array,
      ),
      { bytes: 4 },
    ),
  "8 bits": (gpu, indices) => draw(gpu, bufferOf(gpu, indices, Uint8Array), { bytes: 1 }),
  secondary: (gpu, indices) => draw(gpu, bufferOf(gpu, indices), { way: "dynamic rendering", secondary: true }),
  "written after recording"(gpu, indices) {
    const buffer = draw(gpu, gpu.buffer());
    gpu.write(buffer, new Uint16Array(indices));
    return buffer;
  },
  "copied in two parts": (gpu, indices) =>
    uploaded(gpu, indices, (dstBuffer, data) => {
      gpu.vk.vkCmdFillBuffer({ dstBuffer, size: VK.WHOLE_SIZE, data: 0x01000100 });
      const pRegions = [{ srcOffset: 100, dstOffset: 100, size: 156 }, { size: 100 }];
      gpu.vk.vkCmdCopyBuffer2({ pCopyBufferInfo: { srcBuffer: gpu.buffer({ data }), dstBuffer, pRegions } });
    }),
  updated: (gpu, indices) =>
    uploaded(gpu, indices, (dstBuffer, pData) => gpu.vk.vkCmdUpdateBuffer({ dstBuffer, pData })),
  indirect: (gpu, indices) =>
    indirect(gpu, indices, (vk, buffer) => vk.vkCmdDrawIndexedIndirect({ buffer, drawCount: 1 })),
  "indirect count": (gpu, indices) =>
    indirect(gpu, indices, (vk, buffer) =>
      vk.vkCmdDrawIndexedIndirectCount({
        buffer,
        countBuffer: buffer,
        countBufferOffset: 4,
        maxDrawCount: 2,
        stride: 20,
      }),
    ),
  "multi draw": (gpu, indices) =>
    indirect(gpu, indices, (vk) =>
      vk.vkCmdDrawMultiIndexedEXT({ pIndexInfo: [{ firstIndex: 1, indexCount: 128 }], instanceCount: 1, stride: 12 }),
    ),
};

const device = {
  on: "BUFFER",
  extensions: ["VK_EXT_index_type_uint8", "VK_EXT_multi_draw"],
  features: ["indexTypeUint8", "multiDraw", "drawIndirectCount"],
};
const submitted = (record) => (gpu, slow, way) => {
  const buffer = record(gpu, slow, way);
  gpu.submitAndWait();
  return buffer;
};

check(
  SPARSE,
  { code: 12, cost: 1, ...device, ways: Object.keys(WAYS) },
  submitted((gpu, slow, way) => WAYS[way](gpu, reaching(slow ? 128 : 127))),
);

check(
  SPARSE,
  { cost: 65, ways: ["by utilization"] },
  submitted((gpu, slow) => draw(gpu, bufferOf(gpu, [...cycling(slow ? 62 : 63, 127), 127]))),
);

check(
  SPARSE,
  { ways: ["from the smallest draw"] },
  submitted((gpu, slow) => draw(gpu, bufferOf(gpu, [9000, ...cycling(127)]), { indexCount: slow ? 128 : 127 })),
);

check(
  SPARSE,
  { ways: ["in device-local memory"], driver: "test" },
  submitted((gpu, slow) => WAYS["copied in two parts"](gpu, reaching(slow ? 128 : 127))),
);

check(SPARSE, { ways: ["static restart", "dynamic restart"] }, (gpu, slow, way) => {
  const isDynamic = way.startsWith("dynamic");
  const pInputAssemblyState = {
    topology: VK.PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP,
    primitiveRestartEnable: slow === isDynamic,
  };
  const dynamicStates = isDynamic ? [VK.DYNAMIC_STATE_PRIMITIVE_RESTART_ENABLE] : undefined;
  const record = (vk) => {
    if (isDynamic) vk.vkCmdSetPrimitiveRestartEnable({ primitiveRestartEnable: !slow });
    vk.vkCmdBindPipeline({ pipelineBindPoint: VK.PIPELINE_BIND_POINT_COMPUTE, pipeline: gpu.computePipeline() });
    vk.vkCmdBindIndexBuffer({ buffer: bufferOf(gpu, reaching(0xffff)) });
    vk.vkCmdDrawIndexed({ indexCount: 128, instanceCount: 1 });
  };
  drawing(gpu, record, { info: { pInputAssemblyState, dynamicStates } });
  gpu.submitAndWait();
});

check(SPARSE, { ways: ["in place"], settings: { "best-practice.index_buffer_scanning_in_place": true } }, (gpu, slow) =>
  draw(gpu, bufferOf(gpu, reaching(slow ? 128 : 127))),
);

check(
  THRASHING,
  { code: 13, cost: 128 - 33, ...device, ways: ["16 bits", "secondary", "updated", "indirect"] },
  submitted((gpu, slow, way) => WAYS[way](gpu, cycling(slow ? 33 : 32))),
);

check(
  THRASHING,
  { cost: 64, ways: ["at the threshold"] },
  submitted((gpu, slow) => draw(gpu, bufferOf(gpu, cycling(slow ? 64 : 65)))),
);

withKhronos("a hit keeps a vertex in the cache", () => {
  const gpu = open({ settings: { "best-practice.index_buffer_cache_hit_threshold": 1 } });
  draw(
    gpu,
    bufferOf(
      gpu,
      repeat(128, (index) => (index % 2) * ((index + 1) / 2)),
    ),
  );
  gpu.submitAndWait();
  expect(said(gpu, THRASHING)[0].text).toContain("65 vertices are shaded 65 times");
});

withKhronos("what a shader may have written is not judged until it is complete", () => {
  const gpu = open();
  gpu.vk.vkCmdBindPipeline({ pipelineBindPoint: VK.PIPELINE_BIND_POINT_COMPUTE, pipeline: gpu.computePipeline() });
  gpu.vk.vkCmdDispatch();
  const buffer = draw(gpu, bufferOf(gpu, reaching(900)));
  gpu.submitAndWait();
  expect(said(gpu, SPARSE)).toEqual([]);
  draw(gpu, buffer);
  gpu.submitAndWait();
  expect(said(gpu, SPARSE)).toHaveLength(1);
});

test("a range is scanned again only when its bytes change, even through a lasting mapping", () => {
  const gpu = open({ layers: ["best-practice"] });
  const buffer = draw(gpu, bufferOf(gpu, reaching(200)));
  gpu.vk.vkEndCommandBuffer();
  repeat(3, () => resubmit(gpu));
  const address = gpu.vk.vkMapMemory({ memory: gpu.memoryOf(buffer), size: VK.WHOLE_SIZE });
  resubmit(gpu);
  gpu.app.native.write(address, new Uint16Array(reaching(300)));
  repeat(2, () => resubmit(gpu));
  endFrame(gpu);
  expect(costs(gpu, SPARSE)).toEqual([73, 73, 73, 73, 173, 173]);
  expect(gpu.world.records("custom")).toMatchObject([{ values: { scanned: { integer: 2 }, reused: { integer: 4 } } }]);
});

withKhronos("with scanning off, nothing is read", () => {
  const gpu = open({ settings: { "best-practice.index_buffer_scanning_enable": false } });
  draw(gpu, bufferOf(gpu, reaching(900)));
  gpu.submitAndWait();
  expect(said(gpu, SPARSE)).toEqual([]);
});

const small = { code: 22, on: "COMMAND_BUFFER", ways: ["direct", "indirect", "secondary"] };
check("many-small-indexed-drawcalls", small, (gpu, slow, way) => {
  const record = (vk) => {
    vk.vkCmdBindIndexBuffer({ buffer: gpu.buffer({ data: new Uint16Array(16) }) });
    const drawSome = (indexCount, instanceCount) =>
      way === "indirect"
        ? vk.vkCmdDrawIndexedIndirect({
            buffer: bufferOf(gpu, [indexCount, instanceCount, 0, 0, 0], Uint32Array),
            drawCount: 1,
          })
        : vk.vkCmdDrawIndexed({ indexCount, instanceCount });
    repeat(slow ? 21 : 9, () => drawSome(5, 2));
    drawSome(11, 1);
  };
  drawing(gpu, record, { secondary: way === "secondary" });
  gpu.submitAndWait();
});

withKhronos("indirect draws whose count a shader works out are not scanned", () => {
  const gpu = open({ features: ["drawIndirectCount"] });
  const plain = (data) => gpu.buffer({ data, usage: INDICES | VK.BUFFER_USAGE_INDIRECT_BUFFER_BIT });
  const record = (vk) => {
    vk.vkCmdBindIndexBuffer({ buffer: plain(new Uint16Array(reaching(900))) });
    const [buffer, countBuffer] = [plain(new Uint32Array([128, 1, 0, 0, 0])), bufferOf(gpu, [1], Uint32Array)];
    vk.vkCmdDrawIndexedIndirectCount({ buffer, countBuffer, maxDrawCount: 1, stride: 20 });
  };
  const findings = [true, false].map((dispatches) => {
    gpu.vk.vkCmdBindPipeline({ pipelineBindPoint: VK.PIPELINE_BIND_POINT_COMPUTE, pipeline: gpu.computePipeline() });
    if (dispatches) gpu.vk.vkCmdDispatch();
    drawing(gpu, record);
    gpu.submitAndWait();
    return said(gpu, SPARSE).length;
  });
  expect(findings).toEqual([0, 1]);
});
