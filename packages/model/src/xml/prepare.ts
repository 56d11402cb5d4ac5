import type { Source } from "./source";

const MAX_DEPTH = 32;
const MAX_ATTRIBUTES = 100;

/** A well-formed document, trimmed for the parser. The lists have one entry per element, in document order. */
export interface Prepared {
  xml: string;
  /** Where each element starts in the source. */
  offsets: number[];
  /** What was taken out of a declaration, such as `const <type>void</type>* <name>pNext</name>`. */
  inlineC: (string | undefined)[];
}

const NAME = String.raw`[A-Za-z_][\w.:-]*`;
const VALUE = String.raw`\s*=\s*(?:"[^"<]*"|'[^'<]*')`;
/** An attribute whose name, the third group of MARKUP, does not come again. */
const ATTRIBUTE = String.raw`\s+(${NAME})${VALUE}(?!(?:\s+${NAME}${VALUE}){0,${MAX_ATTRIBUTES}}?\s+\3\s*=)`;
const START_TAG = String.raw`(${NAME})(?:${ATTRIBUTE}){0,${MAX_ATTRIBUTES}}\s*(/?)>`;
const NO_TAG = String.raw`!--[^]*?-->|\?[^]*?\?>|!\[CDATA\[[^]*?\]\]>|!DOCTYPE[^<>[]*>`;
/** At every `<`: an end tag, a start tag, other markup, or else nothing, which is an error. */
const MARKUP = new RegExp(String.raw`<(?:/(${NAME})\s*>|${START_TAG}|${NO_TAG}|)`, "g");
/** The usual content of a declaration, up to its end tag. Anything more is left to the parser. */
const INLINE_C = /[^<]*(?:<(type|name|enum|comment)>[^<]*<\/\1>[^<]*){2,6}(?=<\/)/y;
const INDENT = /\n\s*</y;

/**
 * One pass ahead of fast-xml-parser. It checks that the text is well formed, since the parser reads broken XML without
 * complaint and its validator blames line 1 for a cut file. It also halves the parser's work, by taking out the line
 * breaks between tags and the C text inside declarations, as the parser's slower `stopNodes` would.
 */
export function prepare(source: Source): Prepared {
  const { text } = source;
  const offsets: number[] = [];
  const inlineC: (string | undefined)[] = [];
  const open: RegExpExecArray[] = [];
  const kept: string[] = [];
  let keptFrom = 0;

  if (!/^\s*</.test(text)) source.fail(0, text.trim() ? "this is not XML" : "the file is empty");
  MARKUP.lastIndex = 0;
  for (let markup = MARKUP.exec(text); markup; markup = MARKUP.exec(text)) {
    const end = MARKUP.lastIndex;
    const tag = markup[2];
    let resume = end;
    if (tag !== undefined) {
      checkStartTag(source, markup, open.length, offsets.length);
      if (!markup[4]) open.push(markup);
      if (!markup[4] && (tag === "member" || tag === "param" || tag === "proto"))
        resume = endOfMatch(INLINE_C, text, end);
      offsets.push(markup.index);
      inlineC.push(resume > end ? text.slice(end, resume) : undefined);
    } else if (markup[1] !== undefined) {
      const start = open.pop();
      if (start?.[2] !== markup[1]) {
        source.fail(markup.index, `</${markup[1]}> does not close ${start ? describe(source, start) : "anything"}`);
      }
    } else if (markup[0] === "<") {
      failAtMarkup(source, markup.index);
    }
    if (resume === end) resume = Math.max(end, endOfMatch(INDENT, text, end) - 1);
    if (resume > end) {
      kept.push(text.slice(keptFrom, end));
      keptFrom = MARKUP.lastIndex = resume;
    }
  }

  const unclosed = open.pop();
  if (unclosed) source.fail(text.trimEnd().length, `the file is cut off inside ${describe(source, unclosed)}`);
  if (offsets.length === 0) source.fail(text.trimEnd().length, "the file ends before its first element");
  return { xml: kept.join("") + text.slice(keptFrom), offsets, inlineC };
}

function checkStartTag(source: Source, markup: RegExpExecArray, depth: number, elementsBefore: number): void {
  if (depth === 0 && elementsBefore > 0) source.fail(markup.index, `<${markup[2]}> follows the end of the document`);
  if (depth >= MAX_DEPTH) source.fail(markup.index, `elements nest more than ${MAX_DEPTH} deep`);
}

function failAtMarkup(source: Source, offset: number): never {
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

function describe(source: Source, start: RegExpExecArray): string {
  return `<${start[2]}> of line ${source.lineAt(start.index)}`;
}

/** Where a sticky pattern ends if it matches at `offset`, else `offset`. */
function endOfMatch(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}
