import { spawnSync } from "node:child_process";

/** A frame without an exported name, as glibc prints it. */
const UNNAMED_FRAME = /^(.+)\(\+(0x[\da-f]+)\)\[0x[\da-f]+\]$/;
const SYSTEM_LIBRARY = /^\/(usr|lib)/;

/** Leaves the worker's own frames out of its trace, and names the functions of layers, which export nearly none. */
export function explainTrace(trace: string): string {
  const frames = trace.split("\n").filter((frame) => !frame.includes("vkstrata-test-worker("));
  return frames.map(nameFrame).join("\n");
}

function nameFrame(frame: string): string {
  const [, library, offset = ""] = UNNAMED_FRAME.exec(frame) ?? [];
  if (library === undefined || SYSTEM_LIBRARY.test(library)) return frame;
  const { status, stdout } = spawnSync("addr2line", ["-Cfpe", library, offset], { encoding: "utf8" });
  return status === 0 ? `${library}(+${offset}) ${stdout.replace(/ at .*:\?$/m, "").trim()}` : frame;
}
