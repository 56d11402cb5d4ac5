import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const READ_BYTES = 1024 * 1024;

/** Holds output back in a temporary file. That has no name, so nothing is left of it however the process ends. */
export class Spool {
  /** False once it is closed, or if the temporary folder failed it. */
  isWhole = true;
  private file: number | undefined;

  add(bytes: Uint8Array): void {
    if (!this.isWhole || bytes.length === 0) return;
    try {
      if (this.file === undefined) {
        const path = join(tmpdir(), `vkstrata-${randomUUID()}`);
        this.file = openSync(path, "wx+", 0o600);
        unlinkSync(path);
      }
      writeFileSync(this.file, bytes);
    } catch {
      this.close();
    }
  }

  /** Each piece takes the place of the one before. */
  *pieces(): Generator<Uint8Array, void> {
    if (this.file === undefined) return;
    const buffer = Buffer.allocUnsafeSlow(READ_BYTES);
    for (let at = 0, count; (count = readSync(this.file, buffer, 0, READ_BYTES, at)) > 0; at += count) {
      yield buffer.subarray(0, count);
    }
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
    this.isWhole = false;
  }
}
