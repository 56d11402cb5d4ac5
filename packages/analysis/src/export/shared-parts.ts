const MAX_PARTS = 4096;

/** What was made of the frozen parts that the reader shares between records, such as passes. */
export class SharedParts<Made> {
  private known = new Map<object, Made>();

  get(part: object): Made | undefined {
    return this.known.get(part);
  }

  keep(part: object, make: () => Made): void {
    if (!Object.isFrozen(part)) return;
    if (this.known.size === MAX_PARTS) this.known = new Map();
    this.known.set(part, make());
  }
}
