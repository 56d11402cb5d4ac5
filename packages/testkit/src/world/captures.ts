import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { CaptureRecord } from "@vkstrata/protocol";

/** The key of the setting. */
export const CAPTURE_DIR = "capture_dir";

function protocol(): typeof import("@vkstrata/protocol") {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Slow to load, and most tests read no capture.
  return require("@vkstrata/protocol") as typeof import("@vkstrata/protocol");
}

/** The folders that settings or environment variables give for captures. */
export function captureFoldersIn(values: Readonly<Record<string, unknown>> = {}): string[] {
  return Object.entries(values).flatMap(([key, value]) =>
    key.toLowerCase().endsWith(CAPTURE_DIR) ? String(value) : [],
  );
}

export function captureFiles(folder: string): string[] {
  const names = existsSync(folder) && statSync(folder).isDirectory() ? readdirSync(folder) : [];
  return names
    .filter((name) => name.endsWith(protocol().CAPTURE_EXTENSION))
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
    .map((name) => join(folder, name));
}

/** Its whole records: one that is still being written is left out. */
export function readRecords(path: string): CaptureRecord[] {
  const records: CaptureRecord[] = [];
  new (protocol().CaptureParser)(path).push(readFileSync(path), records);
  return protocol().joinWorkloads(records);
}
