import { writeFileSync } from "node:fs";
import { encodeCapture, type RecordInput, type RecordOf } from "@vkstrata/protocol";
import { PROCESS, useTemporaryFolder } from "../../protocol/test/support";

/** Gives each test of the file an empty folder, and a function that writes a capture there. */
export function useCaptures() {
  const path = useTemporaryFolder();
  let count = 0;
  const capture = (records: RecordInput[]) => {
    const file = path(`app-${count++}.vkstrata`);
    writeFileSync(file, encodeCapture([PROCESS, ...records]));
    return file;
  };
  return { path, capture };
}

export function workload(frame: number, fields: Partial<RecordOf<"workload">> = {}): RecordInput {
  return { kind: "workload", layer: "timeline", frame, type: "renderpass", draws: 1, ...fields };
}

export function frame(frame: number, milliseconds = 2): RecordInput {
  return { kind: "frame", frame, startNs: frame * 1e9, endNs: frame * 1e9 + milliseconds * 1e6 };
}

export function finding(id: string, fields: Partial<RecordOf<"finding">> = {}): RecordInput {
  return { kind: "finding", layer: "validation", id, severity: "error", count: 1, ...fields };
}

export function repeat(count: number, make: (index: number) => RecordInput | RecordInput[]): RecordInput[] {
  return Array.from({ length: count }, (_, index) => make(index)).flat();
}

/** A name without digits, different for each index. */
export function word(index: number): string {
  return `${index}`.replace(/\d/g, (digit) => "ghijklmnop"[Number(digit)]!);
}
