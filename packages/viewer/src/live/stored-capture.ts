import { appendFile, truncate } from "node:fs/promises";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  CAPTURE_EXTENSION,
  CaptureParser,
  type CaptureRecord,
  encodeCapture,
  fileError,
  type RecordOf,
} from "@vkstrata/protocol";

/** The file of one remote program. It only ever holds whole, readable records. */
export class StoredCapture {
  readonly file: string;
  private readonly head: Uint8Array;
  private size: number;

  constructor(folder: string, process: RecordOf<"process">) {
    this.head = encodeCapture([process]);
    this.size = this.head.length;
    // The name comes from another machine, and must not lead out of the folder.
    const name = process.program.replace(/^\W|[^\w.+-]/g, "_").slice(0, 64);
    this.file = createFile(join(folder, `${name}-${process.pid}`), this.head);
  }

  /** Returns the records, which it must parse to know that they are whole. */
  async append(records: Uint8Array): Promise<CaptureRecord[]> {
    const parsed: CaptureRecord[] = [];
    const parser = new CaptureParser(this.file);
    for (const bytes of [this.head, records]) parser.push(bytes, parsed);
    if (parser.finish() !== undefined) throw new Error("a batch ends within a record");
    try {
      await appendFile(this.file, records);
    } catch (error) {
      await truncate(this.file, this.size).catch(() => undefined);
      throw fileError(error, "write", this.file);
    }
    this.size += records.length;
    return parsed.slice(1);
  }
}

function createFile(stem: string, content: Uint8Array): string {
  for (let attempt = 1; ; attempt++) {
    const file = `${stem}${attempt > 1 ? `-${attempt}` : ""}${CAPTURE_EXTENSION}`;
    try {
      writeFileSync(file, content, { flag: "wx" });
      return file;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw fileError(error, "write", file);
    }
  }
}
