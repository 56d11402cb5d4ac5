import { spawn, type ChildProcess } from "node:child_process";
import { existsSync } from "node:fs";
import { isatty } from "node:tty";
import { UserError } from "@vkstrata/registry";
import { listCaptures } from "./capture-folder";
import { layerEnvironment, type LaunchOptions } from "./environment";

const FORWARDED_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const TERMINAL_INTERRUPT_GRACE_MS = 2000;

/** One of the two is null. */
export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
}

export interface RunResult extends Exit {
  captureDirectory: string;
  /** The files that appeared during this run. */
  captures: string[];
}

export class StartError extends UserError {
  constructor(
    message: string,
    /** As a shell would give it: 127 for a program that is not found, else 126. */
    readonly exitCode: number,
  ) {
    super(message);
  }
}

/** Runs a program under layers, on this process's standard streams, and passes signals on to it until it ends. */
export async function runUnderLayers([program, ...args]: string[], options: LaunchOptions): Promise<RunResult> {
  if (!program) throw new UserError("No program is named. Give it after the options, as in: -- vkcube --c 30");
  const { variables, captureDirectory } = await layerEnvironment(options, program);
  const older = new Set(listCaptures(captureDirectory));
  const exit = await run(program, args, { ...(options.env ?? process.env), ...variables });
  return { ...exit, captureDirectory, captures: listCaptures(captureDirectory).filter((file) => !older.has(file)) };
}

async function run(program: string, args: string[], env: NodeJS.ProcessEnv): Promise<Exit> {
  let child: ChildProcess | undefined;
  let interrupt: NodeJS.Timeout | undefined;
  const forward = (signal: NodeJS.Signals): void => {
    if (signal !== "SIGINT" || !isatty(0)) {
      child?.kill(signal);
      return;
    }
    // Ctrl-C has reached the program already, and many take a second one as the order to skip their clean-up.
    interrupt ??= setTimeout(() => {
      interrupt = undefined;
      child?.kill(signal);
    }, TERMINAL_INTERRUPT_GRACE_MS);
  };

  for (const signal of FORWARDED_SIGNALS) process.on(signal, forward);
  try {
    return await new Promise<Exit>((resolve, reject) => {
      child = spawn(program, args, { env, stdio: "inherit" });
      child.on("error", reject);
      child.on("exit", (code, signal) => {
        resolve({ code, signal });
      });
    });
  } catch (error) {
    throw explainStartFailure(program, error as NodeJS.ErrnoException);
  } finally {
    clearTimeout(interrupt);
    for (const signal of FORWARDED_SIGNALS) process.off(signal, forward);
  }
}

function explainStartFailure(program: string, { code, message }: NodeJS.ErrnoException): StartError {
  const fail = (cause: string): StartError =>
    new StartError(`Cannot start ${JSON.stringify(program)}: ${cause}`, code === "ENOENT" ? 127 : 126);
  if (code === "EACCES") return fail("it is not an executable file.");
  if (code !== "ENOENT") return fail(message);
  if (program.includes("/"))
    return fail(existsSync(program) ? "its interpreter is missing." : "there is no such file.");
  return fail(`it is not on PATH.${existsSync(program) ? ` For the file in this folder, write ./${program}` : ""}`);
}
