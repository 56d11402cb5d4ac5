import { serialize } from "node:v8";
import type { VulkanObject } from "@vkstrata/model";
import type { TestDriverConfig } from "./config";
import { resolveConfig } from "./resolve/driver";
import { stringifyWire } from "./wire";

let last: { vk: VulkanObject; key: Buffer; text: string } | undefined;

/** The resolved configuration as JSON. Thousands of cases in a row use the same one, so the last is remembered. */
export function configText(vk: VulkanObject, config: TestDriverConfig): string {
  const key = serialize(config);
  if (last?.vk !== vk || !last.key.equals(key)) last = { vk, key, text: stringifyWire(resolveConfig(vk, config)) };
  return last.text;
}
