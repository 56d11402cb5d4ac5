import { dependencyNames, findEntity, type ValidUsage, type VulkanObject } from "@vkstrata/model";

const isVersion = (name: string): boolean => name.startsWith("VK_VERSION_");

/** A condition of validusage.json: terms joined by `+`, each any of `(a,b)` or all of `(a+b)`, or `!` of that. */
function holdsInCore(condition: string | null): boolean {
  return [...(condition ?? "").matchAll(/(!?)\(([^)]*)\)/g)].every(([, negated, names = ""]) => {
    const holds = names.includes("+") ? names.split("+").every(isVersion) : names.split(",").some(isVersion);
    return holds !== (negated === "!");
  });
}

function isCoreEntity(vk: VulkanObject, name: string): boolean {
  const entity = findEntity(vk, name)?.entity;
  return entity !== undefined && "availability" in entity && dependencyNames(entity.availability).some(isVersion);
}

/** Whether it binds a program that uses the release's latest version and no extension. */
export function isCore(vk: VulkanObject, usage: ValidUsage): boolean {
  return isCoreEntity(vk, usage.entity) && [usage, ...usage.variants].some(({ condition }) => holdsInCore(condition));
}
