import { clip, OTHERS } from "./bounds";

const MAX_NODES = 10_000;
const MAX_DEPTH = 32;
/** Up to this many, labels that differ only in numbers name things ("Cascade 2"); beyond it they count ("Frame 812"). */
const MAX_NUMBERED_SIBLINGS = 8;

/** The label with # for each number. */
export function labelPattern(label: string): string {
  return label.replace(/0x[\da-f]+|\d+/gi, "#");
}

class LabelNode<Value> {
  readonly children = new Map<string, LabelNode<Value>>();
  /** The children's labels by their pattern, which has # for each number. */
  readonly numbered = new Map<string, string[] | "folded">();
  /** Spares the search for a pattern while one label, such as a frame's, repeats. */
  lastFolded: { label: string; node: LabelNode<Value> } | undefined;

  constructor(readonly value: Value) {}
}

/** A value for each label path, in bounded memory. */
export class LabelTree<Value> {
  private readonly root: LabelNode<Value>;
  private readonly others: LabelNode<Value>;
  private nodeCount = 0;

  constructor(
    private readonly create: () => Value,
    private readonly mergeValues: (into: Value, from: Value) => void,
  ) {
    this.root = new LabelNode(create());
    this.others = new LabelNode(create());
  }

  /** The value of exactly this path. */
  at(labels: readonly string[]): Value {
    let node = this.root;
    for (let depth = 0; depth < labels.length && depth < MAX_DEPTH && node !== this.others; depth++) {
      node = this.child(node, clip(labels[depth] ?? ""));
    }
    return node.value;
  }

  /** All paths, each before those that it encloses. */
  rows(): { labels: string[]; value: Value }[] {
    const rows: { labels: string[]; value: Value }[] = [];
    const visit = (node: LabelNode<Value>, labels: string[]): void => {
      rows.push({ labels, value: node.value });
      for (const [label, child] of node.children) visit(child, [...labels, label]);
    };
    visit(this.root, []);
    visit(this.others, [OTHERS]);
    return rows;
  }

  private child(parent: LabelNode<Value>, label: string): LabelNode<Value> {
    if (label === parent.lastFolded?.label) return parent.lastFolded.node;
    const known = parent.children.get(label);
    if (known) return known;

    const pattern = labelPattern(label);
    const siblings = (pattern !== label && parent.numbered.get(pattern)) || [];
    if (siblings === "folded") return (parent.lastFolded = { label, node: this.child(parent, pattern) }).node;
    if (this.nodeCount >= MAX_NODES) return this.others;
    if (pattern !== label) {
      if (siblings.length === MAX_NUMBERED_SIBLINGS) return this.fold(parent, pattern, siblings);
      parent.numbered.set(pattern, [...siblings, label]);
    }
    const child = new LabelNode(this.create());
    parent.children.set(label, child);
    this.nodeCount++;
    return child;
  }

  private fold(parent: LabelNode<Value>, pattern: string, labels: string[]): LabelNode<Value> {
    const folded = this.child(parent, pattern);
    parent.numbered.set(pattern, "folded");
    for (const label of labels) {
      const sibling = parent.children.get(label);
      parent.children.delete(label);
      if (sibling) this.merge(sibling, folded);
    }
    return folded;
  }

  private merge(from: LabelNode<Value>, into: LabelNode<Value>): void {
    this.nodeCount--;
    this.mergeValues(into.value, from.value);
    for (const [label, child] of from.children) {
      this.merge(child, into === this.others ? into : this.child(into, label));
    }
  }
}
