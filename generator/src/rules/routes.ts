// The ways from a command's parameters to each struct that has rules.
import { resolveAlias, type Command, type VulkanObject } from "@vkstrata/model";
import { reflect, type Field, type StructDescription } from "../reflection";

const FOLLOWED = ["value", "inlineArray", "pointer", "array"];

/** The fields that hold or point to structs that the program filled. */
export function structFields({ fields }: StructDescription): Field[] {
  return fields.filter(
    ({ element, shape, output, isRead }) =>
      element.kind === "struct" && FOLLOWED.includes(shape) && !output && isRead !== false,
  );
}

/** The structs one step below: members, and those that can be chained. */
export function childrenOf(vk: VulkanObject, owner: StructDescription): string[] {
  return [
    ...structFields(owner).flatMap(({ element }) => element.name ?? []),
    ...(vk.structs[owner.name]?.extendedBy ?? []),
  ];
}

/** The commands and structs that have rules, or lead to a struct that has. */
export function ownersOnRoutes(vk: VulkanObject, targets: Iterable<string>): StructDescription[] {
  const owners = [...reflect(vk).structs.values()];
  const parents = new Map<string, string[]>();
  for (const owner of owners) {
    for (const child of childrenOf(vk, owner)) parents.set(child, [...(parents.get(child) ?? []), owner.name]);
  }
  const reached = new Set(targets);
  for (const name of reached) for (const parent of parents.get(name) ?? []) reached.add(parent);
  return owners.filter(({ name }) => reached.has(name));
}

/** The commands that create objects and that are, or lead to, one of the targets. */
export function creationsAbove(vk: VulkanObject, targets: Iterable<string>): Command[] {
  return ownersOnRoutes(vk, targets)
    .flatMap(({ name }) => vk.commands[name] ?? [])
    .filter(({ name, params }) => /^vk(Create|Allocate)/.test(name) && vk.handles[madeType(vk, params)]);
}

export const madeType = (vk: VulkanObject, params: Command["params"]): string =>
  resolveAlias(vk, params.at(-1)?.type ?? "");
