import type { Socket } from "node:net";
import { BinaryWriter } from "@bufbuild/protobuf/wire";
import { messageCodec } from "../message-codec";
import type { MessageOf } from "../records";
import { WireReader } from "../wire-reader";
import { MAX_REMOTE_MESSAGE_BYTES, TO_HOST, TO_PROGRAM } from "./messages";

export type ToHost = MessageOf<typeof TO_HOST>;
export type ToProgram = MessageOf<typeof TO_PROGRAM>;

const [toHost, toProgram] = [messageCodec(TO_HOST), messageCodec(TO_PROGRAM)];
const MAX_LENGTH_BYTES = 3;

/** The program has gone, which is no fault of the protocol. */
export class ConnectionEnded extends Error {}

/** The host's end of one connection. It reads only as fast as it is asked to, which slows the sender down. */
export class Channel {
  private readonly chunks: AsyncIterator<Buffer, undefined>;
  private rest: Buffer = Buffer.alloc(0);

  constructor(private readonly socket: Socket) {
    this.chunks = socket[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
    // A read that is under way reports the same error.
    socket.on("error", () => undefined);
  }

  async read(size: number): Promise<Buffer> {
    const parts = [this.rest];
    for (let length = this.rest.length; length < size;) {
      const { value } = await this.chunks.next().catch(() => ({ value: undefined }));
      if (value === undefined) throw new ConnectionEnded();
      parts.push(value);
      length += value.length;
    }
    const all = parts.length === 1 ? this.rest : Buffer.concat(parts);
    this.rest = all.subarray(size);
    return all.subarray(0, size);
  }

  async receive(): Promise<ToHost> {
    let head = await this.read(1);
    while ((head.at(-1) ?? 0) > 0x7f && head.length < MAX_LENGTH_BYTES)
      head = Buffer.concat([head, await this.read(1)]);
    const size = head.reduceRight((sum, byte) => sum * 128 + (byte & 0x7f), 0);
    if (size > MAX_REMOTE_MESSAGE_BYTES || (head.at(-1) ?? 0) > 0x7f) {
      throw new RangeError(`a message is past the limit of ${MAX_REMOTE_MESSAGE_BYTES} bytes`);
    }
    const bytes = Buffer.concat([head, await this.read(size)]);
    return toHost.read(new WireReader(bytes), bytes.length) as ToHost;
  }

  send(message: ToProgram): void {
    const writer = new BinaryWriter();
    toProgram.write(writer, message);
    if (this.socket.writable) this.socket.write(writer.finish());
  }

  abort(): void {
    this.socket.destroy();
  }
}
