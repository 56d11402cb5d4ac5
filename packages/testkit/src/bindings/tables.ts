import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildPaths } from "@vkstrata/builder";
import { didYouMean } from "@vkstrata/registry";
import { built, WORKER_PROJECT } from "../build";
import type { Constants } from "../generated/vulkan";
import type { Bindings, StructBinding } from "./schema";

let loaded: Bindings | undefined;

export function bindings(): Bindings {
  if (loaded) return loaded;
  const path = built(join(buildPaths().generated(WORKER_PROJECT), "bindings.json"), WORKER_PROJECT);
  return (loaded = JSON.parse(readFileSync(path, "utf8")) as Bindings);
}

/** Jest runs tests without checking their types, so a misspelt name must fail here. */
export function lookUp<Value>(table: Readonly<Record<string, Value>>, name: string, what: string): Value {
  if (Object.hasOwn(table, name)) return table[name] as Value;
  throw new TypeError(`There is no ${what} "${name}".${didYouMean(name, Object.keys(table))}`);
}

export function structBinding(name: string): StructBinding {
  const { structs, structAliases } = bindings();
  return lookUp(structs, structAliases[name] ?? name, "struct");
}

export function resultName(result: number): string {
  return bindings().results[result] ?? `VkResult ${result}`;
}

/** Every enum value, flag and constant, without its `VK_`. 64-bit ones are bigints. */
export const VK = new Proxy({} as Readonly<Constants>, {
  get(_, name) {
    if (typeof name !== "string" || !/^[A-Z]/.test(name)) return undefined;
    const value = lookUp(bindings().constants, name, "constant");
    return typeof value === "string" ? BigInt(value) : value;
  },
  has: (_, name) => Object.hasOwn(bindings().constants, name),
});
