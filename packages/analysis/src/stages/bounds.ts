/** What keeps a stage's memory flat, whatever a capture holds. */

const MAX_NAME_LENGTH = 200;
export const MAX_KEPT_LABELS = 16;

/** Stands for all the names that came after a table was full. */
export const OTHERS = "(others)";

/** Shortens text that is kept until the capture ends. */
export function clip(text: string, maxLength = MAX_NAME_LENGTH): string {
  // A plain slice would keep the whole text alive.
  return text.length <= maxLength ? text : Buffer.from(`${text.slice(0, maxLength - 1)}…`).toString();
}

export function clipLabels(labels: readonly string[]): string[] {
  return labels.slice(0, MAX_KEPT_LABELS).map((label) => clip(label));
}

/** Values by name, made on first use. Once there are `limit` of them, all new names share the name `OTHERS`. */
export class BoundedTable<Value> {
  readonly entries = new Map<string, Value>();
  /** Most records repeat the name before. */
  private last: { name: string; value: Value } | undefined;

  constructor(
    private readonly limit: number,
    private readonly create: (name: string, index: number) => Value,
  ) {}

  at(name: string): Value {
    if (name === this.last?.name) return this.last.value;
    let key = clip(name);
    if (this.entries.size >= this.limit && !this.entries.has(key)) key = OTHERS;
    let value = this.entries.get(key);
    if (value === undefined) this.entries.set(key, (value = this.create(key, this.entries.size)));
    this.last = { name, value };
    return value;
  }

  values(): Value[] {
    return [...this.entries.values()];
  }
}

const MAX_LAYERS = 16;

/** Several layers may each record the same work, so the figures of different layers are never added up. */
export function perLayer<Value>(create: (layer: string) => Value): BoundedTable<Value> {
  return new BoundedTable(MAX_LAYERS, create);
}
