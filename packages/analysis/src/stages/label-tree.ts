import { clip, OTHERS } from "./bounds";
import { addTotals, emptyTotals, type Totals } from "./totals";

const MAX_NODES = 10_000;
const MAX_DEPTH = 32;
/** Up to this many, labels that differ only in numbers name things ("Cascade 2"); beyond it they count ("Frame 812"). */
const MAX_NUMBERED_SIBLINGS = 8;

class LabelNode {
  readonly totals = emptyTotals();
  readonly children = new Map<string, LabelNode>();
  /** The children's labels by their pattern, which has # for each number. */
  readonly numbered = new Map<string, string[] | "folded">();
  /** Spares the search for a pattern while one label, such as a frame's, repeats. */
  lastFolded: { label: string; node: LabelNode } | undefined;
}

/** Totals by label path, in bounded memory. */
export class LabelTree {
  private readonly root = new LabelNode();
  private readonly others = new LabelNode();
  private nodeCount = 0;

  /** The totals of exactly this path, without those of longer ones. */
  at(labels: readonly string[]): Totals {
    let node = this.root;
    for (let depth = 0; depth < labels.length && depth < MAX_DEPTH && node !== this.others; depth++) {
      node = this.child(node, clip(labels[depth] ?? ""));
    }
    return node.totals;
  }

  /** The paths that have workloads, each before those that it encloses. */
  rows(): (Totals & { labels: string[] })[] {
    const rows: (Totals & { labels: string[] })[] = [];
    const visit = (node: LabelNode, labels: string[]): void => {
      if (node.totals.workloads > 0) rows.push({ labels, ...node.totals });
      for (const [label, child] of node.children) visit(child, [...labels, label]);
    };
    visit(this.root, []);
    visit(this.others, [OTHERS]);
    return rows;
  }

  private child(parent: LabelNode, label: string): LabelNode {
    if (label === parent.lastFolded?.label) return parent.lastFolded.node;
    const known = parent.children.get(label);
    if (known) return known;

    const pattern = label.replace(/0x[\da-f]+|\d+/gi, "#");
    const siblings = (pattern !== label && parent.numbered.get(pattern)) || [];
    if (siblings === "folded") return (parent.lastFolded = { label, node: this.child(parent, pattern) }).node;
    if (this.nodeCount >= MAX_NODES) return this.others;
    if (pattern !== label) {
      if (siblings.length === MAX_NUMBERED_SIBLINGS) return this.fold(parent, pattern, siblings);
      parent.numbered.set(pattern, [...siblings, label]);
    }
    const child = new LabelNode();
    parent.children.set(label, child);
    this.nodeCount++;
    return child;
  }

  private fold(parent: LabelNode, pattern: string, labels: string[]): LabelNode {
    const folded = this.child(parent, pattern);
    parent.numbered.set(pattern, "folded");
    for (const label of labels) {
      const sibling = parent.children.get(label);
      parent.children.delete(label);
      if (sibling) this.merge(sibling, folded);
    }
    return folded;
  }

  private merge(from: LabelNode, into: LabelNode): void {
    this.nodeCount--;
    addTotals(into.totals, from.totals);
    for (const [label, child] of from.children) {
      this.merge(child, into === this.others ? into : this.child(into, label));
    }
  }
}
