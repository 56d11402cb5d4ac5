import { reflect, type Field, type StructDescription } from "@vkstrata/generator";
import type { VulkanObject } from "@vkstrata/model";

/** A `Step` of src/steps.h. */
export interface Step {
  kind: "Handle" | "Nested" | "Chain" | "Typed" | "ReportTyped" | "TemplateData";
  field: Field;
  sibling?: Field;
}

export function isWrapped(vk: VulkanObject, { element }: Field): boolean {
  return element.kind === "handle" && vk.handles[element.name ?? ""]?.dispatchable === false;
}

const found = new WeakMap<VulkanObject, Map<string, Step[]>>();

/** For each struct and command from which a non-dispatchable handle can be reached, the fields that lead there. */
export function findSteps(vk: VulkanObject): ReadonlyMap<string, Step[]> {
  const steps = found.get(vk) ?? search(vk);
  found.set(vk, steps);
  return steps;
}

function search(vk: VulkanObject): Map<string, Step[]> {
  const structs = [...reflect(vk).structs.values()];
  const leading = new Set<string>();
  const leadsOn = ({ name, fields }: StructDescription): boolean =>
    fields.some((field) => holdsHandle(vk, field, leading)) ||
    (vk.structs[name]?.extendedBy ?? []).some((extension) => leading.has(extension));
  // Chains can lead in circles, so this goes on until nothing is added.
  for (let before = -1; before < leading.size;) {
    before = leading.size;
    for (const struct of structs) if (!leading.has(struct.name) && leadsOn(struct)) leading.add(struct.name);
  }
  return new Map(
    structs
      .filter(({ name }) => leading.has(name))
      .map(({ name, fields }) => [name, fields.flatMap((field) => stepFor(vk, field, fields, leading) ?? [])]),
  );
}

function holdsHandle(vk: VulkanObject, field: Field, leading: Set<string>): boolean {
  const { kind, name } = field.element;
  return isWrapped(vk, field) || kind === "anyHandle" || (kind === "struct" && leading.has(name ?? ""));
}

function stepFor(vk: VulkanObject, field: Field, siblings: Field[], leading: Set<string>): Step | undefined {
  if (field.shape === "chain") return field.output ? undefined : { kind: "Chain", field };
  if (field.element.kind === "anyHandle") {
    const sibling = siblings.find(({ name }) => name === field.element.name);
    return { kind: sibling?.element.name === "VkObjectType" ? "Typed" : "ReportTyped", field, sibling };
  }
  const template = siblings.find(({ element }) => element.name === "VkDescriptorUpdateTemplate");
  if (template && field.name === "pData") return { kind: "TemplateData", field, sibling: template };
  if (!holdsHandle(vk, field, leading)) return undefined;
  return { kind: isWrapped(vk, field) && field.shape === "value" && !field.overlaps ? "Handle" : "Nested", field };
}
