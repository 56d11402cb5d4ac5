import type { Declaration, ExternSync, Member, Param, PointerLevel } from "../types";
import { list } from "../xml/attributes";
import type { DeclarationElement } from "../xml/registry-grammar";
import { fail } from "../xml/source";
import { nameIn } from "./catalog";

/** Qualifiers, type and stars; name; array sizes; bit-field width. */
const C_DECLARATION = /^([\w *]*[ *])(\w+) ?((?:\[ ?\w+ ?\] ?)*)(?:: ?(\d+))?$/;
const NULL_TERMINATED = "null-terminated";

type Attributes = DeclarationElement["attributes"];

/** The C of a declaration, taken apart. */
export interface Syntax {
  name: string;
  type: string;
  fullType: string;
  sizes: string[];
  width: string | undefined;
}

export function readSyntax(element: DeclarationElement): Syntax {
  const name = nameIn(element);
  const type = element.children.type[0]?.text.trim() ?? fail(element, `${name} has no <type>`);
  const syntax = parseSyntax(element.text, type);
  return syntax?.name === name ? syntax : fail(element, `"${element.text.trim()}" is not a C declaration of ${name}`);
}

export function parseSyntax(text: string, type: string): Syntax | undefined {
  const match = C_DECLARATION.exec(text.replace(/\s+/g, " ").trim());
  if (!match) return undefined;
  const [, fullType = "", name = "", sizes = "", width] = match;
  return { name, type, fullType: fullType.trim(), sizes: sizes.match(/\w+/g) ?? [], width };
}

export function readMember(element: DeclarationElement): Member {
  const { attributes } = element;
  const syntax = readSyntax(element);
  const member = declare(syntax, attributes, element.children.comment[0]?.text) as Member;
  const { flagsextend, flagsextendmember = null } = attributes;
  member.bitFieldWidth = syntax.width === undefined ? null : Number(syntax.width);
  member.selection = list(attributes.selection);
  member.limitType = attributes.limittype ?? null;
  member.capabilityAlias = capabilityAlias(element.children.name[0]?.attributes.alias);
  member.extendedFlag = flagsextend === undefined ? null : { struct: flagsextend, member: flagsextendmember };
  member.featureLink = attributes.featurelink ?? null;
  member.deprecated = attributes.deprecated ?? null;
  return member;
}

export function readParam(element: DeclarationElement): Param {
  return makeParam(readSyntax(element), element.attributes, element.children.comment[0]?.text);
}

export function makeParam(syntax: Syntax, attributes: Attributes = {}, comment?: string): Param {
  const param = declare(syntax, attributes, comment) as Param;
  param.alias = attributes.alias ?? null;
  param.externSyncPointer = param.externSyncPaths.join(",") || null;
  return param;
}

function declare(syntax: Syntax, attributes: Attributes, comment: string | undefined): Declaration {
  const { name, type, fullType, sizes, width } = syntax;
  const { len, altlen, externsync } = attributes;
  const lengths = list(altlen ?? len).map((length) => length.replaceAll("::", "->"));
  const optional = list(attributes.optional);
  const pointerLevels = readPointerLevels(fullType, lengths, optional);
  const externSync = externSyncKind(externsync);
  const suffix = sizes.map((size) => `[${size}]`).join("") + (width === undefined ? "" : `:${width}`);
  return {
    name,
    type,
    fullType,
    cDeclaration: `${fullType} ${name}${suffix}`,
    const: /\bconst\b/.test(fullType),
    pointer: pointerLevels.length > 0 || type.startsWith("PFN_"),
    pointerLevels,
    fixedSizeArray: sizes,
    length: lengths.filter((length) => length !== NULL_TERMINATED).join(",") || sizes.join(",") || null,
    nullTerminated: lengths.includes(NULL_TERMINATED),
    len: len ?? null,
    altlen: altlen ?? null,
    optional: optional[0] === "true",
    optionalPointer: optional[1] === "true",
    noAutoValidity: attributes.noautovalidity === "true",
    externSync,
    externSyncPaths: externSync.startsWith("SUBTYPE") ? list(externsync).map(externSyncPath) : [],
    externSyncExpression: externsync ?? null,
    objectType: attributes.objecttype ?? null,
    stride: attributes.stride ?? null,
    validStructs: list(attributes.validstructs),
    selector: attributes.selector ?? null,
    comment: comment ?? attributes.comment ?? null,
  };
}

function readPointerLevels(fullType: string, lengths: string[], optional: string[]): PointerLevel[] {
  if (!fullType.includes("*")) return [];
  // C reads from the right: the text before the last star is what the variable itself points to.
  const pointees = fullType.split("*").slice(0, -1).reverse();
  return pointees.map((pointee, level) => {
    const length = lengths[level] ?? "1";
    return {
      const: /\bconst\b/.test(pointee),
      optional: optional[level] === "true",
      length: length === "1" || length === NULL_TERMINATED ? null : length,
      nullTerminated: length === NULL_TERMINATED,
    };
  });
}

function externSyncKind(expression: string | undefined): ExternSync {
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
