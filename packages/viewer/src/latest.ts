/** Keeps the last `limit` items. The limit may change. */
export class Latest<Item> {
  /** Up to an eighth more than are wanted, so that the oldest go in bulk. */
  private kept: Item[] = [];
  count = 0;

  constructor(private limit: number) {}

  add(item: Item): void {
    this.count++;
    if (this.limit === 0) return;
    this.kept.push(item);
    this.trim();
  }

  setLimit(limit: number): void {
    this.limit = limit;
    this.trim();
  }

  get dropped(): number {
    return this.count - Math.min(this.kept.length, this.limit);
  }

  /** Oldest first. */
  items(): Item[] {
    return this.kept.slice(Math.max(0, this.kept.length - this.limit));
  }

  /** It shares the items. */
  copy(): Latest<Item> {
    return Object.assign(new Latest<Item>(this.limit), { kept: this.items(), count: this.count });
  }

  private trim(): void {
    if (this.kept.length > this.limit * 1.125) this.kept = this.items();
  }
}
