/** The wire format of tools/test-worker/src/channel.h: 64-bit words, and byte strings that follow their length. */
import { closeSync, readSync, writeSync } from "node:fs";

const WORD = 8;

export class Writer {
  private buffer = Buffer.allocUnsafe(1024);
  /** The first word is kept for the length. */
  private end = WORD;

  word(value: number | bigint | boolean): this {
    this.reserve(WORD);
    if (typeof value === "bigint") {
      this.buffer.writeBigUInt64LE(BigInt.asUintN(64, value), this.end);
    } else {
      this.buffer.writeUInt32LE(+value >>> 0, this.end);
      this.buffer.writeUInt32LE((+value / 2 ** 32) >>> 0, this.end + 4);
    }
    this.end += WORD;
    return this;
  }

  bytes(value: Uint8Array | string): this {
    const bytes = typeof value === "string" ? Buffer.from(value) : value;
    this.word(bytes.length).reserve(bytes.length);
    this.buffer.set(bytes, this.end);
    this.end += bytes.length;
    return this;
  }

  frame(): Buffer {
    this.buffer.writeBigUInt64LE(BigInt(this.end - WORD));
    return this.buffer.subarray(0, this.end);
  }

  private reserve(size: number): void {
    if (this.end + size > this.buffer.length) this.buffer = Buffer.concat([this.buffer], (this.end + size) * 2);
  }
}

export class Reader {
  private offset = 0;

  constructor(private readonly buffer: Buffer) {}

  word(): bigint {
    this.offset += WORD;
    return this.buffer.readBigUInt64LE(this.offset - WORD);
  }

  number(): number {
    return Number(this.word());
  }

  bytes(): Buffer {
    const size = this.number();
    this.offset += size;
    return this.buffer.subarray(this.offset - size, this.offset);
  }
}

/** Two blocking FIFOs to another process. */
export class Channel {
  private readonly first = Buffer.allocUnsafe(4096);

  constructor(
    private readonly output: number,
    private readonly input: number,
  ) {}

  /** Returns undefined if the other process has ended. */
  ask(request: Writer): Reader | undefined {
    const frame = request.frame();
    try {
      for (let sent = 0; sent < frame.length;) sent += writeSync(this.output, frame, sent);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EPIPE") return undefined;
      throw error;
    }
    return this.receive();
  }

  receive(): Reader | undefined {
    // Only one reply is ever on its way, so reading ahead is safe, and most replies take one system call.
    const received = this.fill(this.first, 0, WORD);
    if (received < WORD) return undefined;
    const reply = Buffer.allocUnsafe(Number(this.first.readBigUInt64LE()));
    const copied = this.first.copy(reply, 0, WORD, received);
    return this.fill(reply, copied, reply.length) === reply.length ? new Reader(reply) : undefined;
  }

  close(): void {
    closeSync(this.output);
    closeSync(this.input);
  }

  private fill(buffer: Buffer, start: number, wanted: number): number {
    let filled = start;
    while (filled < wanted) {
      try {
        const count = readSync(this.input, buffer, filled, buffer.length - filled, null);
        if (count === 0) break;
        filled += count;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "EINTR") throw error;
      }
    }
    return filled;
  }
}
