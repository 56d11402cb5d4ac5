import type { Block, Place, Script } from "../worker/script";
import { withCounts } from "./defaults";
import { describe, writeScalar } from "./scalars";
import { HEADER_SIZE, NEXT_OFFSET, type Field } from "./schema";
import { structBinding } from "./tables";
import { bytesOf, type Members, type RawStruct } from "./values";

const STRINGS: Field = { name: "", kind: "char", size: 1, depth: 2 };

/** Writes a test's values into a script's memory. A `path` names the value in messages. */
export class Encoder {
  /** The `$type` that each chained struct was given. */
  readonly chained = new Map<Block, string>();

  constructor(private readonly script: Script) {}

  /** Writes a member or a parameter. */
  field(place: Place, field: Field, value: unknown, path: string): void {
    if (field.name === "pNext" && Array.isArray(value)) return this.chain(place, value, path);
    this.array(place, field, field.dimensions ?? [], value, path);
  }

  /** Makes what a pointer points to, with room for at least `capacity` elements. */
  pointee(field: Field, value: unknown, path: string, capacity = 0): Block {
    const { script } = this;
    const depth = (field.depth ?? 1) - 1;
    if (ArrayBuffer.isView(value)) return script.copyOf(value, field.writable === true && field.name !== "pNext");
    if (depth === 0 && field.kind === "char" && typeof value === "string")
      return script.copyOf(Buffer.from(`${value}\0`), false);
    if (depth === 0 && field.kind === "void") {
      if (Array.isArray(value)) return this.pointee(STRINGS, value, path);
      return value === undefined ? script.allocate(capacity, "output") : this.typedStruct(value, "input", path);
    }
    const items: unknown[] = Array.isArray(value) ? value : value === undefined ? [] : [value];
    const size = depth > 0 ? 8 : field.size;
    const count = Math.max(items.length, capacity);
    const block = script.allocate(count * size, field.writable ? "output" : "input");
    for (let index = 0; index < count; index++) {
      this.one(
        { block, offset: index * size },
        { ...field, depth },
        items[index],
        Array.isArray(value) ? `${path}[${index}]` : path,
      );
    }
    return block;
  }

  typedStruct(value: unknown, kind: Block["kind"], path: string): Block {
    const type = (value as { $type?: unknown } | null)?.$type;
    if (typeof type !== "string")
      throw new TypeError(`${path} must say what it is, as in { $type: "VkFenceCreateInfo" }.`);
    const block =
      type === "raw" ? this.rawStruct(value as RawStruct, kind) : this.script.allocate(structBinding(type).size, kind);
    if (type !== "raw") this.struct({ block, offset: 0 }, type, value, path);
    this.chained.set(block, type);
    return block;
  }

  private array(place: Place, field: Field, [count, ...inner]: number[], value: unknown, path: string): void {
    if (count === undefined) return this.one(place, field, value, path);
    if (value === undefined) return;
    const stride = inner.reduce((product, size) => product * size, field.depth ? 8 : field.size);
    const bytes =
      typeof value === "string" ? Buffer.from(value) : ArrayBuffer.isView(value) ? bytesOf(value) : undefined;
    if (!bytes && !Array.isArray(value)) throw new TypeError(`${path} takes an array, and got ${describe(value)}.`);
    const length = bytes ? bytes.length / stride : (value as unknown[]).length;
    if (length > count) throw new RangeError(`${path} holds ${count} elements, and got ${length}.`);
    if (bytes) return place.block.bytes.set(bytes, place.offset);
    (value as unknown[]).forEach((item, index) =>
      this.array(
        { block: place.block, offset: place.offset + index * stride },
        field,
        inner,
        item,
        `${path}[${index}]`,
      ),
    );
  }

  private one(place: Place, field: Field, value: unknown, path: string): void {
    if (field.depth) {
      if (value === undefined || value === null || (Array.isArray(value) && value.length === 0)) return;
      if (typeof value === "bigint") return this.script.write64(place, value);
      return this.script.link(place, this.pointee(field, value, path));
    }
    if (field.kind === "struct") return this.struct(place, field.type ?? "", value ?? {}, path);
    if (value !== undefined) writeScalar(this.script, place, field, value, path);
  }

  private struct({ block, offset }: Place, type: string, value: unknown, path: string): void {
    if (typeof value !== "object" || Array.isArray(value))
      throw new TypeError(`${path} takes a ${type}, and got ${describe(value)}.`);
    const { members, sType, union } = structBinding(type);
    const values = withCounts(members, value as Members, `${path} (${type})`);
    values.sType ??= sType;
    for (const member of members) {
      const given = values[member.name];
      // A nested struct that was left out still needs its sType.
      if (given === undefined && (union || member.kind !== "struct")) continue;
      this.field({ block, offset: offset + member.offset }, member, given, `${path}.${member.name}`);
    }
  }

  private chain(head: Place, items: readonly unknown[], path: string): void {
    const blocks = new Map<unknown, Block>();
    const kind = head.block.kind === "output" ? "output" : "input";
    let pointer = head;
    for (const [index, item] of items.entries()) {
      const isLast = index === items.length - 1;
      const ends = typeof item === "bigint" || blocks.has(item) || (item as Members | null)?.pNext !== undefined;
      if (ends && !isLast) throw new TypeError(`${path}[${index}] decides what follows it, so it must come last.`);
      if (typeof item === "bigint") return this.script.write64(pointer, item);
      const block = blocks.get(item) ?? this.typedStruct(item, kind, `${path}[${index}]`);
      blocks.set(item, block);
      this.script.link(pointer, block);
      pointer = { block, offset: NEXT_OFFSET };
    }
  }

  private rawStruct({ sType, bytes }: RawStruct, kind: Block["kind"]): Block {
    const block = this.script.allocate(HEADER_SIZE + (bytes?.byteLength ?? 0), kind);
    block.bytes.writeInt32LE(sType | 0);
    if (bytes) block.bytes.set(bytesOf(bytes), HEADER_SIZE);
    return block;
  }
}
