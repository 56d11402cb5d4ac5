import { BYTE, OPAQUE_POINTER, STRING, type Element } from "./elements";
import { inlineLength, lengthOf, type Length } from "./lengths";
import type { Owner } from "./release-names";

/**
 * How a field's elements are reached. The first three lie in the struct itself. "pointer" leads to one element, and
 * each pointer of an "arrayOfPointers" to a row of them. "chain" leads to structs that their sType identifies.
 */
export type Shape =
  "value" | "bitField" | "inlineArray" | "pointer" | "array" | "stridedArray" | "arrayOfPointers" | "chain";

export interface Layout {
  shape: Shape;
  element: Element;
  /** Null for the shapes that have one element. Several dimensions count as one. */
  length: Length | null;
  /** For "stridedArray", the bytes from one element to the next. */
  stride: Length | null;
  /** The driver writes what it points to, so that holds nothing before the call. */
  output: boolean;
}

export const OPAQUE: Layout = { shape: "value", element: OPAQUE_POINTER, length: null, stride: null, output: false };

/** What vk.xml alone says of a member or parameter. `base` is its bare type. */
export function layoutOf(owner: Owner, member: Owner["members"][number], base: Element | null): Layout {
  if (member.name === "pNext") return { ...OPAQUE, shape: "chain" };
  if (/^VkBase(In|Out)Structure$/.test(member.type)) return { ...OPAQUE, shape: "chain", output: !member.const };

  const levels = [...member.pointerLevels];
  let element = base ?? BYTE;
  // The last star of a string, or of a pointer to something of unknown size, belongs to the element.
  const hasLength = !!levels.at(-1)?.length;
  if (levels.length > 0 && !hasLength && (base === null || base.kind === "char")) {
    element = base && member.const ? STRING : OPAQUE_POINTER;
    levels.pop();
  } else if (base === null && member.type !== "void") return OPAQUE;
  if (member.objectType) element = { ...element, kind: "anyHandle", name: member.objectType };

  const [outer, inner] = levels;
  if (!outer) return { ...OPAQUE, element, ...unpointed(owner, member) };
  const length = outer.length ? lengthOf(owner, outer.length) : null;
  const stride = member.stride && !inner ? lengthOf(owner, member.stride) : null;
  if (inner && (!length || levels.length > 2)) return OPAQUE;
  const arrayShape = inner ? "arrayOfPointers" : stride ? "stridedArray" : "array";
  return { shape: length ? arrayShape : "pointer", element, length, stride, output: !outer.const };
}

function unpointed(owner: Owner, member: Owner["members"][number]): Partial<Layout> {
  if (member.fixedSizeArray.length === 0) return { shape: member.bitFieldWidth ? "bitField" : "value" };
  const length = inlineLength(owner, member.fixedSizeArray, member.len === null ? null : member.length);
  // In C, a parameter that is declared as an array is a pointer.
  return owner.kind === "command"
    ? { shape: "array", length, output: !member.const }
    : { shape: "inlineArray", length };
}

export function isInline({ shape }: Layout): boolean {
  return shape === "value" || shape === "bitField" || shape === "inlineArray";
}
