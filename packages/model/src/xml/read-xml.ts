import { XMLParser } from "fast-xml-parser";
import { check } from "./attributes";
import { characterOf } from "./entities";
import type { Element, Rule } from "./grammar";
import { prepare, type Prepared } from "./prepare";
import { fail, warn, type Position, type Source } from "./source";

/** What the parser gives: `{ "#text": text }` or `{ tag: children, ":@": attributes }`. */
type Node = Record<string, unknown>;
type Attributes = Record<string, string>;
type Content = Pick<Element<Rule>, "children" | "text">;

const NO_ATTRIBUTES: Attributes = Object.freeze({});

/** Parses a document whose root is `rootTag`, checks it against `rule`, and drops what is for another API. */
export function readXml<R extends Rule>(source: Source, rootTag: string, rule: R): Element<R> {
  const prepared = prepare(source);
  const root = parse(source, prepared.xml).find((node) => !("#text" in node)) ?? {};
  const tag = tagOf(root);
  if (tag !== rootTag) source.fail(prepared.offsets[0] ?? 0, `this is no Vulkan registry: its root is <${tag}>`);
  return new Reader(source, prepared).readElement(root, tag, rule) as Element<R>;
}

function parse(source: Source, xml: string): Node[] {
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: "",
    ignoreDeclaration: true,
    ignorePiTags: true,
    parseTagValue: false,
    trimValues: false,
    processEntities: false,
    jPath: false,
  });
  try {
    return parser.parse(xml) as Node[];
  } catch (error) {
    // The XML is well formed, so the parser has refused a name such as "constructor", which it quotes.
    const { message } = error as Error;
    const name = /"(\w+)"/.exec(message)?.[1] ?? "";
    return source.fail(source.text.search(new RegExp(`<${name}\\b|\\s${name}\\s*=`)), message);
  }
}

class Reader {
  /** How many elements come before the next one in the document. */
  private ordinal = 0;
  /** Half of all declarations repeat an earlier one. */
  private readonly declarations = new Map<string, Content>();

  constructor(
    private readonly source: Source,
    private readonly prepared: Prepared,
  ) {}

  readElement(node: Node, tag: string, rule: Rule): Element<Rule> {
    const inlineC = this.prepared.inlineC[this.ordinal];
    const element = this.createElement(this.prepared.offsets[this.ordinal++] ?? 0, rule, "");
    element.attributes = (node[":@"] as Attributes | undefined) ?? NO_ATTRIBUTES;
    checkAttributes(element, tag, rule);
    if (inlineC !== undefined && "name" in rule.children) this.readInlineC(element, inlineC, rule);
    for (const child of node[tag] as Node[]) this.readChild(element, tag, rule, child);
    return element;
  }

  private readChild(parent: Element<Rule>, parentTag: string, parentRule: Rule, node: Node): void {
    const tag = tagOf(node);
    if (tag === "#text") {
      if (parentRule.hasText) parent.text = append(parent.text, decode(node[tag] as string, parent));
      return;
    }
    const rule = Object.hasOwn(parentRule.children, tag) ? parentRule.children[tag] : undefined;
    if (rule && isForVulkan(node[":@"] as Attributes | undefined)) {
      adopt(parent, parentRule, tag, this.readElement(node, tag, rule));
      return;
    }
    if (!rule && tag !== "comment") {
      this.source.warn(
        this.prepared.offsets[this.ordinal] ?? 0,
        `unknown element <${tag}> in <${parentTag}> is ignored`,
      );
    }
    this.ordinal += countElements(node);
  }

  private readInlineC(element: Element<Rule>, inlineC: string, rule: Rule): void {
    const known = this.declarations.get(inlineC);
    if (known) {
      element.children = known.children;
      element.text = known.text;
      return;
    }
    // Text, then for each marked word its tag, the word and the text after it.
    const parts = inlineC.split(/<(\w+)>([^<]*)<\/\w+>/);
    for (let index = 0; index < parts.length; index += 3) {
      element.text = append(element.text, decode(parts[index] ?? "", element));
      const tag = parts[index + 1] ?? "";
      const childRule = rule.children[tag];
      if (childRule)
        adopt(
          element,
          rule,
          tag,
          this.createElement(element.offset, childRule, decode(parts[index + 2] ?? "", element)),
        );
    }
    this.declarations.set(inlineC, element);
  }

  private createElement(offset: number, rule: Rule, text: string): Element<Rule> {
    return { source: this.source, offset, attributes: NO_ATTRIBUTES, children: rule.noChildren, text };
  }
}

function adopt(parent: Element<Rule>, rule: Rule, tag: string, child: Element<Rule>): void {
  if (parent.children === rule.noChildren) parent.children = { ...rule.noChildren };
  const children = parent.children as Record<string, Element<Rule>[]>;
  if (children[tag]?.length) children[tag].push(child);
  else children[tag] = [child];
  if (rule.hasText && tag !== "comment") parent.text = append(parent.text, child.text);
}

function checkAttributes(element: Element<Rule>, tag: string, rule: Rule): void {
  const attributes: Attributes = element.attributes;
  for (const name in attributes) {
    const schema = Object.hasOwn(rule.attributes, name) ? rule.attributes[name] : undefined;
    if (!schema) {
      warn(element, `unknown attribute "${name}" of <${tag}> is ignored`);
      continue;
    }
    let value = attributes[name] ?? "";
    if (value.includes("&")) attributes[name] = value = decode(value, element);
    const expected = check(schema, value);
    if (expected !== undefined) fail(element, `${name}="${value}" of <${tag}> must be ${expected}`);
  }
  for (const name of rule.required) if (!(name in attributes)) fail(element, `<${tag}> lacks the attribute "${name}"`);
}

function isForVulkan(attributes: Attributes | undefined): boolean {
  const apis = attributes?.["api"] ?? attributes?.["supported"];
  return apis === undefined || /(^|,)\s*vulkan\s*(,|$)/.test(apis);
}

function tagOf(node: Node): string {
  for (const key in node) if (key !== ":@") return key;
  return "";
}

function countElements(node: Node): number {
  const tag = tagOf(node);
  return tag === "#text" ? 0 : (node[tag] as Node[]).reduce((count, child) => count + countElements(child), 1);
}

/** Keeps apart the words of `<type>int</type><name>x</name>`. */
function append(text: string, more: string): string {
  return text && /^\w/.test(more) && /\w/.test(text.slice(-1)) ? `${text} ${more}` : text + more;
}

function decode(text: string, position: Position): string {
  if (!text.includes("&")) return text;
  return text.replace(
    /&(?:#?\w+;)?/g,
    (entity) => characterOf(entity) ?? fail(position, `"${entity}" is no entity of XML`),
  );
}
