import { emptyRecord } from "../by-name";
import type { CompactModel, CompactStruct } from "../compact/types";
import type { Definition, Flags, Handle } from "../types";
import { list } from "../list";
import type { TypeElement } from "../xml/registry-grammar";
import { fail, warn } from "../xml/source";
import type { Context } from "./context";
import { readDeclaration } from "./declarations";
import { buildBitmask, buildEnum, isBitmask } from "./enums";
import { readSignature } from "./func-pointers";
import type { Provision } from "./provisions";

type Kind =
  "handles" | "structs" | "enums" | "bitmasks" | "flags" | "funcPointers" | "baseTypes" | "defines" | "foreignTypes";
export type DataTypes = { [K in Kind]: Record<string, CompactModel[K][string]> };
type Type = Provision<TypeElement>;

export function buildDataTypes(context: Context): DataTypes {
  const types: DataTypes = {
    handles: emptyRecord(),
    structs: emptyRecord(),
    enums: emptyRecord(),
    bitmasks: emptyRecord(),
    flags: emptyRecord(),
    funcPointers: emptyRecord(),
    baseTypes: emptyRecord(),
    defines: emptyRecord(),
    foreignTypes: emptyRecord(),
  };
  for (const type of context.provisions.types.values()) addType(types, type, context);
  return types;
}

function addType(types: DataTypes, type: Type, context: Context): void {
  const { name, element } = type;
  const { category, requires = null } = element.attributes;
  const define = <T extends object>(details: T): Definition & T =>
    Object.assign(context.provisions.define(type), details);
  const marked = element.children.type.map(({ text }) => text.trim());
  // Old releases file opaque platform types under "define".
  const isOpaqueType = category === "define" && !element.text.includes("#define");

  if (category === "struct" || category === "union") {
    types.structs[name] = buildStruct(type, context);
  } else if (category === "enum") {
    if (isBitmask(type, context)) types.bitmasks[name] = buildBitmask(type, context);
    else types.enums[name] = buildEnum(type, context);
  } else if (category === "bitmask") {
    types.flags[name] = buildFlags(type, context);
  } else if (category === "handle") {
    types.handles[name] = buildHandle(type, context);
  } else if (category === "funcpointer") {
    types.funcPointers[name] = define({ requires, ...readSignature(element) });
  } else if (category === "basetype" || isOpaqueType) {
    types.baseTypes[name] = define({ type: marked[0] ?? null, cDeclaration: element.text.trim() });
  } else if (category === "define") {
    const used = [...new Set([...list(requires ?? ""), ...marked])];
    types.defines[name] = define({ cDeclaration: element.text.trim(), requires: used });
  } else if (category !== "include") {
    if (category !== undefined) warn(element, `types of the unknown category "${category}" are read as foreign types`);
    types.foreignTypes[name] = define({ header: requires });
  }
}

function buildStruct(type: Type, { provisions }: Context): CompactStruct {
  const { attributes, children } = type.element;
  return Object.assign(provisions.define(type), {
    members: children.member.map(readDeclaration),
    union: attributes.category === "union",
    returnedOnly: attributes.returnedonly === "true",
    sType: children.member.find((member) => member.attributes.values)?.attributes.values ?? null,
    allowDuplicate: attributes.allowduplicate === "true",
    extends: list(attributes.structextends),
    extendedBy: [],
    requiredLimitType: attributes.requiredlimittype === "true",
  });
}

function buildFlags(type: Type, { catalog, provisions }: Context): Flags {
  const { attributes, children } = type.element;
  const baseFlagsType = children.type[0]?.text.trim() ?? fail(type.element, `${type.name} has no <type>`);
  const bits = attributes.bitvalues ?? attributes.requires;
  return Object.assign(provisions.define(type), {
    bitmaskName: bits === undefined ? null : catalog.canonicalType(bits),
    baseFlagsType,
    bitWidth: baseFlagsType === "VkFlags64" ? 64 : 32,
    returnedOnly: true,
  });
}

function buildHandle(type: Type, context: Context): Handle {
  const lineage = lineageOf(type, context);
  const device = lineage.includes("VkDevice");
  return Object.assign(context.provisions.define(type), {
    type: type.element.attributes.objtypeenum ?? objectTypeOf(type.name),
    parent: lineage[1] ?? null,
    instance: !device,
    device,
    dispatchable: type.element.children.type[0]?.text.trim() === "VK_DEFINE_HANDLE",
  });
}

/** The handle, its parent, and so on. Where an old release lists several parents, the last is the nearest. */
function lineageOf({ name, element }: Type, { catalog }: Context): string[] {
  const lineage = [name];
  for (let handle = element; ;) {
    // Old releases put the swapchain under its surface, although a device creates and destroys it.
    const written = lineage.at(-1) === "VkSwapchainKHR" ? "VkDevice" : list(handle.attributes.parent).at(-1);
    if (written === undefined) return lineage;
    const parent = catalog.canonicalType(written);
    if (lineage.includes(parent)) fail(handle, `the handle ${parent} descends from itself`);
    lineage.push(parent);
    handle = catalog.type(parent, handle);
  }
}

/** For releases without `objtypeenum`: VkSurfaceKHR is VK_OBJECT_TYPE_SURFACE_KHR. */
function objectTypeOf(handle: string): string {
  return `VK_OBJECT_TYPE${handle
    .slice(1)
    .replace(/([a-z\d])(?=[A-Z])/g, "$1_")
    .slice(1)
    .toUpperCase()}`;
}
