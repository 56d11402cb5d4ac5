import type { Declaration, ExternSync, Member, Param, PointerLevel } from "../types";
import { list } from "../xml/attributes";
import type { DeclarationElement } from "../xml/registry-grammar";
import { fail } from "../xml/source";
import { nameIn } from "./catalog";

/** Qualifiers, type and stars; name; array sizes or bit-field width. */
const C_DECLARATION = /^([\w *]*[ *])(\w+) ?((?:\[ ?\w+ ?\] ?)+|: ?\d+ ?|)$/;
const NULL_TERMINATED = "null-terminated";

type Attributes = DeclarationElement["attributes"];

/** The C of a declaration, taken apart. */
export interface Syntax {
  name: string;
  type: string;
  fullType: string;
  cDeclaration: string;
  /** Whether what each star points to is const, from the variable inward. */
  constPointees: boolean[];
  const: boolean;
  sizes: string[];
  width: number | null;
}

/** Declarations with the same text share their children, and half of all repeat an earlier one. */
const parsed = new WeakMap<object, Syntax>();

export function readSyntax(element: DeclarationElement): Syntax {
  const known = parsed.get(element.children);
  if (known) return known;
  const name = nameIn(element);
  const type = element.children.type[0]?.text.trim() ?? fail(element, `${name} has no <type>`);
  const syntax = parseSyntax(element.text, type);
  if (syntax?.name !== name) fail(element, `"${element.text.trim()}" is not a C declaration of ${name}`);
  parsed.set(element.children, syntax);
  return syntax;
}

export function parseSyntax(text: string, type: string): Syntax | undefined {
  const match = C_DECLARATION.exec(text.replace(/\s+/g, " "));
  if (!match) return undefined;
  const fullType = (match[1] ?? "").trim();
  const name = match[2] ?? "";
  const suffix = (match[3] ?? "").replaceAll(" ", "");
  return {
    name,
    type,
    fullType,
    cDeclaration: `${fullType} ${name}${suffix}`,
    // C reads from the right: the text before the last star is what the variable itself points to.
    constPointees: fullType.includes("*") ? fullType.split("*").slice(0, -1).reverse().map(isConst) : [],
    const: isConst(fullType),
    sizes: suffix.startsWith("[") ? (suffix.match(/\w+/g) ?? []) : [],
    width: suffix.startsWith(":") ? Number(suffix.slice(1)) : null,
  };
}

export function readMember(element: DeclarationElement): Member {
  const { attributes, children } = element;
  const syntax = readSyntax(element);
  const member = declare(syntax, attributes, children.comment[0]?.text) as Member;
  const { flagsextend, flagsextendmember = null } = attributes;
  member.bitFieldWidth = syntax.width;
  member.selection = list(attributes.selection);
  member.limitType = attributes.limittype ?? null;
  member.capabilityAlias = capabilityAlias(children.name[0]?.attributes.alias);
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
  const { type, sizes, constPointees } = syntax;
  const { len = null, altlen = null, externsync = null } = attributes;
  const lengths = list((altlen ?? len)?.replaceAll("::", "->"));
  const counts = lengths.length > 0 ? lengths.filter((length) => length !== NULL_TERMINATED) : lengths;
  const optional = list(attributes.optional);
  const externSync = externSyncKind(externsync);
  return {
    name: syntax.name,
    type,
    fullType: syntax.fullType,
    cDeclaration: syntax.cDeclaration,
    const: syntax.const,
    pointer: constPointees.length > 0 || type.startsWith("PFN_"),
    pointerLevels: constPointees.map((isConst, level) => pointerLevel(isConst, lengths[level], optional[level])),
    fixedSizeArray: sizes.slice(),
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
