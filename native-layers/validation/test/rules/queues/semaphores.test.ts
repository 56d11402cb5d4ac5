import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { bindSparse, link, queueOf, submit1, submit2, SYNC, UNASSIGNED, UNCHECKED } from "../lifecycle/support";

const LIMIT = 2n ** 31n;
const queueFamilies = [
  { queueFlags: VK.QUEUE_GRAPHICS_BIT | VK.QUEUE_COMPUTE_BIT | VK.QUEUE_SPARSE_BINDING_BIT, queueCount: 3 },
];
const driverWith = (outputs = {}) => ({
  test: {
    preset: "everything",
    devices: [{ queueFamilies, outputs, properties: { maxTimelineSemaphoreValueDifference: LIMIT } }],
  },
});
const { breaks, allows } = area(["queues/semaphores"], { driver: driverWith(), features: SYNC });

const binary = (gpu) => gpu.vk.vkCreateSemaphore();
const signal = (gpu, semaphore, value) => gpu.vk.vkSignalSemaphore({ pSignalInfo: { semaphore, value } });

describe.each([
  [
    "vkQueueSubmit",
    submit1,
    "fence-00063 fence-00064 pSignalSemaphores-00067 pWaitSemaphores-00068 pWaitSemaphores-00069 pWaitSemaphores-03238",
    "VkSubmitInfo",
    "pSignalSemaphores-03242 pWaitSemaphores-03243 pSignalSemaphores-03244 pWaitSemaphores-03239 pNext-03240 pNext-03241",
  ],
  [
    "vkQueueSubmit2",
    submit2,
    "fence-04894 fence-04895 semaphore-03868 semaphore-03871 semaphore-03872 semaphore-03873",
    "VkSubmitInfo2",
    "semaphore-03882 semaphore-03884 semaphore-03883",
  ],
  [
    "vkQueueBindSparse",
    bindSparse,
    "fence-01113 fence-01114 pSignalSemaphores-01115 pWaitSemaphores-01116 pWaitSemaphores-01117 pWaitSemaphores-03245",
    "VkBindSparseInfo",
    "pSignalSemaphores-03249 pWaitSemaphores-03250 pSignalSemaphores-03251 pWaitSemaphores-03246 pNext-03247 pNext-03248",
  ],
])("%s", (command, submit, ofCommand, struct, ofStruct) => {
  const [signaled, inFlight, twice, rival, unsignaled, blocked] = ofCommand.split(" ").map((id) => `${command}-${id}`);
  const [tooLow, farWait, farSignal, noValues, waitCount, signalCount] = ofStruct
    .split(" ")
    .map((id) => `${struct}-${id}`);

  allows("a fence again after a wait and a reset", (gpu) => {
    const fence = gpu.vk.vkCreateFence();
    for (const batches of [[], [{}]]) {
      submit(gpu, batches, { fence });
      gpu.vk.vkWaitForFences({ pFences: [fence], timeout: -1 });
      gpu.vk.vkResetFences({ pFences: [fence] });
    }
  });
  breaks(signaled, (gpu) =>
    submit(gpu, {}, { fence: gpu.vk.vkCreateFence({ pCreateInfo: { flags: VK.FENCE_CREATE_SIGNALED_BIT } }) }),
  );
  breaks(signaled, (gpu) => {
    const fence = gpu.vk.vkCreateFence();
    submit(gpu, {}, { fence });
    gpu.vk.vkQueueWaitIdle();
    submit(gpu, {}, { fence });
  });
  breaks(inFlight, (gpu) => {
    const fence = gpu.vk.vkCreateFence();
    submit(gpu, {}, { fence });
    submit(gpu, {}, { fence });
  });

  allows("signals and waits in turn, on two queues and in one batch", (gpu) => {
    const one = [binary(gpu)];
    submit(gpu, [{ signals: one }, { waits: one, signals: one }]);
    submit(gpu, { waits: one, signals: one }, { queue: queueOf(gpu, 1) });
    submit(gpu, { waits: one });
  });
  breaks(twice, UNASSIGNED, (gpu) => submit(gpu, Array(2).fill({ signals: [binary(gpu)] })));
  breaks(unsignaled, { khronosDiffers: "It has this ID only where timeline semaphores are off" }, (gpu) =>
    submit(gpu, { waits: [binary(gpu)] }),
  );
  breaks(rival, (gpu) => {
    const one = [binary(gpu)];
    submit(gpu, [{ signals: one }, { waits: one }]);
    submit(gpu, { waits: one }, { queue: queueOf(gpu, 1) });
  });
  const waitBehindTimeline = (isSignaled) => (gpu) => {
    const [one, timeline] = [[binary(gpu)], gpu.timelineSemaphore()];
    submit(gpu, [{ waits: [[timeline, 1]] }, { signals: one }]);
    if (isSignaled) submit(gpu, { signals: [[timeline, 1]] }, { queue: queueOf(gpu, 2) });
    submit(gpu, { waits: one }, { queue: queueOf(gpu, 1) });
  };
  allows("a wait before its signal", waitBehindTimeline(true));
  breaks(blocked, UNCHECKED, waitBehindTimeline(false));

  allows("values at the limit, and out of order across queues", (gpu) => {
    const timeline = gpu.timelineSemaphore();
    submit(gpu, { waits: [[timeline, 1]], signals: [[timeline, LIMIT]] });
    submit(gpu, { signals: [[timeline, 1]] }, { queue: queueOf(gpu, 1) });
  });
  breaks(tooLow, (gpu) => submit(gpu, { signals: [[gpu.timelineSemaphore(5), 5]] }));
  breaks(tooLow, (gpu) => {
    const timeline = gpu.timelineSemaphore();
    submit(
      gpu,
      [7, 6].map((value) => ({ signals: [[timeline, value]] })),
    );
  });
  const swapped = submit === submit2 ? { khronosDiffers: "It has these two IDs the other way round" } : {};
  breaks(farWait, swapped, (gpu) => submit(gpu, { waits: [[gpu.timelineSemaphore(), LIMIT + 1n]] }));
  breaks(farSignal, swapped, (gpu) => submit(gpu, { signals: [[gpu.timelineSemaphore(), LIMIT + 1n]] }));
  if (!noValues) return;
  breaks(noValues, (gpu) => submit(gpu, { signals: [gpu.timelineSemaphore()] }));
  breaks([waitCount, signalCount], (gpu) => {
    const timeline = gpu.timelineSemaphore(1);
    submit(gpu, {
      waits: [[timeline, 1]],
      signals: [[timeline, 2]],
      values: { pWaitSemaphoreValues: [], pSignalSemaphoreValues: [] },
    });
  });
});

breaks("VkSubmitInfo2-semaphore-03881", (gpu) => {
  const both = [[gpu.timelineSemaphore(), 3]];
  submit2(gpu, { waits: both, signals: both });
});

breaks(
  [
    "vkGetSemaphoreCounterValue-semaphore-03255",
    "VkSemaphoreWaitInfo-pSemaphores-03256",
    "VkSemaphoreSignalInfo-semaphore-03257",
  ],
  (gpu) => {
    const semaphore = binary(gpu);
    gpu.vk.vkGetSemaphoreCounterValue({ semaphore });
    gpu.vk.vkWaitSemaphores({ pWaitInfo: { pSemaphores: [semaphore], pValues: [0] } });
    signal(gpu, semaphore, 1);
  },
);
const signalBeforePending = (value) => (gpu) => {
  const timeline = gpu.timelineSemaphore();
  submit1(gpu, { waits: [[timeline, 4]], signals: [[timeline, 5]] });
  signal(gpu, timeline, value);
};
allows("a host signal just below a pending one", signalBeforePending(4));
breaks("VkSemaphoreSignalInfo-value-03259", signalBeforePending(5));
breaks("VkSemaphoreSignalInfo-value-03258", (gpu) => {
  const timeline = gpu.timelineSemaphore();
  submit1(gpu, { signals: [[timeline, 5]] });
  gpu.vk.vkQueueWaitIdle();
  signal(gpu, timeline, 4);
});
breaks("VkSemaphoreSignalInfo-value-03260", (gpu) => signal(gpu, gpu.timelineSemaphore(), LIMIT + 1n));

const OPAQUE = VK.EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT;
const exporting = (type) => ({ pCreateInfo: link(`VkExport${type}CreateInfo`, { handleTypes: OPAQUE }) });
const EXTERNAL = {
  extensions: ["VK_KHR_external_semaphore_fd", "VK_KHR_external_fence_fd"],
  driver: driverWith({
    VkExternalSemaphoreProperties: { compatibleHandleTypes: OPAQUE, externalSemaphoreFeatures: 3 },
    VkExternalFenceProperties: { compatibleHandleTypes: OPAQUE, externalFenceFeatures: 3 },
  }),
};
breaks(
  ["VkExportFenceCreateInfo-handleTypes-01446", "VkExportSemaphoreCreateInfo-handleTypes-01124"],
  UNCHECKED,
  (gpu) => {
    gpu.vk.vkCreateFence(exporting("Fence"));
    gpu.vk.vkCreateSemaphore(exporting("Semaphore"));
  },
);
allows(
  "anything of payloads that others can signal and wait for",
  { ...EXTERNAL, khronosDiffers: "It goes on following an exported payload" },
  (gpu) => {
    const [exported, imported] = [gpu.vk.vkCreateSemaphore(exporting("Semaphore")), binary(gpu)];
    const fences = [gpu.vk.vkCreateFence(exporting("Fence")), gpu.vk.vkCreateFence()];
    gpu.vk.vkImportSemaphoreFdKHR({ pImportSemaphoreFdInfo: { semaphore: imported, handleType: OPAQUE } });
    gpu.vk.vkImportFenceFdKHR({ pImportFenceFdInfo: { fence: fences[1], handleType: OPAQUE } });
    for (const fence of [...fences, ...fences]) submit1(gpu, { waits: [imported], signals: [exported] }, { fence });
    gpu.vk.vkDestroySemaphore({ semaphore: exported });
  },
);
