// What the compiler knows of an expression: its C++, and how a message speaks of it.
import type { Advice } from "./advice";

/** A message: plain pieces, and the C++ of each `Operand` that goes between them. */
export type Text = (string | { operand: string })[];

interface Base {
  /** Such as `dstBuffer.size`. */
  name: Text;
  /** After `?.`: C++ for whether it has a value. The rest may be evaluated only if so. */
  present?: string;
}

export interface Int extends Base {
  kind: "int";
  cpp: string;
  min: bigint;
  max: bigint;
  /** The enum or flag bits that name its values. */
  names?: string;
  /** For a setting, the words that its values stand for. */
  choices?: string[];
  /** Its name says all, as that of a literal or a Vulkan constant does. */
  isLiteral?: boolean;
  /** Its name needs parentheses inside another. */
  isCompound?: boolean;
}

export interface Float extends Base {
  kind: "float";
  cpp: string;
  isLiteral?: boolean;
  isCompound?: boolean;
}

export interface Bool extends Base {
  kind: "bool";
  cpp: string;
  known?: boolean;
  /** The demand that it be so: "a (1) must be less than b (0)". */
  demand(wanted: boolean): Text;
  /** For an `&&`, its terms, so that a message can speak of the one that failed. */
  terms?: Bool[];
}

export interface Handle extends Base {
  kind: "handle";
  type: string;
  cpp: string;
  /** A variable that keeps its tracked object after the first lookup. */
  slot?: string;
}

export interface Struct extends Base {
  kind: "struct";
  /** A command's name, for its parameters. */
  type: string;
  /** C++ for its address, which may be null only if `nullable`. */
  pointer: string;
  nullable: boolean;
  /** What comes between its name and a member's. */
  separator: string;
  /** C++ for the ReadContext around it. Null in a copy, where what is ignored is null already. */
  context: string | null;
}

export interface Span extends Base {
  kind: "array";
  /** C++ for a `std::span`. */
  cpp: string;
  element(cpp: string, name: Text): Value;
}

/** A pointer of which only being null can be asked. */
export interface Opaque extends Base {
  kind: "opaque";
  cpp: string;
}

/** The kinds below exist only while compiling. */
export interface Phrase extends Base {
  kind: "string";
}

export interface List extends Base {
  kind: "list";
  items: Value[];
}

export interface Group extends Base {
  kind: "group";
  get: (member: string) => Value | undefined;
  advice?: Advice;
}

export interface Callable extends Base {
  kind: "function";
  call(args: Value[]): Value;
}

/** C++ statements. */
export interface Effect extends Base {
  kind: "effect";
  lines: string[];
}

export interface Nothing extends Base {
  kind: "null";
}

export type Value =
  Int | Float | Bool | Handle | Struct | Span | Opaque | Phrase | List | Group | Callable | Effect | Nothing;

export const NOTHING: Nothing = { kind: "null", name: ["null"] };

/** A mistake in a rule file. The compiler adds the place. */
export class RuleError extends Error {
  place?: string;
}

/** A name that this release lacks. That is a mistake only in the release that the rules are written for. */
export class AbsentName extends RuleError {}

export const phrase = (text: string): Phrase => ({ kind: "string", name: [text] });
export const callable = (name: string, call: Callable["call"]): Callable => ({ kind: "function", name: [name], call });

export function expectKind<Kind extends Value["kind"]>(
  value: Value | undefined,
  kind: Kind,
): Extract<Value, { kind: Kind }> {
  if (value?.kind !== kind) throw new RuleError(`expected a value of kind ${kind}, not ${value?.kind ?? "nothing"}`);
  return value as Extract<Value, { kind: Kind }>;
}

/** A string that the compiler knows whole. */
export function fixedText(value: Value | undefined): string {
  const pieces = expectKind(value, "string").name;
  if (pieces.every((piece) => typeof piece === "string")) return pieces.join("");
  throw new RuleError("this string must not depend on a value of the call");
}

export function joinTexts(texts: Text[], separator: string): Text {
  return texts.flatMap((text, index) => (index === 0 ? text : [separator, ...text]));
}

/** Its value alone. */
export function valueText(value: Value): Text {
  switch (value.kind) {
    case "int":
      if (value.isLiteral) return value.name;
      if (!value.names) return [{ operand: `Operand::integer(${value.cpp})` }];
      return [{ operand: `Operand::named(enumInfo<EnumId::${value.names}>(), ${value.cpp})` }];
    case "float":
      return value.isLiteral ? value.name : [{ operand: `Operand::real(${value.cpp})` }];
    case "handle":
      return [{ operand: `Operand::handle(handleValue(${value.cpp}))` }];
    default:
      return value.name;
  }
}

/** Its name, and its value where that says more: `size (0)`. */
export function shown(value: Value): Text {
  const text = valueText(value);
  return text === value.name || value.present ? value.name : [...value.name, " (", ...text, ")"];
}
