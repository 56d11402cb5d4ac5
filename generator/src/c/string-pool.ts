/**
 * Names laid end to end in one C array, each with its terminator. A table that holds offsets into it, instead of
 * pointers, needs no relocation when the library is loaded.
 */
export class StringPool {
  private readonly offsets = new Map<string, number>();
  private size = 0;

  /** Returns the offset of a C identifier, which is stored once. */
  add(name: string): number {
    const known = this.offsets.get(name);
    if (known !== undefined) return known;
    const offset = this.size;
    this.offsets.set(name, offset);
    this.size += name.length + 1;
    return offset;
  }

  get strings(): string[] {
    return [...this.offsets.keys()];
  }
}
