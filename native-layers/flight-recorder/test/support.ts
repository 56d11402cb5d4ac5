import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { openGpu, VK, waitFor } from "@vkstrata/testkit";
import { parse } from "yaml";

export const LAYER = "flight-recorder";
export const METHODS = ["core", "buffer_marker", "checkpoints"];
export const SIMULTANEOUS = VK.COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT;
export const WATCHDOG = { watchdog_timeout_ms: 150 };

export const hex = (handle) => `0x${handle.toString(16)}`;
export const names = (commands) => commands.map(({ command }) => command);

export function open({ settings = {}, ...options } = {}) {
  const own = Object.entries(settings).map(([key, value]) => [`${LAYER}.${key}`, value]);
  return openGpu({ layers: [LAYER], settings: Object.fromEntries(own), ...options });
}

/** The files with that ending in the runs' folders under `root`. */
export function filesIn(root, ending) {
  const all = existsSync(root) ? readdirSync(root, { recursive: true, encoding: "utf8" }) : [];
  return all
    .filter((name) => name.endsWith(ending))
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
    .map((name) => join(root, name));
}

export const readDump = (file) => parse(readFileSync(file, "utf8"));
export const dumps = (gpu, root = gpu.world.captureDirectory) => filesIn(root, ".yaml").map(readDump);

/** On a loaded machine the watchdog may also fire on the way to the hang, so a test says which dump it means. */
export const waitForDump = (gpu, isWanted = (dump) => Boolean(dump)) =>
  waitFor("the dump", () => dumps(gpu).find(isWanted));

/** Waits for the device, which must be lost, and gives the one dump that is on disk by then. */
export function dumpOfLoss(gpu, root?) {
  expect(gpu.vk.try.vkDeviceWaitIdle().result).toBe(VK.ERROR_DEVICE_LOST);
  const all = dumps(gpu, root).filter(({ reason }) => reason === "device_lost");
  expect(all).toHaveLength(1);
  return all[0];
}

/** Needs the setting `trigger_file: "trigger"`. */
export function requestDump(gpu) {
  const before = dumps(gpu).length;
  gpu.world.write("trigger", "");
  return waitFor("the dump", () =>
    dumps(gpu)
      .slice(before)
      .find(({ reason }) => reason === "requested"),
  );
}

/** A dispatch that the test driver can tell from any other. */
export const dispatch = (gpu, groupCountX, commandBuffer = gpu.commandBuffer) =>
  gpu.vk.vkCmdDispatch({ commandBuffer, groupCountX, groupCountY: 1, groupCountZ: 1 });
export const atDispatch = (groupCountX, nth = 1) => ({ command: "vkCmdDispatch", where: { groupCountX }, nth });

/** Loses the test driver's device in a dispatch. */
export function crash(gpu, root?) {
  dispatch(gpu, 99);
  gpu.app.driver.loseDeviceAt(atDispatch(99));
  gpu.submit();
  return dumpOfLoss(gpu, root);
}

export function waitForEvent(gpu, event, commandBuffer = gpu.commandBuffer) {
  const stages = { srcStageMask: VK.PIPELINE_STAGE_HOST_BIT, dstStageMask: VK.PIPELINE_STAGE_ALL_COMMANDS_BIT };
  gpu.vk.vkCmdWaitEvents({ commandBuffer, pEvents: [event], ...stages });
}

export function recorded(gpu, options, body) {
  const commandBuffer = gpu.newCommandBuffer(options);
  body(commandBuffer);
  gpu.vk.vkEndCommandBuffer({ commandBuffer });
  return commandBuffer;
}

export const queueAt = (gpu, queueIndex, queueFamilyIndex = 0) =>
  gpu.vk.vkGetDeviceQueue({ queueFamilyIndex, queueIndex });

/** A batch that waits for and signals timeline semaphores, each given as [semaphore, value]. */
export const timelineBatch = ({ waits = [], signals = [], ...batch }) => ({
  pWaitSemaphores: waits.map(([semaphore]) => semaphore),
  pWaitDstStageMask: waits.map(() => VK.PIPELINE_STAGE_ALL_COMMANDS_BIT),
  pSignalSemaphores: signals.map(([semaphore]) => semaphore),
  pNext: [
    {
      $type: "VkTimelineSemaphoreSubmitInfo",
      pWaitSemaphoreValues: waits.map(([, value]) => value),
      pSignalSemaphoreValues: signals.map(([, value]) => value),
    },
  ],
  ...batch,
});
