import { statSync } from "node:fs";
import { join } from "node:path";
import { fileDigest } from "./digests";
import { readRecord, writeRecord, type InputsRecord } from "./records";

/**
 * Ninja rebuilds only for inputs that are newer than its outputs, but a file that comes back from nx's cache, or from
 * a backup, keeps its old time. This remembers the inputs' content from one Ninja run to the next, to catch that.
 */
export class InputWatch {
  private readonly files: InputsRecord["files"] = {};

  constructor(
    private readonly workDirectory: string,
    inputs: string[],
  ) {
    // Those that only the compiler knew of are in the last record.
    this.add([...inputs, ...Object.keys(readRecord(workDirectory, "cmake/strata-inputs.json")?.files ?? {})]);
  }

  /** A file that is watched already stays as it was first seen. */
  add(inputs: string[]): void {
    for (const path of inputs) {
      const time = statSync(path, { throwIfNoEntry: false })?.mtimeMs;
      if (time !== undefined) this.files[path] ??= { time, digest: fileDigest(path) };
    }
  }

  /** Whether the CMake tree may hold objects that Ninja would wrongly keep. */
  hasHiddenChange(): boolean {
    const last = readRecord(this.workDirectory, "cmake/strata-inputs.json");
    if (!last) return true;
    const log = statSync(join(this.workDirectory, "cmake/.ninja_log"), { throwIfNoEntry: false });
    return Object.entries(this.files).some(([path, now]) => {
      const before = last.files[path];
      if (!before) return false;
      if (before.digest !== now.digest) return now.time <= (log?.mtimeMs ?? Infinity);
      // What an unfinished run left undone is marked by nothing but this time.
      return !last.finished && now.time < before.time;
    });
  }

  record(finished: boolean): void {
    writeRecord(this.workDirectory, "cmake/strata-inputs.json", { files: this.files, finished });
  }
}
