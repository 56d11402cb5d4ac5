import { resolveAlias, type VulkanObject } from "@vkstrata/model";
import { standIns } from "../c/stand-ins";

/**
 * What a field holds, once its pointers and array sizes are taken off. "flags" is a mask, whereas one flag bit is an
 * "enum". "anyHandle" is a uint64_t whose handle type a sibling gives. "opaque" is never looked into.
 */
export type ElementKind =
  | "unsigned"
  | "signed"
  | "float"
  | "bool"
  | "char"
  | "byte"
  | "enum"
  | "flags"
  | "reservedFlags"
  | "handle"
  | "anyHandle"
  | "struct"
  | "string"
  | "opaque";

export interface Element {
  kind: ElementKind;
  cType: string;
  /** The canonical name of the struct, handle, enum or flag bits. For "anyHandle", the sibling. */
  name: string | null;
}

export const STRING: Element = { kind: "string", cType: "const char*", name: null };
export const BYTE: Element = { kind: "byte", cType: "char", name: null };
export const OPAQUE_POINTER: Element = { kind: "opaque", cType: "void*", name: null };

const SCALARS: [RegExp, ElementKind][] = [
  [/^VkBool32$/, "bool"],
  [/^(uint\d+_t|size_t|unsigned long)$/, "unsigned"],
  [/^int(\d+_t)?$/, "signed"],
  [/^(float|double)$/, "float"],
  [/^char$/, "char"],
];

/** Returns a function that classifies a type. It gives null for void and for a type that is only ever pointed to. */
export function elementClassifier(vk: VulkanObject): (type: string) => Element | null {
  const foreign = new Map(standIns(vk).map((standIn) => [standIn.name, standIn]));

  function kindOf(name: string): ElementKind | null {
    const scalar = SCALARS.find(([pattern]) => pattern.test(name));
    if (scalar) return scalar[1];
    const base = vk.baseTypes[name];
    if (base) return base.cDeclaration.includes("*") ? "opaque" : kindOf(base.type ?? "void");
    const standIn = foreign.get(name);
    if (standIn) return standIn.opaque ? null : (kindOf(standIn.definition) ?? "opaque");
    return vk.funcPointers[name] ? "opaque" : null;
  }

  return (type) => {
    const name = resolveAlias(vk, type);
    if (vk.structs[name] ?? vk.videoStd?.structs[name]) return { kind: "struct", cType: name, name };
    if (vk.handles[name]) return { kind: "handle", cType: name, name };
    if (vk.enums[name] ?? vk.bitmasks[name] ?? vk.videoStd?.enums[name]) return { kind: "enum", cType: name, name };
    const flags = vk.flags[name];
    if (flags) return { kind: flags.bitmaskName ? "flags" : "reservedFlags", cType: name, name: flags.bitmaskName };
    const kind = kindOf(name);
    return kind && { kind, cType: name, name: null };
  };
}
