import { closeAll } from "../cleanup";
import { waitFor } from "../wait";
import { formatMessages, type Message } from "./messages";
import type { Thread } from "./thread";

/** For a thread that the test has just started or released, on a busy machine. */
const GRACE_MS = 5000;

const UNREAD = {
  test: "The test did not expect these errors. If they are right, take them with toHaveReported.",
  teardown:
    "These errors came after the test, as its objects were destroyed. If they are right, call app.destroyAll() and " +
    "take them with toHaveReported, or end with app.kill().",
};

const LEAK_IDS = /^VUID-vkDestroy(Device-device-(00378|05137)|Instance-instance-00629)$/;

export const isLeak = ({ id }: Message): boolean => LEAK_IDS.test(id);

export function checkUnreadErrors(unread: readonly Message[], during: keyof typeof UNREAD): void {
  const errors = unread.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new Error(UNREAD[during] + formatMessages(errors));
}

/** Throws the first failure among them that the test has not had. */
export function joinFinished(threads: readonly Thread[]): void {
  closeAll(threads.filter(({ joined, finished }) => !joined && finished).map((thread) => () => thread.join()));
}

/** The same, and throws if one does not finish. */
export function joinLeftovers(threads: readonly Thread[], timeoutMs: number): void {
  const deadline = performance.now() + Math.min(GRACE_MS, timeoutMs);
  waitFor("threads", () => threads.every(({ finished }) => finished) || performance.now() > deadline, Infinity);
  joinFinished(threads);
  if (threads.some(({ joined }) => !joined))
    throw new Error("The test left a thread running. Join or stop it, or end the test with app.kill().");
}
