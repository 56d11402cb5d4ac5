import { resolveAlias, type Declaration, type Struct, type VulkanObject } from "@vkstrata/model";
import type { ConfigMembers, ConfigValue } from "../config";
import { isList, type Wire, type WireObject } from "../wire";
import { refuse, refuseName } from "./errors";

/** Checks a value against a member or parameter, and replaces names with numbers. */
export function encodeMember(vk: VulkanObject, member: Declaration, value: ConfigValue, path: string): Wire {
  const capacity = arrayLength(vk, member);
  if (member.type === "char") {
    if (typeof value !== "string") refuse(path, "expected a string.");
    if (Buffer.byteLength(value) >= (capacity ?? Infinity)) refuse(path, `the text must be under ${capacity} bytes.`);
    return value;
  }
  if (member.pointer) refuse(path, "a pointer cannot be set.");
  if (capacity === undefined) return encodeValue(vk, member.type, value, path);
  if (!isList(value) || value.length > capacity) refuse(path, `expected a list of at most ${capacity} values.`);
  return value.map((element, index) => encodeValue(vk, member.type, element, `${path}[${index}]`));
}

export function encodeValue(vk: VulkanObject, type: string, value: ConfigValue, path: string): Wire {
  const name = resolveAlias(vk, type);
  const struct = vk.structs[name];
  if (struct) return encodeStruct(vk, struct, value, path);
  if (name !== "float" && name !== "double") return encodeInteger(vk, name, value, path);
  if (typeof value !== "number" || !Number.isFinite(value)) refuse(path, "expected a finite number.");
  return value;
}

export function encodeStruct(vk: VulkanObject, struct: Struct, value: ConfigValue, path: string): WireObject {
  if (typeof value !== "object" || isList(value)) refuse(path, `expected an object with members of ${struct.name}.`);
  const members = settableMembers(struct);
  const encoded: Record<string, Wire> = {};
  for (const [name, given] of Object.entries(value as ConfigMembers)) {
    const member = members.find((candidate) => candidate.name === name);
    if (!member) refuseName(path, `member of ${struct.name} named`, name, namesOf(members));
    if (given !== undefined) encoded[name] = encodeMember(vk, member, given, `${path}.${name}`);
  }
  return encoded;
}

/** An integer, boolean, handle, enum or mask. */
export function encodeInteger(vk: VulkanObject, type: string, value: ConfigValue, path: string): bigint {
  const name = resolveAlias(vk, type);
  if (typeof value === "string") return enumerant(vk, name, value, path);
  if (isList(value) && vk.flags[name]) {
    return value.reduce((mask: bigint, bit) => mask | encodeInteger(vk, name, bit, path), 0n);
  }
  if (typeof value === "object" || (typeof value === "number" && !Number.isSafeInteger(value))) {
    refuse(path, `expected a whole number for ${name}; write a large one as a bigint.`);
  }
  const number = BigInt(value);
  if (number === 0n || number === 1n) return number;
  const [bits, signed] = integerShape(vk, name);
  const stored = signed ? BigInt.asIntN(bits, number) : BigInt.asUintN(bits, number);
  if (stored !== number) refuse(path, `${number} does not fit in ${name}.`);
  return number;
}

export function settableMembers(struct: Struct): Struct["members"] {
  return struct.members.filter(({ name }) => name !== "sType" && name !== "pNext");
}

/** The elements of a fixed array, over all its dimensions. */
export function arrayLength(vk: VulkanObject, { fixedSizeArray }: Declaration): number | undefined {
  if (fixedSizeArray.length === 0) return undefined;
  return fixedSizeArray.reduce((total, size) => total * Number(vk.constants[resolveAlias(vk, size)]?.value ?? size), 1);
}

/** The named values of an enum, a bitmask or a mask type. */
export function enumerantsOf(vk: VulkanObject, type: string): { name: string; value: number | bigint }[] {
  const name = resolveAlias(vk, type);
  return vk.enums[name]?.fields ?? vk.bitmasks[resolveAlias(vk, vk.flags[name]?.bitmaskName ?? name)]?.flags ?? [];
}

export function namesOf(items: readonly { name: string }[]): string[] {
  return items.map(({ name }) => name);
}

function enumerant(vk: VulkanObject, type: string, name: string, path: string): bigint {
  const known = enumerantsOf(vk, type);
  if (known.length === 0) refuse(path, `expected a number for ${type}, but got a string.`);
  const canonical = resolveAlias(vk, name);
  const found = known.find((candidate) => candidate.name === canonical);
  return found ? BigInt(found.value) : refuseName(path, `${type} value`, name, namesOf(known));
}

function integerShape(vk: VulkanObject, type: string): [bits: number, signed: boolean] {
  if (vk.enums[type] || type === "int") return [32, true];
  const width = (vk.flags[type] ?? vk.bitmasks[type])?.bitWidth;
  if (width) return [width, false];
  const sized = /^(u?)int(\d+)_t$/.exec(vk.baseTypes[type]?.type ?? type);
  return sized ? [Number(sized[2]), sized[1] === ""] : [64, false];
}
