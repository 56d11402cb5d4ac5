// Which lengths must be greater than 0.
import type { Field, StructDescription } from "@vkstrata/generator";
import type { VulkanObject } from "@vkstrata/model";
import type { ElementCheck } from "./check";
import { NO_SITE, type Sites } from "./sites";

/** For a member that counts a sibling array. */
export function counterCheck(sites: Sites, owner: StructDescription, counter: Field): ElementCheck | undefined {
  const arrays = owner.fields
    .map((each) => each.declaration)
    .filter(({ pointerLevels: [outer] }) => outer?.length === counter.name);
  if (arrays.length === 0 || counter.shape !== "value") return undefined;
  const { optional, noAutoValidity } = counter.declaration;
  const site = sites.implicitIf(!optional && !noAutoValidity, owner.name, counter.name, "arraylength");
  if (site === NO_SITE) return undefined;
  // The specification makes this exception for commands alone.
  const isConditional =
    owner.kind === "command" && arrays.some((array) => array.optional) && !arrays.some((array) => array.noAutoValidity);
  return { test: "NotZero", site, traits: isConditional ? ["CountsOptionalArrays"] : [] };
}

/** For an array that a member of another parameter counts, as in `pAllocateInfo->commandBufferCount`. */
export function nestedCounterSite(vk: VulkanObject, sites: Sites, owner: StructDescription, array: Field): number {
  const [holder, name] = array.declaration.length?.split("->") ?? [];
  const type = owner.members.find((member) => member.name === holder)?.type ?? "";
  const counter = vk.structs[type]?.members.find((member) => member.name === name);
  if (!counter) return NO_SITE;
  const isRequired = !counter.optional && !array.declaration.optional;
  return sites.implicitIf(isRequired, owner.name, `${holder}::${name}`, "arraylength");
}
