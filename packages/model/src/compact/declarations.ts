import { list } from "../list";
import type { Declaration, ExternSync, Member, Param, PointerLevel } from "../types";
import type { CompactDeclaration } from "./types";

/** Qualifiers, type and stars; name; array sizes or bit-field width. */
export const C_DECLARATION = /^([\w\s*]*[\s*])(\w+)\s*((?:\[\s*\w+\s*\]\s*)+|:\s*\d+\s*|)$/;
const NULL_TERMINATED = "null-terminated";

export function expandMember(compact: CompactDeclaration): Member {
  const { attributes } = compact;
  const { flagsextend, flagsextendmember = null } = attributes;
  const member = declare(compact) as Member;
  const [, width] = member.cDeclaration.split(":");
  member.bitFieldWidth = width === undefined ? null : Number(width);
  member.selection = list(attributes.selection);
  member.limitType = attributes.limittype ?? null;
  member.capabilityAlias = capabilityAlias(compact.nameAlias);
  member.extendedFlag = flagsextend === undefined ? null : { struct: flagsextend, member: flagsextendmember };
  member.featureLink = attributes.featurelink ?? null;
  member.deprecated = attributes.deprecated ?? null;
  return member;
}

export function expandParam(compact: CompactDeclaration): Param {
  const param = declare(compact) as Param;
  param.alias = compact.attributes.alias ?? null;
  param.externSyncPointer = param.externSyncPaths.join(",") || null;
  return param;
}

export function splitC(c: string): { fullType: string; name: string; suffix: string } {
  const [, fullType = "", name = "", suffix = ""] = C_DECLARATION.exec(c) ?? [];
  return { fullType: fullType.replace(/\s+/g, " ").trim(), name, suffix: suffix.replace(/\s/g, "") };
}

function declare({ c, type, attributes, comment }: CompactDeclaration): Declaration {
  const { fullType, name, suffix } = splitC(c);
  const sizes = suffix.startsWith("[") ? (suffix.match(/\w+/g) ?? []) : [];
  // C reads from the right: the text before the last star is what the variable itself points to.
  const constPointees = fullType.split("*").slice(0, -1).reverse().map(isConst);
  const { len = null, altlen = null, externsync = null } = attributes;
  const lengths = list((altlen ?? len)?.replaceAll("::", "->"));
  const counts = lengths.length > 0 ? lengths.filter((length) => length !== NULL_TERMINATED) : lengths;
  const optional = list(attributes.optional);
  const externSync = externSyncKind(externsync);
  return {
    name,
    type,
    fullType,
    cDeclaration: `${fullType} ${name}${suffix}`,
    const: isConst(fullType),
    pointer: constPointees.length > 0 || type.startsWith("PFN_"),
    pointerLevels: constPointees.map((isConst, level) => pointerLevel(isConst, lengths[level], optional[level])),
    fixedSizeArray: sizes,
    length: counts.length > 0 ? counts.join(",") : sizes.length > 0 ? sizes.join(",") : null,
    nullTerminated: counts.length < lengths.length,
    len,
    altlen,
    optional: optional[0] === "true",
    optionalPointer: optional[1] === "true",
    noAutoValidity: attributes.noautovalidity === "true",
    externSync,
    externSyncPaths: externsync && externSync.startsWith("SUBTYPE") ? list(externsync).map(externSyncPath) : [],
    externSyncExpression: externsync,
    objectType: attributes.objecttype ?? null,
    stride: attributes.stride ?? null,
    validStructs: list(attributes.validstructs),
    selector: attributes.selector ?? null,
    comment: comment ?? attributes.comment ?? null,
  };
}

function pointerLevel(isConst: boolean, length: string | undefined, optional: string | undefined): PointerLevel {
  const nullTerminated = length === NULL_TERMINATED;
  const count = length === "1" || nullTerminated ? undefined : length;
  return { const: isConst, optional: optional === "true", length: count ?? null, nullTerminated };
}

function isConst(text: string): boolean {
  return /\bconst\b/.test(text);
}

function externSyncKind(expression: string | null): ExternSync {
  if (!expression || expression === "false") return "NONE";
  if (expression === "true") return "ALWAYS";
  if (expression === "maybe") return "MAYBE";
  return expression.startsWith("maybe:") ? "SUBTYPE_MAYBE" : "SUBTYPE";
}

/** Old releases follow a pointer with `::` or `.`; after `[]`, a dot is right. */
function externSyncPath(path: string): string {
  return path.replace(/^maybe:/, "").replace(/^(\w+)(::|\.)/, "$1->");
}

function capabilityAlias(alias: string | undefined): Member["capabilityAlias"] {
  if (alias === undefined) return null;
  const [struct = "", member] = alias.split("::");
  return member === undefined ? { name: alias } : { struct, member };
}
