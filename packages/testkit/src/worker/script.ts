import type { Reader, Writer } from "./wire";

const INTEGER_ARGUMENTS = 16;
const FLOAT_ARGUMENTS = 8;
const KINDS = { input: 0, output: 1, scratch: 2 };

/** The top bits of a stand-in for a handle that a recorded call has yet to return. */
const PENDING_MARK = 0xfeed_5c21n;
let pendingCount = 0n;

/** One allocation in the worker. */
export interface Block {
  readonly index: number;
  /** Outputs come back after the script has run. Only inputs can be made read-only. */
  kind: keyof typeof KINDS;
  bytes: Buffer;
  /** Known after the script has run. */
  address: bigint;
}

export interface Place {
  block: Block;
  offset: number;
}

/** A native call: the place of each argument in turn, and afterwards what it returned. */
export class Call {
  result = 0n;
  readonly copies: [to: Place, from: Place][] = [];
  private integers = 0;
  private floats = 0;

  constructor(
    readonly name: string,
    readonly address: bigint,
    readonly block: Block,
    readonly stopsOnError: boolean,
  ) {}

  nextInteger(): Place {
    if (this.integers === INTEGER_ARGUMENTS)
      throw new RangeError(`A call takes at most ${INTEGER_ARGUMENTS} integers.`);
    return { block: this.block, offset: 8 * this.integers++ };
  }

  nextFloat(): Place {
    return { block: this.block, offset: 8 * (INTEGER_ARGUMENTS + this.floats++) };
  }
}

/** Native calls with the memory that they point to, for tools/test-worker/src/script.h to run. */
export class Script {
  readonly calls: Call[] = [];
  readonly blocks: Block[] = [];
  readOnly = false;
  /** The blocks stay until the process ends. */
  kept = false;
  times = 1;
  /** How often the calls were all made. */
  rounds = 0;
  private readonly links: [pointer: Place, target: Block][] = [];
  private readonly pending = new Map<bigint, Place>();
  private readonly afterwards: (() => void)[] = [];

  get description(): string {
    return [...new Set(this.calls.map(({ name }) => name))].join(", ") || "a copy of memory";
  }

  allocate(size: number, kind: Block["kind"]): Block {
    const block = { index: this.blocks.length, kind, bytes: Buffer.allocUnsafe(size).fill(0), address: 0n };
    this.blocks.push(block);
    return block;
  }

  /** A writable view gets back what the callee wrote. */
  copyOf(view: ArrayBufferView, writable: boolean): Block {
    const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
    const block = this.allocate(bytes.length, writable ? "output" : "input");
    block.bytes.set(bytes);
    if (writable) this.afterRun(() => bytes.set(block.bytes));
    return block;
  }

  link(pointer: Place, target: Block): void {
    this.links.push([pointer, target]);
  }

  call(name: string, address: bigint, stopsOnError = false): Call {
    const call = new Call(
      name,
      address,
      this.allocate(8 * (INTEGER_ARGUMENTS + FLOAT_ARGUMENTS), "scratch"),
      stopsOnError,
    );
    this.calls.push(call);
    return call;
  }

  /** A value that later calls of this script can take for the handle that will be at `place`. */
  standIn(place: Place): bigint {
    const value = (PENDING_MARK << 32n) | pendingCount++;
    this.pending.set(value, place);
    return value;
  }

  write64(place: Place, value: bigint): void {
    if (value >> 32n !== PENDING_MARK) {
      place.block.bytes.writeBigUInt64LE(BigInt.asUintN(64, value), place.offset);
      return;
    }
    const source = this.pending.get(value);
    if (!source) throw new Error("A handle from a recorded call is good only within the same recording.");
    if (place.block.kind === "input") place.block.kind = "scratch";
    this.calls.at(-1)?.copies.push([place, source]);
  }

  afterRun(action: () => void): void {
    this.afterwards.push(action);
  }

  write(request: Writer): void {
    const place = ({ block, offset }: Place): Writer => request.word(block.index).word(offset);
    request
      .word(this.readOnly)
      .word(this.kept)
      .word(this.times === Infinity ? -1n : this.times);
    request.word(this.blocks.length);
    for (const { kind, bytes } of this.blocks) request.word(KINDS[kind]).bytes(bytes);
    request.word(this.links.length);
    for (const [pointer, target] of this.links) place(pointer).word(target.index).word(0);
    request.word(this.calls.length);
    for (const { address, block, stopsOnError, copies } of this.calls) {
      request.word(address).word(block.index).word(0).word(stopsOnError).word(copies.length);
      copies.flat().forEach(place);
    }
  }

  readReport(report: Reader): void {
    this.rounds = report.number();
    for (const call of this.calls) call.result = report.word();
    for (const block of this.blocks) {
      block.address = report.word();
      if (block.kind === "output") block.bytes = report.bytes();
    }
    for (const action of this.afterwards) action();
  }
}
