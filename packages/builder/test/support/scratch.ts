import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

export const CHECKOUT = resolve(__dirname, "../../../..");
export const CLI = "packages/cli/bin/vkstrata.js";

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A folder that lasts as long as the test file. */
export function scratchFolder(files: Record<string, string> = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "vkstrata-test-")));
  folders.push(folder);
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder: string, files: Record<string, string>) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  }
}

export interface StartOptions {
  cwd?: string;
  /** Variables to add, or with `undefined` to remove. */
  env?: NodeJS.ProcessEnv;
}

/** Starts a program. Awaiting the result waits for its end. */
export function start([program, ...args]: string[], { cwd, env }: StartOptions = {}) {
  const child = spawn(program, args, {
    cwd,
    env: { ...process.env, FORCE_COLOR: undefined, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  const ended = new Promise<typeof output & { code: number | null; signal: string | null }>((done, fail) => {
    child.on("error", fail).on("close", (code, signal) => done({ ...output, code, signal }));
  });
  return Object.assign(ended, { child });
}

/** Starts the compiled command, by default in an empty folder. */
export function vkstrata(args: string[], options: StartOptions = {}) {
  return start([process.execPath, join(CHECKOUT, CLI), ...args], { ...options, cwd: options.cwd ?? scratchFolder() });
}
