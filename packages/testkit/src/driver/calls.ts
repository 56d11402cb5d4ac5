import { readFileSync } from "node:fs";
import { parseWire } from "./wire";

/** Handles and 64-bit integers are bigints, enums and flags are numbers, and untyped data is bytes. */
export type RecordedValue =
  null | boolean | number | bigint | string | Uint8Array | RecordedValue[] | { [member: string]: RecordedValue };

export interface RecordedCall {
  /** The name that the caller used, which may be an alias. */
  command: string;
  /** Inputs as they were on entry, and outputs as they were on return. */
  params: Record<string, RecordedValue>;
  /** Absent for a command that returns nothing, and while the call has not returned. */
  result?: number | bigint;
  /** Small numbers, in the order in which threads first called the driver. */
  thread: number;
}

/** Reads the file that `TestDriverConfig.callLog` named. Calls are in the order in which they returned. */
export function readCallLog(path: string): RecordedCall[] {
  // What follows the last line break is empty, or a line that a killed program did not finish.
  const lines = readFileSync(path, "utf8").split("\n").slice(0, -1);
  return lines.map((line) => parseWire(line) as RecordedCall);
}
