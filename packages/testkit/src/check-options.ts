// Jest runs tests without checking their types, and an option that is dropped can leave a test with no layer.
import { isDeepStrictEqual } from "node:util";
import { lookUp } from "./bindings/tables";
import type { GpuOptions } from "./gpu/gpu";
import { withDefaults, type WorldOptions } from "./world/options";

/** A world's option holds one value, a list, or named entries. */
const WORLD_OPTIONS: Record<keyof WorldOptions, "value" | "list" | "entries"> = {
  driver: "list",
  loader: "value",
  layers: "list",
  availableLayers: "list",
  enableBy: "value",
  findBy: "value",
  manifests: "entries",
  settings: "entries",
  fileSettings: "entries",
  instanceSettings: "entries",
  files: "entries",
  env: "entries",
  display: "value",
  timeoutMs: "value",
  sanitize: "value",
};

const ALL_OPTIONS: Record<keyof GpuOptions, string> = {
  ...WORLD_OPTIONS,
  app: "gpu",
  instance: "gpu",
  apiVersion: "gpu",
  extensions: "gpu",
  features: "gpu",
  devicePNext: "gpu",
  physicalDevice: "gpu",
  queueFamily: "gpu",
  messenger: "gpu",
  present: "gpu",
};

/** A world lets those of a Gpu pass, so that one object can serve both. */
export function checkOptionNames(options: WorldOptions): void {
  for (const [name, value] of Object.entries(options)) if (value !== undefined) lookUp(ALL_OPTIONS, name, "option");
}

/** Throws if `asked` wants something of a world that was made with `made`, and that lacks it. */
export function checkWorldHas(made: WorldOptions, asked: WorldOptions): void {
  const actual = withDefaults(made);
  for (const name of Object.keys(WORLD_OPTIONS) as (keyof WorldOptions)[]) {
    if (asked[name] === undefined || covers(WORLD_OPTIONS[name], actual[name], asked[name])) continue;
    throw new TypeError(
      `\`${name}\` differs from that of the app's world, which cannot change. Give it to startApp or createWorld.`,
    );
  }
}

function covers(kind: (typeof WORLD_OPTIONS)[keyof WorldOptions], actual: unknown, asked: unknown): boolean {
  if (kind === "value") return actual === asked;
  const partsOf = (value: unknown): unknown[] => (kind === "list" ? [value ?? []].flat() : Object.entries(value ?? {}));
  const [has, wanted] = [partsOf(actual), partsOf(asked)];
  // An empty list says that there is to be none.
  if (kind === "list" && wanted.length === 0) return has.length === 0;
  return wanted.every((part) => has.some((each) => isDeepStrictEqual(each, part)));
}
