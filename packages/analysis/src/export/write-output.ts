import { type FileHandle, open, stat } from "node:fs/promises";
import type { Writable } from "node:stream";
import { CAPTURE_EXTENSION, CAPTURE_MAGIC, fileError } from "@vkstrata/protocol";
import { UserError } from "@vkstrata/registry";

/** Bytes last only until the next piece is asked for. */
export type Piece = string | Uint8Array;
export type Pieces = AsyncIterable<Piece> | Iterable<Piece>;

/** Writes to a file, which must not be a capture. It is left as it was if no piece arrives before a failure. */
export async function writeToFile(pieces: Pieces, path: string, inputs: readonly string[]): Promise<void> {
  let file: FileHandle | undefined;
  try {
    if (await isCapture(path, inputs)) {
      throw new UserError(`${path} is a capture, or is named like one, and is never overwritten. Choose another name.`);
    }
    for await (const piece of pieces) await (file ??= await open(path, "w")).writeFile(piece);
    file ??= await open(path, "w");
  } catch (error) {
    throw fileError(error, "write", path);
  } finally {
    await file?.close();
  }
}

/** Writes no faster than the stream's reader reads, and stops quietly when the reader has had enough. */
export async function writeToStream(pieces: Pieces, stream: Writable, name: string): Promise<void> {
  // A failed write is told to its callback, and then as an event, which would end the process if nothing listened.
  const ignore = (): void => undefined;
  stream.once("error", ignore);
  for await (const piece of pieces) {
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) => stream.write(piece, done));
    if (error?.code === "EPIPE") return;
    if (error) throw fileError(error, "write", name);
  }
  stream.off("error", ignore);
}

async function isCapture(path: string, inputs: readonly string[]): Promise<boolean> {
  if (path.toLowerCase().endsWith(CAPTURE_EXTENSION)) return true;
  const target = await stat(path, { bigint: true }).catch(() => undefined);
  if (!target?.isFile()) return false;
  for (const input of inputs) {
    const { dev, ino } = await stat(input, { bigint: true });
    if (dev === target.dev && ino === target.ino) return true;
  }
  const file = await open(path);
  try {
    const { buffer } = await file.read({ buffer: Buffer.alloc(CAPTURE_MAGIC.length) });
    return buffer.toString("latin1") === CAPTURE_MAGIC;
  } finally {
    await file.close();
  }
}
