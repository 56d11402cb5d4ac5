import { join } from "node:path";
import { readText, UserError } from "@vkstrata/registry";
import { isObject, statOf } from "../files";

/** `implicit` is on where its variable says so, and `always` in every program. */
export type InstallMode = "explicit" | "implicit" | "always";

/** What `install` wrote. Paths are relative to the data folder, so that a prefix can be moved. */
export interface Receipt {
  version: 1;
  layers: Record<string, ReceiptLayer>;
  /** A file has several hashes while it is being replaced. */
  files: Record<string, { layer: string; sha256: string[] }>;
  /** Those that did not exist before. */
  folders: string[];
}

export interface ReceiptLayer {
  /** Absent for a layer that came only as a component. */
  requested?: InstallMode;
  components: string[];
  /** The folder that it was built from. */
  source: string;
}

export const STORE = "vkstrata";
export const RECEIPT = `${STORE}/receipt.json`;

const MAX_BYTES = 1024 ** 2;
const OUR_PATH = /^(vulkan\/(ex|im)plicit_layer\.d|(vkstrata\/lib|\.\.\/lib\/vkstrata)\/[0-9a-f]+)\/\w[\w.-]*$/;

export function readReceipt(dataFolder: string): Receipt {
  const path = join(dataFolder, RECEIPT);
  const stats = statOf(path);
  if (!stats) return { version: 1, layers: {}, files: {}, folders: [] };
  try {
    if (!stats.isFile() || stats.size > MAX_BYTES) throw new Error("it is not a file of at most 1 MiB");
    const receipt: unknown = JSON.parse(readText(path));
    if (isReceipt(receipt)) return receipt;
    throw new Error("it is not a receipt of this version of vkstrata");
  } catch (error) {
    throw new UserError(
      `Cannot read ${path}: ${(error as Error).message}.\n` +
        "Without it, vkstrata cannot tell its files from yours, and changes nothing. Restore it, or delete it and the " +
        `VkLayer_strata_*.json files in ${join(dataFolder, "vulkan")} and the libraries that they name.`,
    );
  }
}

/** The meta-layers that have this layer as a component. */
export function usersOf(name: string, layers: Receipt["layers"]): string[] {
  return Object.keys(layers).filter((other) => layers[other]?.components.includes(name));
}

function isReceipt(value: unknown): value is Receipt {
  const isTexts = (list: unknown): boolean => Array.isArray(list) && list.every((item) => typeof item === "string");
  if (!isObject(value) || value.version !== 1 || !isTexts(value.folders)) return false;
  const { layers, files } = value;
  return (
    isObject(layers) &&
    isObject(files) &&
    Object.values(layers).every((layer) => isObject(layer) && isTexts(layer.components)) &&
    Object.entries(files).every(([path, file]) => OUR_PATH.test(path) && isObject(file) && isTexts(file.sha256))
  );
}
