// The host's use of semaphores, and what fences and semaphores can be exported as. Submissions are in src/queues.
import { chained, hasOnly, must, on, type u32, type u64 } from "@vkstrata/rules";

/** A value that the timeline has surely reached. */
declare function reachedValue(semaphore: VkSemaphore): u64;
/** The lowest of the submitted signals above that, or 0. */
declare function nextSignalValue(semaphore: VkSemaphore): u64;
declare function isValueTooFar(semaphore: VkSemaphore, value: u64): boolean;
/** The handle types with which all of these can be exported. */
declare function fenceExportsWith(handleTypes: u32): VkExternalFenceHandleTypeFlags;
declare function semaphoreExportsWith(handleTypes: u32, type: VkSemaphoreType): VkExternalSemaphoreHandleTypeFlags;

const typeOf = (info: VkSemaphoreCreateInfo): number =>
  chained(info, "VkSemaphoreTypeCreateInfo")?.semaphoreType ?? VK_SEMAPHORE_TYPE_BINARY;

export const isTimeline = (semaphore: VkSemaphore): boolean => typeOf(semaphore.info) === VK_SEMAPHORE_TYPE_TIMELINE;

function checkTimeline(id: string, semaphore: VkSemaphore): void {
  must(id, isTimeline(semaphore), `${semaphore} is binary, and must be a timeline semaphore`);
}

on("vkGetSemaphoreCounterValue", ({ semaphore }) => checkTimeline("semaphore-03255", semaphore));

on("VkSemaphoreWaitInfo", ({ pSemaphores }) => {
  for (const semaphore of pSemaphores) checkTimeline("pSemaphores-03256", semaphore);
});

on("VkSemaphoreSignalInfo", ({ semaphore, value }) => {
  checkTimeline("semaphore-03257", semaphore);
  if (!isTimeline(semaphore)) return;
  const reached = reachedValue(semaphore);
  must("value-03258", value > reached, `${value} must be greater than ${reached} of ${semaphore}`);
  if (value <= reached) return;
  const pending = nextSignalValue(semaphore);
  must(
    "value-03259",
    pending === 0n || value < pending,
    `${value} must be less than ${pending}, which a pending batch will give ${semaphore}`,
  );
  must(
    "value-03260",
    !isValueTooFar(semaphore, value),
    `${value} is more than maxTimelineSemaphoreValueDifference from that of ${semaphore}, or of a pending wait or signal`,
  );
});

on("VkExportFenceCreateInfo", ({ handleTypes }) => {
  must(
    "handleTypes-01446",
    hasOnly(handleTypes, fenceExportsWith(handleTypes)),
    `the device cannot export a fence as ${handleTypes}`,
  );
});

on("VkSemaphoreCreateInfo", (info) => {
  const exported = chained(info, "VkExportSemaphoreCreateInfo");
  if (exported === null) return;
  const { handleTypes } = exported;
  must(
    "VUID-VkExportSemaphoreCreateInfo-handleTypes-01124",
    hasOnly(handleTypes, semaphoreExportsWith(handleTypes, typeOf(info))),
    `the device cannot export such a semaphore as ${handleTypes}`,
  );
});
