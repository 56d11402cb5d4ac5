// Work that may run in another order than that of its submission.
import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { link, queueOf, submit1 } from "../lifecycle/support";
import { move, need, OLD_LAYOUT, recorded } from "./support";

const OPAQUE = VK.EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT;
const outputs = { VkExternalSemaphoreProperties: { compatibleHandleTypes: OPAQUE, externalSemaphoreFeatures: 3 } };
const { breaks, allows } = area(["src/layouts/order"], {
  driver: { test: { preset: "everything", devices: [{ outputs }] } },
  extensions: ["VK_KHR_external_semaphore_fd"],
  features: ["timelineSemaphore"],
  khronosDiffers: "It takes the order of submission for that of execution.",
});

const plain = (gpu) => gpu.timelineSemaphore();

function exportable(gpu) {
  const type = link("VkSemaphoreTypeCreateInfo", { semaphoreType: VK.SEMAPHORE_TYPE_TIMELINE });
  const exported = link("VkExportSemaphoreCreateInfo", { handleTypes: OPAQUE });
  return gpu.vk.vkCreateSemaphore({ pCreateInfo: { pNext: [...type.pNext, ...exported.pNext] } });
}

/** The test driver imports nothing, so an initial value stands for what another process has signaled. */
function imported(gpu, initialValue = 0) {
  const semaphore = gpu.timelineSemaphore(initialValue);
  gpu.vk.vkImportSemaphoreFdKHR({ pImportSemaphoreFdInfo: { semaphore, handleType: OPAQUE } });
  return semaphore;
}

const needing = (gpu, image, name = "GENERAL") => [recorded(gpu, (buffer) => need(gpu, image, name, {}, buffer))];
const submitMistake = (gpu) => submit1(gpu, { buffers: needing(gpu, gpu.image()) });
const signalOnHost = (gpu, semaphore, value) => gpu.vk.vkSignalSemaphore({ pSignalInfo: { semaphore, value } });

/** The consumer is submitted first, and waits for the producer on another queue. */
function submitOutOfOrder(gpu, semaphore, consumer = {}) {
  const image = gpu.image();
  const producer = recorded(gpu, (buffer) => move(gpu, image, "UNDEFINED", "GENERAL", {}, buffer));
  submit1(gpu, { waits: [[semaphore, 1]], buffers: needing(gpu, image), ...consumer });
  submit1(gpu, { buffers: [producer], signals: [[semaphore, 1]] }, { queue: queueOf(gpu, 1) });
  return image;
}

/** Needs the layout that the consumer has left. */
function useAfterBoth(gpu, image) {
  gpu.vk.vkDeviceWaitIdle();
  submit1(gpu, { buffers: needing(gpu, image, "TRANSFER_SRC_OPTIMAL") });
  gpu.vk.vkDeviceWaitIdle();
}

describe.each(Object.entries({ plain, exportable, imported }))("with a timeline that is %s", (_, make) => {
  allows("a wait that is submitted before its signal", (gpu) => {
    useAfterBoth(gpu, submitOutOfOrder(gpu, make(gpu)));
  });
  // Verdicts resume once the signal has been submitted.
  breaks(OLD_LAYOUT, (gpu) => {
    submitOutOfOrder(gpu, make(gpu));
    submitMistake(gpu);
  });
});

allows("an early wait in a batch whose completion others may see", (gpu) => {
  useAfterBoth(gpu, submitOutOfOrder(gpu, plain(gpu), { signals: [[exportable(gpu), 1]] }));
});

allows("an early wait for a value that only the payload before an import had", (gpu) => {
  const semaphore = imported(gpu, 5);
  submit1(gpu, { waits: [[semaphore, 1]], buffers: needing(gpu, gpu.image()) });
  gpu.vk.vkDeviceWaitIdle();
});

allows("an early wait among more of them than are listed", (gpu) => {
  const timelines = Array.from({ length: 100 }, () => plain(gpu));
  submit1(gpu, { waits: timelines.map((each) => [each, 1]) });
  for (const each of timelines.slice(1)) signalOnHost(gpu, each, 1);
  useAfterBoth(gpu, submitOutOfOrder(gpu, timelines[0], { waits: [] }));
});

describe.each(
  Object.entries({
    "the queue is idle": (gpu) => gpu.vk.vkQueueWaitIdle(),
    "the host has read the value": (gpu, semaphore) => gpu.vk.vkGetSemaphoreCounterValue({ semaphore }),
    "the host has signaled a higher one": (gpu, semaphore) => signalOnHost(gpu, semaphore, 6),
  }),
)("after a wait for a signal from elsewhere, once %s", (_, learn) => {
  breaks(OLD_LAYOUT, (gpu) => {
    const semaphore = imported(gpu, 5);
    submit1(gpu, { waits: [[semaphore, 5]] });
    learn(gpu, semaphore);
    submitMistake(gpu);
  });
});
