import type { VulkanObject } from "@vkstrata/model";
import { chainableStructs } from "./chainable";
import type { ConditionFunction } from "./condition-compiler";
import { FieldDescriber, type Field } from "./fields";
import { isInline } from "./layouts";
import { ReleaseNames, type Owner } from "./release-names";

export type { Field };

export interface StructDescription extends Owner {
  fields: Field[];
  /** The fields that lead, at any depth, to memory that the program fills and that lies outside the struct. */
  pointerFields: Field[];
}

export interface Reflection {
  /** Every struct and the parameters of every command, by canonical name, in the order of their `StructId`. */
  structs: ReadonlyMap<string, StructDescription>;
  conditionFunctions: ConditionFunction[];
  /** What the errata name and this release lacks. */
  missing: string[];
}

const reflections = new WeakMap<VulkanObject, Reflection>();

/**
 * The one account of how to walk the API's data: each field's shape, its length, and when it is read at all. Whatever
 * copies, prints, checks or unwraps is generated from this, so that one erratum serves them all.
 */
export function reflect(vk: VulkanObject): Reflection {
  const reflection = reflections.get(vk) ?? describeRelease(vk);
  reflections.set(vk, reflection);
  return reflection;
}

function describeRelease(vk: VulkanObject): Reflection {
  const names = new ReleaseNames(vk);
  const describer = new FieldDescriber(names);
  const described = new Map<string, StructDescription>();

  function describe(name: string): StructDescription {
    const known = described.get(name);
    if (known) return known;
    const owner = names.owner(name);
    if (!owner) throw new Error(`${name} is neither a struct nor a command`);
    const fields = owner.members.flatMap((member) => describer.describe(owner, member));
    const description = { ...owner, fields, pointerFields: fields.filter(leadsOutside) };
    described.set(name, description);
    return description;
  }

  function leadsOutside(field: Field): boolean {
    const { kind, name } = field.element;
    if (!isInline(field)) return !field.output;
    return kind === "string" || (kind === "struct" && name !== null && describe(name).pointerFields.length > 0);
  }

  const order = [
    ...chainableStructs(vk).map(({ struct }) => struct),
    ...Object.values({ ...vk.structs, ...vk.videoStd?.structs }),
    ...Object.values(vk.commands).filter(({ alias }) => alias === null),
  ];
  return {
    structs: new Map(order.map(({ name }) => [name, describe(name)])),
    conditionFunctions: [...describer.conditions.functions.values()],
    missing: [...names.missing],
  };
}
