import { loadModel } from "@vkstrata/model";
import { openGpu } from "@vkstrata/testkit";
import { bindings } from "../../../packages/testkit/src/bindings/tables";

export const LAYER = "unique-handles";
/** The release that the build folder was made from. */
export const model = loadModel({ registry: bindings().registry, supplements: true });

/** The layer over a test driver that has everything and records everything. */
export function openRecorded(extensions: string[] = [], options = {}) {
  const apiVersion = model.headerVersionComplete.split(".", 2).join(".");
  const driver = { test: { preset: "everything", record: true } };
  const gpu = openGpu({ layers: [LAYER], driver, apiVersion, extensions, ...options });
  /** The parameters of the latest such call, as the driver saw them. */
  const received = (command) => gpu.app.driver.calls(command).at(-1).params;
  /** Creates an object, and gives its handle and the driver's. */
  const create = (command, params = {}) => [
    gpu.vk[command](params),
    received(command)[model.commands[command].params.at(-1).name],
  ];
  return { gpu, vk: gpu.vk, driver: gpu.app.driver, received, create };
}

/** What the driver gets for a handle of any type. */
export function probe({ vk, received }, image) {
  vk.vkCmdClearColorImage({ image, pColor: {}, pRanges: [{}] });
  return received("vkCmdClearColorImage").image;
}
