import type { Source } from "./source";

const MAX_ATTRIBUTES = 100;

const NAME = String.raw`[A-Za-z_][\w.:-]*`;
const VALUE = String.raw`\s*=\s*(?:"[^"<]*"|'[^'<]*')`;
/** An attribute whose name, the first group, does not come again. */
const ATTRIBUTE = String.raw`\s+(${NAME})${VALUE}(?!(?:\s+${NAME}${VALUE}){0,${MAX_ATTRIBUTES}}?\s+\1\s*=)`;

export const TAG_NAME = new RegExp(NAME, "y");
export const START_TAG = new RegExp(String.raw`<${NAME}(?:${ATTRIBUTE}){0,${MAX_ATTRIBUTES}}\s*/?>`, "y");
export const END_TAG = new RegExp(String.raw`</(${NAME})\s*>`, "y");
/** A comment, a processing instruction, CDATA, or a DOCTYPE that declares nothing. */
export const NO_TAG = /<(?:!--[^]*?-->|\?[^]*?\?>|!\[CDATA\[[^]*?\]\]>|!DOCTYPE[^<>[]*>)/y;

/** Where the match of a sticky pattern at `offset` ends, or 0 if there is none. */
export function endOf(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : 0;
}

export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** Says why none of the patterns matches at a `<`. */
export function failAtMarkup(source: Source, offset: number): never {
  if (!source.text.includes(">", offset)) source.fail(offset, "the file is cut off inside a tag");
  const tag = /[^<>]*/y;
  tag.lastIndex = offset + 1;
  const names = (tag.exec(source.text)?.[0] ?? "")
    .replace(/"[^"]*"|'[^']*'/g, " ")
    .split("=", MAX_ATTRIBUTES + 2)
    .slice(0, -1)
    .map((part) => part.trim().split(/\s/).pop());
  if (names.length > MAX_ATTRIBUTES) source.fail(offset, `a tag has more than ${MAX_ATTRIBUTES} attributes`);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated) source.fail(offset, `a tag has the attribute "${repeated}" twice`);
  const [excerpt] = source.text.slice(offset, offset + 100).split("\n");
  return source.fail(offset, `malformed or unfinished markup: ${excerpt}`);
}
