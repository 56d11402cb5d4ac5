import { describeEntity, describeModel, entityNames, findEntity, loadModel, modelToJson } from "@vkstrata/model";
import type { FoundEntity, VulkanObject } from "@vkstrata/model";
import { didYouMean, UserError } from "@vkstrata/registry";
import { warn } from "../terminal";

export function model(name: string | undefined, { registry, json }: { registry?: string; json?: boolean }): void {
  const vk = loadModel({ registry, onWarning: warn });
  const found = name === undefined ? undefined : find(vk, name);
  if (json) process.stdout.write(`${modelToJson(found?.entity ?? vk)}\n`);
  else process.stdout.write(found ? describeEntity(found) : describeModel(vk));
}

function find(vk: VulkanObject, name: string): FoundEntity {
  const found = findEntity(vk, name);
  if (found) return found;
  const names = name.startsWith("VUID-") ? Object.keys(vk.validUsage ?? {}) : entityNames(vk);
  const hint = didYouMean(name, names) || " This registry has no validusage.json.";
  throw new UserError(`Vulkan ${vk.headerVersionComplete} has nothing named ${JSON.stringify(name)}.${hint}`);
}
