/** Keeps the last `limit` items. */
export class Latest<Item> {
  private readonly ring: Item[] = [];
  private count = 0;

  constructor(private readonly limit: number) {}

  add(item: Item): void {
    this.ring[this.count++ % this.limit] = item;
  }

  get dropped(): number {
    return this.count - this.ring.length;
  }

  /** Oldest first. */
  items(): Item[] {
    const oldest = this.dropped > 0 ? this.count % this.limit : 0;
    return this.ring.slice(oldest).concat(this.ring.slice(0, oldest));
  }
}
