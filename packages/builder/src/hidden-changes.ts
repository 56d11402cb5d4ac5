import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { digest } from "./digests";
import { readRecord, writeRecord, type InputsRecord } from "./records";

/**
 * Ninja rebuilds only for inputs that are newer than its outputs, but a file that comes back from nx's cache, or from
 * a backup, keeps its old time. This remembers the inputs' content from one Ninja run to the next, to catch that.
 */
export class InputWatch {
  private readonly files: InputsRecord["files"];

  constructor(
    private readonly workDirectory: string,
    inputs: string[],
  ) {
    this.files = Object.fromEntries(
      inputs.map((path) => [path, { time: statSync(path).mtimeMs, digest: digest([readFileSync(path)]) }]),
    );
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
