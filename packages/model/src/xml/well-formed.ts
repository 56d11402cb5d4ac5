import type { Source } from "./source";

const MAX_DEPTH = 32;

const NAME = String.raw`[A-Za-z_][\w.:-]*`;
const ATTRIBUTE = String.raw`\s+(${NAME})\s*=\s*(?:"[^"<]*"|'[^'<]*')`;
const IGNORED = String.raw`!--[^]*?-->|\?[^]*?\?>|!\[CDATA\[[^]*?\]\]>|!DOCTYPE[^<>[]*>`;
/** At every `<`: an end tag, a start tag, what is no tag, or else nothing, which is an error. */
const MARKUP = new RegExp(String.raw`<(?:/(${NAME})\s*>|(${NAME})((?:${ATTRIBUTE}){0,100})\s*(/?)>|${IGNORED}|)`, "g");

/**
 * fast-xml-parser reads broken XML without complaint, and its validator takes a sixth of our time for a whole load
 * and blames line 1 for a cut file. This check is quicker, and names the line.
 */
export function checkWellFormed(source: Source): void {
  const { text } = source;
  const open: RegExpExecArray[] = [];
  const failAt = (index: number, problem: string): never => source.failAtLine(source.lineAt(index), problem);
  const describe = (start: RegExpExecArray): string => `<${start[2]}> of line ${source.lineAt(start.index)}`;
  let roots = 0;

  if (!/^\s*</.test(text)) failAt(0, text.trim() ? "this is not XML" : "the file is empty");
  MARKUP.lastIndex = 0;
  for (let tag = MARKUP.exec(text); tag; tag = MARKUP.exec(text)) {
    if (tag[1] !== undefined) {
      const start = open.pop();
      if (start?.[2] !== tag[1])
        failAt(tag.index, `</${tag[1]}> does not close ${start ? describe(start) : "anything"}`);
    } else if (tag[2] !== undefined) {
      if (open.length === 0 && ++roots > 1) failAt(tag.index, `<${tag[2]}> follows the end of the document`);
      const repeated = tag[3] && repeatedAttribute(tag[3]);
      if (repeated) failAt(tag.index, `<${tag[2]}> has the attribute "${repeated}" twice`);
      if (!tag[5] && open.push(tag) > MAX_DEPTH) failAt(tag.index, `elements nest more than ${MAX_DEPTH} deep`);
    } else if (tag[0] === "<") {
      if (!text.includes(">", tag.index)) failAt(tag.index, "the file is cut off inside a tag");
      failAt(tag.index, `malformed or unfinished markup: ${text.slice(tag.index, tag.index + 100).split("\n")[0]}`);
    }
  }
  const unclosed = open.pop();
  if (unclosed) failAt(text.trimEnd().length, `the file is cut off inside ${describe(unclosed)}`);
  if (roots === 0) failAt(text.trimEnd().length, "the file ends before its first element");
}

const REPEATED = new RegExp(
  String.raw`^(?:\s+${NAME}\s*=\s*(?:"[^"]*"|'[^']*'))*?${ATTRIBUTE}(?:${ATTRIBUTE})*?\s+\1\s*=`,
);

function repeatedAttribute(attributes: string): string | undefined {
  return REPEATED.exec(attributes)?.[1];
}
