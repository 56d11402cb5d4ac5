import type { Block } from "../worker/script";
import { elementSize } from "./defaults";
import { readScalar } from "./scalars";
import { HEADER_SIZE, NEXT_OFFSET, type Field } from "./schema";
import { structBinding } from "./tables";

/** Reads what a call wrote. It follows only pointers to the script's own memory; any other comes back as an address. */
export class Decoder {
  constructor(
    private readonly blocks: readonly Block[],
    private readonly chained: ReadonlyMap<Block, string>,
    private readonly onHandle: (type: string, handle: bigint) => void,
  ) {}

  /** `count` is how many elements are filled, if that is fewer than fit. */
  pointee(block: Block, field: Field, count = Infinity): unknown {
    const size = elementSize(field);
    const filled = Math.min(count, Math.floor(block.bytes.length / size));
    const isAddress = (field.depth ?? 1) > 1;
    if (!isAddress && field.kind === "void") return block.bytes.subarray(0, filled);
    if (!isAddress && field.kind === "char") return readString(block.bytes);
    const item = (index: number): unknown =>
      isAddress ? block.bytes.readBigUInt64LE(index * size) : this.one(block.bytes, index * size, field);
    return field.length ? Array.from({ length: filled }, (_, index) => item(index)) : item(0);
  }

  private one(bytes: Buffer, offset: number, field: Field): unknown {
    if (field.kind === "struct") return this.struct(bytes, offset, field.type ?? "");
    const value = readScalar(bytes, offset, field);
    if (field.kind === "handle" && value !== 0n) this.onHandle(field.type ?? "", value as bigint);
    return value;
  }

  private struct(bytes: Buffer, start: number, type: string, withChain = true): Record<string, unknown> {
    const values: Record<string, unknown> = {};
    for (const member of structBinding(type).members) {
      const offset = start + member.offset;
      const count = member.length !== undefined && member.length in values ? Number(values[member.length]) : Infinity;
      if (member.name === "pNext") {
        values.pNext = withChain ? this.chain(bytes.readBigUInt64LE(offset)) : [];
      } else if (member.depth) {
        const address = bytes.readBigUInt64LE(offset);
        const block = this.blockAt(address);
        values[member.name] = block ? this.pointee(block, member, count) : address;
      } else {
        values[member.name] = this.array(bytes, offset, member, member.dimensions ?? []);
      }
    }
    return values;
  }

  private array(bytes: Buffer, offset: number, field: Field, [size, ...inner]: number[]): unknown {
    if (size === undefined) return this.one(bytes, offset, field);
    if (field.kind === "char") return readString(bytes.subarray(offset, offset + size));
    const stride = inner.reduce((product, each) => product * each, field.size);
    return Array.from({ length: size }, (_, index) => this.array(bytes, offset + index * stride, field, inner));
  }

  /** As it is linked now, so that a test sees a chain that a layer left broken. */
  private chain(head: bigint): unknown[] {
    const blocks = new Set<Block>();
    for (let block = this.blockAt(head); block && this.chained.has(block) && !blocks.has(block);) {
      blocks.add(block);
      block = this.blockAt(block.bytes.readBigUInt64LE(NEXT_OFFSET));
    }
    return [...blocks].map((block) => {
      const $type = this.chained.get(block) ?? "";
      if ($type === "raw") return { $type, sType: block.bytes.readInt32LE(), bytes: block.bytes.subarray(HEADER_SIZE) };
      return { $type, ...this.struct(block.bytes, 0, $type, false) };
    });
  }

  private blockAt(address: bigint): Block | undefined {
    return address === 0n ? undefined : this.blocks.find((block) => block.address === address);
  }
}

function readString(bytes: Buffer): string {
  const end = bytes.indexOf(0);
  return bytes.toString("utf8", 0, end < 0 ? bytes.length : end);
}
