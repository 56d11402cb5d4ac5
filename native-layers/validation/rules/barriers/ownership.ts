// The queue families of buffer and image barriers.
import { features, must, oneOf, queueFamilies } from "@vkstrata/rules";
import { recordingFamily } from "./recording";

export interface Families {
  readonly srcQueueFamilyIndex: number;
  readonly dstQueueFamilyIndex: number;
}

interface ConcurrentIds {
  readonly external: string;
  readonly internal: string;
}

export const transfers = (barrier: Families): boolean => barrier.srcQueueFamilyIndex !== barrier.dstQueueFamilyIndex;

/** The half of a transfer that belongs to the other queue is ignored. */
export const usesSource = (barrier: Families): boolean =>
  !transfers(barrier) || barrier.srcQueueFamilyIndex === recordingFamily();
export const usesDestination = (barrier: Families): boolean =>
  !transfers(barrier) || barrier.dstQueueFamilyIndex === recordingFamily();

const isExternal = (family: number): boolean => oneOf(family, VK_QUEUE_FAMILY_EXTERNAL, VK_QUEUE_FAMILY_FOREIGN_EXT);
const canOwn = (family: number): boolean => family < queueFamilies.length || isExternal(family);

export function checkTransfer(
  barrier: Families,
  sharingMode: number,
  ids: Record<"exclusive" | "external", string>,
): void {
  if (!transfers(barrier) || sharingMode !== VK_SHARING_MODE_EXCLUSIVE) return;
  const { srcQueueFamilyIndex: source, dstQueueFamilyIndex: destination } = barrier;
  // Later releases withdraw this ID, but want the recording family on one side of an exclusive resource's transfer.
  must(ids.external, !isExternal(source) || !isExternal(destination), `${source} and ${destination} are both external`);
  must(
    ids.exclusive,
    canOwn(source) && canOwn(destination),
    `${source} and ${destination} differ, so each must be external or one of the device's queue families`,
  );
}

/** Later releases ask this only of the older barriers, and only without synchronization2. */
export function checkConcurrent(barrier: Families, sharingMode: number, ids: ConcurrentIds): void {
  if (sharingMode !== VK_SHARING_MODE_CONCURRENT || features.synchronization2) return;
  const { srcQueueFamilyIndex: source, dstQueueFamilyIndex: destination } = barrier;
  const ignoresOne = oneOf(VK_QUEUE_FAMILY_IGNORED, source, destination);
  const message = `${source} or ${destination} must be VK_QUEUE_FAMILY_IGNORED, as the sharing mode is concurrent`;
  if (isExternal(source) !== isExternal(destination)) must(ids.external, ignoresOne, message);
  else must(ids.internal, ignoresOne, message);
}
