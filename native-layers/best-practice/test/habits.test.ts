import { VK } from "@vkstrata/testkit";
import { check, endFrame, repeat } from "./support";

const framed = { extensions: ["VK_EXT_frame_boundary"] };

function waitForQuery({ vk }) {
  const queryPool = vk.vkCreateQueryPool({ pCreateInfo: { queryType: VK.QUERY_TYPE_TIMESTAMP, queryCount: 1 } });
  vk.vkCmdResetQueryPool({ queryPool, queryCount: 1 });
  vk.vkCmdWriteTimestamp({ queryPool, pipelineStage: VK.PIPELINE_STAGE_TOP_OF_PIPE_BIT });
  return { queryPool, queryCount: 1, pData: new Uint32Array(1), stride: 4, flags: VK.QUERY_RESULT_WAIT_BIT };
}

for (const [id, way, act] of [
  ["idle-wait-every-frame", "queue", ({ vk }) => vk.vkQueueWaitIdle()],
  ["idle-wait-every-frame", "device", ({ vk }) => vk.vkDeviceWaitIdle()],
  ["pipeline-creation-every-frame", "compute", (gpu) => gpu.computePipeline()],
  ["pipeline-creation-every-frame", "graphics", (gpu) => gpu.graphicsPipeline()],
  ["allocation-every-frame", "", (gpu) => gpu.buffer()],
  [
    "query-wait-every-frame",
    "",
    (gpu) => {
      const query = waitForQuery(gpu);
      gpu.submitAndWait();
      gpu.vk.vkGetQueryPoolResults(query);
    },
  ],
]) {
  check(id, { ways: [way], ...framed }, (gpu, slow) => {
    for (const mark of slow ? "xxxxx" : "xxxx-x") {
      if (mark === "x") repeat(2, () => act(gpu));
      endFrame(gpu);
    }
  });
}

const fills = (gpu, dstBuffer, count, commandBuffer = gpu.commandBuffer) =>
  repeat(count, () => gpu.vk.vkCmdFillBuffer({ commandBuffer, dstBuffer, size: 4 }));

check("many-small-submissions", { on: "QUEUE", ...framed }, (gpu, slow) => {
  const buffer = gpu.buffer();
  const submit = (work) => {
    fills(gpu, buffer, work);
    gpu.submitAndWait();
  };
  submit(1);
  endFrame(gpu);
  repeat(9, () => submit(1));
  submit(slow ? 4 : 5);
});

check("many-small-secondaries", { on: "COMMAND_BUFFER" }, (gpu, slow) => {
  const buffer = gpu.buffer();
  const pCommandBuffers = repeat(10, (index) => {
    const commandBuffer = gpu.newCommandBuffer({ secondary: true });
    fills(gpu, buffer, slow || index > 0 ? 4 : 5, commandBuffer);
    gpu.vk.vkEndCommandBuffer({ commandBuffer });
    return commandBuffer;
  });
  gpu.vk.vkCmdExecuteCommands({ pCommandBuffers });
});

check("missing-one-time-submit", { on: "COMMAND_BUFFER" }, (gpu, slow) => {
  repeat(slow ? 5 : 4, () => gpu.submitAndWait());
  gpu.submit();
  gpu.vk.vkQueueWaitIdle();
  gpu.vk.vkBeginCommandBuffer({ pBeginInfo: { flags: VK.COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT } });
});

/** How to make a value, and how to bind it. */
const BINDS = {
  "redundant-pipeline-binds": {
    "": (gpu) => [() => gpu.graphicsPipeline(), (pipeline) => gpu.vk.vkCmdBindPipeline({ pipeline })],
  },
  "redundant-descriptor-set-binds": {
    "": (gpu) => [
      () => gpu.descriptorSet([{ descriptorType: VK.DESCRIPTOR_TYPE_UNIFORM_BUFFER }]),
      ({ set, pipelineLayout: layout }) => gpu.vk.vkCmdBindDescriptorSets({ layout, pDescriptorSets: [set] }),
    ],
  },
  "redundant-buffer-binds": {
    index: (gpu) => [() => gpu.buffer(), (buffer) => gpu.vk.vkCmdBindIndexBuffer({ buffer })],
    vertex: (gpu) => [
      () => gpu.buffer(),
      (buffer) => gpu.vk.vkCmdBindVertexBuffers({ pBuffers: [buffer], pOffsets: [0] }),
    ],
  },
};

for (const [id, ways] of Object.entries(BINDS)) {
  check(id, { ways: Object.keys(ways) }, (gpu, slow, way) => {
    const [make, bind] = ways[way](gpu);
    const [first, second] = [make(), make()];
    repeat(12, (index) => bind(index % 2 === 0 ? first : second));
    repeat(slow ? 10 : 9, () => bind(second));
  });
}

check("redundant-descriptor-set-binds", { ways: ["unless an offset is given"] }, (gpu, slow) => {
  const descriptorType = slow ? VK.DESCRIPTOR_TYPE_UNIFORM_BUFFER : VK.DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
  const { set, pipelineLayout: layout } = gpu.descriptorSet([{ descriptorType, buffer: gpu.buffer(), range: 16 }]);
  repeat(11, () =>
    gpu.vk.vkCmdBindDescriptorSets({ layout, pDescriptorSets: [set], pDynamicOffsets: slow ? [] : [0] }),
  );
});

check(
  "redundant-buffer-binds",
  { ways: ["unless under a muted label"], settings: { muted_labels: "UI" } },
  (gpu, slow) => {
    const buffer = gpu.buffer();
    gpu.label("UI", () => repeat(15, () => gpu.vk.vkCmdBindIndexBuffer({ buffer })));
    repeat(slow ? 10 : 9, () => gpu.vk.vkCmdBindIndexBuffer({ buffer }));
  },
);
