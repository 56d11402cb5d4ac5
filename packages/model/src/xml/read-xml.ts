import { XMLParser } from "fast-xml-parser";
import type { Element, Rule } from "./grammar";
import { fail, warn, type Position, type Source } from "./source";
import { checkWellFormed } from "./well-formed";

/** What the parser gives: `{ "#text": text }` or `{ tag: children, ":@": attributes }`. */
type Node = Record<string | symbol, unknown>;
type Attributes = Record<string, string>;

const METADATA = XMLParser.getMetaDataSymbol() as symbol;
const ENTITIES: Record<string, string> = { "&lt;": "<", "&gt;": ">", "&amp;": "&", "&quot;": '"', "&apos;": "'" };

/** Parses a document whose root is `rootTag`, checks it against `rule`, and drops what is for another API. */
export function readXml<R extends Rule>(source: Source, rootTag: string, rule: R): Element<R> {
  checkWellFormed(source);
  const root = parse(source).find((node) => !("#text" in node)) ?? {};
  const tag = tagOf(root);
  if (tag !== rootTag)
    fail(positionOf(root, source), `this is no Vulkan registry: it holds <${tag}>, not <${rootTag}>`);
  return readElement(root, tag, rule, source) as Element<R>;
}

function parse(source: Source): Node[] {
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: "",
    ignoreDeclaration: true,
    ignorePiTags: true,
    parseTagValue: false,
    trimValues: false,
    processEntities: false,
    captureMetaData: true,
    jPath: false,
  });
  try {
    return parser.parse(source.compactText) as Node[];
  } catch (error) {
    // The XML is well formed, so the parser has refused a name such as "constructor", which it quotes.
    const { message } = error as Error;
    const name = /"(\w+)"/.exec(message)?.[1] ?? "";
    return source.failAtLine(source.lineAt(source.text.search(new RegExp(`<${name}\\b|\\s${name}\\s*=`))), message);
  }
}

function readElement(node: Node, tag: string, rule: Rule, source: Source): Element<Rule> {
  const position = positionOf(node, source);
  const attributes = readAttributes((node[":@"] ?? {}) as Attributes, tag, rule, position);
  const children: Record<string, readonly Element<Rule>[]> = { ...rule.noChildren };
  let text = "";
  for (const child of node[tag] as Node[]) {
    const childTag = tagOf(child);
    if (childTag === "#text") {
      if (rule.hasText) text = append(text, decode(child[childTag] as string, position));
      continue;
    }
    const childRule = Object.hasOwn(rule.children, childTag) ? rule.children[childTag] : undefined;
    if (!childRule) {
      if (childTag !== "comment")
        warn(positionOf(child, source), `unknown element <${childTag}> in <${tag}> is ignored`);
    } else if (isForVulkan(child[":@"] as Attributes | undefined)) {
      const read = readElement(child, childTag, childRule, source);
      const siblings = children[childTag] as Element<Rule>[];
      if (siblings.length === 0) children[childTag] = [read];
      else siblings.push(read);
      if (rule.hasText && childTag !== "comment") text = append(text, read.text);
    }
  }
  return { source, offset: position.offset, attributes, children, text };
}

function readAttributes(attributes: Attributes, tag: string, rule: Rule, position: Position): object {
  for (const name in attributes) {
    if (Object.hasOwn(rule.shape, name)) attributes[name] = decode(attributes[name] as string, position);
    else warn(position, `unknown attribute "${name}" of <${tag}> is ignored`);
  }
  const result = rule.schema.safeParse(attributes);
  if (result.success) return result.data;
  const { path, message } = result.error.issues[0] ?? { path: [], message: "" };
  const name = String(path[0]);
  if (attributes[name] === undefined) fail(position, `<${tag}> lacks the attribute "${name}"`);
  return fail(position, `${name}="${attributes[name]}" of <${tag}> must be ${message}`);
}

function isForVulkan(attributes: Attributes | undefined): boolean {
  const apis = attributes?.["api"] ?? attributes?.["supported"];
  return apis === undefined || /(^|,)\s*vulkan\s*(,|$)/.test(apis);
}

function tagOf(node: Node): string {
  for (const key in node) if (key !== ":@") return key;
  return "";
}

function positionOf(node: Node, source: Source): Position {
  return { source, offset: (node[METADATA] as { startIndex: number } | undefined)?.startIndex ?? 0 };
}

/** Keeps apart the words of `<type>int</type><name>x</name>`. */
function append(text: string, more: string): string {
  return /^\w/.test(more) && /\w/.test(text.slice(-1)) ? `${text} ${more}` : text + more;
}

function decode(text: string, position: Position): string {
  if (!text.includes("&")) return text;
  return text.replace(/&#?\w+;/g, (entity) => {
    const code = entity[1] === "#" ? Number(`0${entity.slice(2, -1)}`) : NaN;
    if (code > 0 && code <= 0x10ffff) return String.fromCodePoint(code);
    return ENTITIES[entity] ?? fail(position, `${entity} is no entity of XML`);
  });
}
