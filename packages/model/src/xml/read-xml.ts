import { XMLParser } from "fast-xml-parser";
import { check } from "./attributes";
import { characterOf } from "./entities";
import type { Element, Rule } from "./grammar";
import { prepare, type PlainDeclaration, type PlainItem, type Prepared } from "./prepare";
import { fail, warn, type Position, type Source } from "./source";

/** What the parser gives: `{ "#text": text }` or `{ tag: children, ":@": attributes }`. */
type Node = Record<string, unknown>;
type Attributes = Record<string, string>;

const NO_ATTRIBUTES: Attributes = Object.freeze({});
const NO_CHILDREN = Object.freeze({});
const NO_ELEMENTS = Object.freeze([]);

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
  /** The parsed start tags of the plain declarations, by number. */
  private readonly startTags: Node[];
  private readonly checked = new Set<Node>();
  /** The <type> of plain declarations. One serves all that name the same, as no message points to it. */
  private readonly types = new Map<string, Element<Rule>[]>();

  constructor(
    private readonly source: Source,
    private readonly prepared: Prepared,
  ) {
    this.startTags = parse(source, [...prepared.startTags.keys()].map((tag) => `${tag.slice(0, -1)}/>`).join(""));
  }

  readElement(node: Node, tag: string, rule: Rule): Element<Rule> {
    const element = this.createElement(this.prepared.offsets[this.ordinal++] ?? 0, rule.noChildren, "", node);
    checkAttributes(element, tag, rule);
    for (const child of node[tag] as Node[]) this.readChild(element, tag, rule, child);
    const takenOut = this.prepared.plain.get(element.offset);
    if (takenOut) {
      const hasOthers = element.children !== rule.noChildren;
      for (const plain of takenOut) {
        if ("tag" in plain) this.readItem(element, tag, rule, plain);
        else this.readDeclaration(element, tag, rule, plain);
      }
      if (hasOthers) restoreOrder(element);
    }
    return element;
  }

  private readChild(parent: Element<Rule>, parentTag: string, parentRule: Rule, node: Node): void {
    const tag = tagOf(node);
    if (tag === "#text") {
      if (parentRule.hasText) parent.text = append(parent.text, decode(node[tag] as string, parent));
      return;
    }
    const rule = this.ruleFor(node, tag, parentTag, parentRule, this.prepared.offsets[this.ordinal] ?? 0);
    if (!rule) {
      this.ordinal += countElements(node);
      return;
    }
    const child = this.readElement(node, tag, rule);
    adopt(parent, parentRule, tag, child);
    if (parentRule.hasText && tag !== "comment") parent.text = append(parent.text, child.text);
  }

  private readDeclaration(parent: Element<Rule>, parentTag: string, parentRule: Rule, plain: PlainDeclaration): void {
    const { offset, comment } = plain;
    const node = this.startTags[plain.startTag] ?? {};
    const tag = tagOf(node);
    const rule = this.ruleFor(node, tag, parentTag, parentRule, offset);
    if (!rule) return;
    let type = this.types.get(plain.type);
    if (!type) this.types.set(plain.type, (type = [this.createElement(offset, NO_CHILDREN, plain.type)]));
    const children = {
      type,
      name: [this.createElement(offset, NO_CHILDREN, plain.name)],
      enum: NO_ELEMENTS,
      comment: comment === undefined ? NO_ELEMENTS : [this.createElement(offset, NO_CHILDREN, comment)],
    };
    const element = this.createElement(offset, children, plain.c, node);
    if (!this.checked.has(node)) checkAttributes(element, tag, rule);
    this.checked.add(node);
    adopt(parent, parentRule, tag, element);
  }

  private readItem(parent: Element<Rule>, parentTag: string, parentRule: Rule, plain: PlainItem): void {
    const { offset, tag, attributes } = plain;
    const node = { ":@": attributes };
    const rule = this.ruleFor(node, tag, parentTag, parentRule, offset);
    if (!rule) return;
    const element = this.createElement(offset, rule.noChildren, "", node);
    checkAttributes(element, tag, rule);
    adopt(parent, parentRule, tag, element);
  }

  /** Undefined for an element that is to be passed over. */
  private ruleFor(node: Node, tag: string, parentTag: string, parentRule: Rule, offset: number): Rule | undefined {
    if (Object.hasOwn(parentRule.children, tag)) {
      return isForVulkan(node[":@"] as Attributes | undefined) ? parentRule.children[tag] : undefined;
    }
    if (tag !== "comment") this.source.warn(offset, `unknown element <${tag}> in <${parentTag}> is ignored`);
    return undefined;
  }

  private createElement(offset: number, children: Element<Rule>["children"], text: string, node?: Node): Element<Rule> {
    const attributes = (node?.[":@"] as Attributes | undefined) ?? NO_ATTRIBUTES;
    return { source: this.source, offset, attributes, children, text };
  }
}

function restoreOrder({ children }: Element<Rule>): void {
  for (const siblings of Object.values(children as Record<string, Element<Rule>[]>)) {
    if (siblings.length > 1) siblings.sort((a, b) => a.offset - b.offset);
  }
}

function adopt(parent: Element<Rule>, rule: Rule, tag: string, child: Element<Rule>): void {
  if (parent.children === rule.noChildren) parent.children = { ...rule.noChildren };
  const children = parent.children as Record<string, Element<Rule>[]>;
  if (children[tag]?.length) children[tag].push(child);
  else children[tag] = [child];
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
