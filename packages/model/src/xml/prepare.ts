import type { Source } from "./source";

const MAX_DEPTH = 32;
const MAX_ATTRIBUTES = 100;

/** A well-formed document, trimmed for the parser. */
export interface Prepared {
  xml: string;
  /** Where each element of `xml` starts in the source, in document order. */
  offsets: number[];
  /** The declarations that were taken out, by the offset of their parent. */
  declarations: Map<number, PlainDeclaration[]>;
}

/** A declaration of the usual form: `<member …>const <type>void</type>* <name>pNext</name></member>`. */
export interface PlainDeclaration {
  offset: number;
  startTag: string;
  type: string;
  name: string;
  /** All its text but the comment. */
  c: string;
  comment: string | undefined;
}

const NAME = String.raw`[A-Za-z_][\w.:-]*`;
const VALUE = String.raw`\s*=\s*(?:"[^"<]*"|'[^'<]*')`;
/** An attribute whose name, the third group of MARKUP, does not come again. */
const ATTRIBUTE = String.raw`\s+(${NAME})${VALUE}(?!(?:\s+${NAME}${VALUE}){0,${MAX_ATTRIBUTES}}?\s+\3\s*=)`;
const START_TAG = String.raw`(${NAME})(?:${ATTRIBUTE}){0,${MAX_ATTRIBUTES}}\s*(/?)>`;
const NO_TAG = String.raw`!--[^]*?-->|\?[^]*?\?>|!\[CDATA\[[^]*?\]\]>|!DOCTYPE[^<>[]*>`;
/** At every `<`: an end tag, a start tag, other markup, or else nothing, which is an error. */
const MARKUP = new RegExp(String.raw`<(?:/(${NAME})\s*>|${START_TAG}|${NO_TAG}|)`, "g");
/** What follows the start tag of a plain declaration. */
const DECLARATION =
  /([\w ]* |)<type>(\w+)<\/type>([ *][\w *]*)<name>(\w+)<\/name>([^<&\w][^<&]*|)(?:<comment>([^<&]*)<\/comment>)?<\/(\w+)>/y;
const INDENT = /\n\s*(?=<)/y;

/**
 * One pass ahead of fast-xml-parser. It checks that the text is well formed, since the parser reads broken XML without
 * complaint and its validator blames line 1 for a cut file. It also spares the parser two thirds of its work, by taking
 * out the line breaks between tags and the plain declarations, which are more C than XML.
 */
export function prepare(source: Source): Prepared {
  const { text } = source;
  const offsets: number[] = [];
  const declarations = new Map<number, PlainDeclaration[]>();
  const open: RegExpExecArray[] = [];
  const kept: string[] = [];
  let keptFrom = 0;
  const skip = (from: number, to: number): void => {
    if (from > keptFrom) kept.push(text.slice(keptFrom, from));
    keptFrom = MARKUP.lastIndex = to;
  };

  if (!/^\s*</.test(text)) source.fail(0, text.trim() ? "this is not XML" : "the file is empty");
  MARKUP.lastIndex = 0;
  for (let markup = MARKUP.exec(text); markup; markup = MARKUP.exec(text)) {
    if (markup[2] !== undefined) {
      checkStartTag(source, markup, open.length, offsets.length);
      const parent = open[open.length - 1];
      const declaration = parent && matchDeclaration(text, markup);
      if (declaration) {
        const siblings = declarations.get(parent.index);
        if (siblings) siblings.push(declaration);
        else declarations.set(parent.index, [declaration]);
        skip(markup.index, DECLARATION.lastIndex);
      } else {
        offsets.push(markup.index);
        if (!markup[4]) open.push(markup);
      }
    } else if (markup[1] !== undefined) {
      checkEndTag(source, markup, open.pop());
    } else if (markup[0] === "<") {
      failAtMarkup(source, markup.index);
    }
    INDENT.lastIndex = MARKUP.lastIndex;
    if (INDENT.test(text)) skip(MARKUP.lastIndex, INDENT.lastIndex);
  }

  const unclosed = open.pop();
  if (unclosed) source.fail(text.trimEnd().length, `the file is cut off inside ${describe(source, unclosed)}`);
  if (offsets.length === 0) source.fail(text.trimEnd().length, "the file ends before its first element");
  return { xml: kept.join("") + text.slice(keptFrom), offsets, declarations };
}

function matchDeclaration(text: string, start: RegExpExecArray): PlainDeclaration | undefined {
  const tag = start[2];
  if (start[4] || (tag !== "member" && tag !== "param" && tag !== "proto")) return undefined;
  DECLARATION.lastIndex = MARKUP.lastIndex;
  const match = DECLARATION.exec(text);
  if (match?.[7] !== tag) return undefined;
  const [, qualifiers = "", type = "", stars = "", name = "", suffix = "", comment] = match;
  return { offset: start.index, startTag: start[0], type, name, c: qualifiers + type + stars + name + suffix, comment };
}

function checkEndTag(source: Source, end: RegExpExecArray, start: RegExpExecArray | undefined): void {
  if (start?.[2] === end[1]) return;
  source.fail(end.index, `</${end[1]}> does not close ${start ? describe(source, start) : "anything"}`);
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
