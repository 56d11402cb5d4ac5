import { spawn } from "node:child_process";
import { closeSync, openSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { closeAfterFile } from "../cleanup";
import { makeScratchFolder } from "../scratch";
import { waitFor } from "../wait";
import { installed } from "./installed";

let display: string | undefined;

/** The name of an X display that lasts for the test file. Xvfb picks a free number, which is safe in parallel. */
export function virtualDisplay(): string {
  if (display) return display;
  const program = installed("display");
  const folder = makeScratchFolder("display");
  const path = join(folder, "number");
  const file = openSync(path, "w");
  const args = ["-displayfd", "3", "-screen", "0", "1280x1024x24", "-nolisten", "tcp", "-noreset"];
  const server = spawn(program, args, { stdio: ["ignore", "ignore", "ignore", file] });
  server.unref();
  closeSync(file);
  closeAfterFile(() => server.kill());
  try {
    return (display = `:${waitFor("Xvfb to start", () => /^(\d+)\n/.exec(readFileSync(path, "utf8"))?.[1])}`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
