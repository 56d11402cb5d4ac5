import { END_TAG, endOf, failAtMarkup, matchAt, NO_TAG, START_TAG, TAG_NAME } from "./markup";
import type { Source } from "./source";

const MAX_DEPTH = 32;
const SLASH = 0x2f;
const NEWLINE = 0x0a;

/** A well-formed document, trimmed for the parser. */
export interface Prepared {
  xml: string;
  /** Where each element of `xml` starts in the source, in document order. */
  offsets: number[];
  /** The elements that were taken out, by the offset of their parent. */
  plain: Map<number, (PlainDeclaration | PlainItem)[]>;
  /** The start tags of the plain declarations, each once and with its number. Most share theirs. */
  startTags: Map<string, number>;
}

/** A declaration of the usual form: `<member …>const <type>void</type>* <name>pNext</name></member>`. */
export interface PlainDeclaration {
  offset: number;
  startTag: number;
  type: string;
  name: string;
  /** All its text but the comment. */
  c: string;
  comment: string | undefined;
}

/** A value or a name in a list, of the usual form: `<enum value="0" name="VK_SUCCESS"/>`. */
export interface PlainItem {
  offset: number;
  tag: string;
  attributes: Record<string, string>;
}

interface OpenElement {
  offset: number;
  tag: string;
  plain: (PlainDeclaration | PlainItem)[] | undefined;
}

/** What follows the start tag of a plain declaration. */
const DECLARATION =
  /([\w ]* |)<type>(\w+)<\/type>([ *][\w *]*)<name>(\w+)<\/name>([^<&\w][^<&]*|)(?:<comment>([^<&]*)<\/comment>)?<\/(\w+)>/y;
const ITEM = /<[a-z]+(?: +[a-z]+="[^"]*")+ *\/>/y;
const DISABLED_EXTENSION = /<extension(?:\s+(?!api=)\w+="[^"]*")*?\s+supported="disabled"(?:\s+(?!api=)\w+="[^"]*")*>/y;
const INDENT = /\n\s*(?=<)/y;

/**
 * One pass ahead of fast-xml-parser. It checks that the text is well formed, since the parser reads broken XML without
 * complaint and its validator blames line 1 for a cut file. It also spares the parser most of its work, by taking out
 * the line breaks between tags, the content of disabled extensions, the plain items of lists, and the plain declarations,
 * which are more C than XML.
 */
export function prepare(source: Source): Prepared {
  return new Scanner(source).scan();
}

class Scanner {
  private readonly text: string;
  private readonly prepared: Prepared = { xml: "", offsets: [], plain: new Map(), startTags: new Map() };
  private readonly open: OpenElement[] = [];
  private readonly kept: string[] = [];
  private keptFrom = 0;
  /** The open element whose content is left out, and where that starts. */
  private disabled: { element: OpenElement; from: number } | undefined;

  constructor(private readonly source: Source) {
    this.text = source.text;
  }

  scan(): Prepared {
    const { source, text, prepared } = this;
    if (!/^\s*</.test(text)) source.fail(0, text.trim() ? "this is not XML" : "the file is empty");
    for (let at = text.indexOf("<"); at >= 0;) {
      const end = text.charCodeAt(at + 1) === SLASH ? this.readEndTag(at) : this.readOtherMarkup(at);
      at = text.charCodeAt(end) === NEWLINE ? endOf(INDENT, text, end) : 0;
      if (at > 0) this.skip(end, at);
      else at = text.indexOf("<", end);
    }
    const unclosed = this.open.pop();
    if (unclosed) source.fail(text.trimEnd().length, `the file is cut off inside ${this.describe(unclosed)}`);
    if (prepared.offsets.length === 0) source.fail(text.trimEnd().length, "the file ends before its first element");
    prepared.xml = this.kept.join("") + text.slice(this.keptFrom);
    return prepared;
  }

  /** Like the other readers, it returns where what it has read ends. */
  private readEndTag(offset: number): number {
    const tag = matchAt(END_TAG, this.text, offset)?.[1] ?? failAtMarkup(this.source, offset);
    const element = this.open.pop();
    if (element?.tag !== tag) {
      this.source.fail(offset, `</${tag}> does not close ${element ? this.describe(element) : "anything"}`);
    }
    if (element.plain) this.prepared.plain.set(element.offset, element.plain);
    if (element === this.disabled?.element) {
      const { from } = this.disabled;
      this.disabled = undefined;
      this.skip(from, offset);
    }
    return END_TAG.lastIndex;
  }

  private readOtherMarkup(offset: number): number {
    const { source, text, open } = this;
    const end = endOf(START_TAG, text, offset);
    if (end === 0) return endOf(NO_TAG, text, offset) || failAtMarkup(source, offset);
    const parent = open.at(-1);
    if (!parent && this.prepared.offsets.length > 0) {
      source.fail(offset, `<${this.tagAt(offset)}> follows the end of the document`);
    }
    if (open.length >= MAX_DEPTH) source.fail(offset, `elements nest more than ${MAX_DEPTH} deep`);

    const tag = text.charCodeAt(end - 2) === SLASH ? undefined : this.tagAt(offset);
    if (parent && !this.disabled) {
      const plainEnd = tag ? this.readDeclaration(parent, tag, offset, end) : this.readItem(parent, offset, end);
      if (plainEnd > 0) return plainEnd;
    }
    if (!this.disabled) this.prepared.offsets.push(offset);
    if (tag) {
      const element = { offset, tag, plain: undefined };
      open.push(element);
      if (tag === "extension" && endOf(DISABLED_EXTENSION, text, offset)) this.disabled ??= { element, from: end };
    }
    return end;
  }

  private readItem(parent: OpenElement, offset: number, end: number): number {
    const { text } = this;
    if ((parent.tag !== "require" && parent.tag !== "enums") || !endOf(ITEM, text, offset)) return 0;
    let at = text.indexOf(" ", offset);
    const item: PlainItem = { offset, tag: text.slice(offset + 1, at), attributes: {} };
    for (let quote = text.indexOf('"', at); quote > 0 && quote < end; quote = text.indexOf('"', at)) {
      const name = text.slice(at, quote - 1).trimStart();
      at = text.indexOf('"', quote + 1) + 1;
      item.attributes[name] = text.slice(quote + 1, at - 1);
    }
    (parent.plain ??= []).push(item);
    return this.skip(offset, end);
  }

  private readDeclaration(parent: OpenElement, tag: string, offset: number, tagEnd: number): number {
    if (tag !== "member" && tag !== "param" && tag !== "proto") return 0;
    const match = matchAt(DECLARATION, this.text, tagEnd);
    if (match?.[7] !== tag) return 0;
    const { startTags } = this.prepared;
    const written = this.text.slice(offset, tagEnd);
    let startTag = startTags.get(written);
    if (startTag === undefined) startTags.set(written, (startTag = startTags.size));
    const type = match[2] ?? "";
    const name = match[4] ?? "";
    const c = `${match[1]}${type}${match[3]}${name}${match[5]}`;
    (parent.plain ??= []).push({ offset, startTag, type, name, c, comment: match[6] });
    return this.skip(offset, DECLARATION.lastIndex);
  }

  private skip(from: number, to: number): number {
    if (this.disabled) return to;
    if (from > this.keptFrom) this.kept.push(this.text.slice(this.keptFrom, from));
    return (this.keptFrom = to);
  }

  private tagAt(offset: number): string {
    return this.text.slice(offset + 1, endOf(TAG_NAME, this.text, offset + 1));
  }

  private describe({ tag, offset }: OpenElement): string {
    return `<${tag}> of line ${this.source.lineAt(offset)}`;
  }
}
