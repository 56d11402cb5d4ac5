import { execFile } from "node:child_process";
import { join, resolve } from "node:path";
import { manifestsAt, searchPrefixes, splitList } from "@vkstrata/launcher";
import { statOf } from "../files";

/** What is examined. */
export interface Machine {
  env: NodeJS.ProcessEnv;
  cwd: string;
  /** Stands for `/` in the system's own folders. */
  root: string;
}

export interface Output {
  /** `absent` if the program could not be started. */
  status: "succeeded" | "failed" | "absent" | "hung" | "crashed";
  text: string;
}

const TIMEOUT_MS = 30_000;

export function hasProgram(program: string, env: NodeJS.ProcessEnv): boolean {
  const places = program.includes("/") ? [program] : splitList(env.PATH).map((folder) => join(folder, program));
  return places.some((path) => statOf(path));
}

/** Runs a program for its standard output and error. */
export function ask([program = "", ...args]: string[], env: NodeJS.ProcessEnv, input = ""): Promise<Output> {
  if (!hasProgram(program, env)) return Promise.resolve({ status: "absent", text: "" });
  return new Promise((done) => {
    const options = {
      env: { ...env, LC_ALL: "C" },
      timeout: TIMEOUT_MS,
      killSignal: "SIGKILL",
      maxBuffer: 2 ** 24,
    } as const;
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      const text = stdout + stderr;
      if (!error) done({ status: "succeeded", text });
      else if (error.signal) done({ status: error.killed ? "hung" : "crashed", text });
      else done({ status: typeof error.code === "number" ? "failed" : "absent", text });
    });
    child.stdin?.on("error", () => undefined).end(input);
  });
}

/** The standard folders of one kind, such as `icd.d`, in the loader's order. */
export function standardFolders({ env, root }: Machine, kind: string): string[] {
  return [...new Set(searchPrefixes(env, root).map((prefix) => join(prefix, "vulkan", kind)))];
}

/** The manifests of one kind that the loader reads, given the values of the variables that replace and add places. */
export function findManifests(machine: Machine, kind: string, replacing?: string, adding?: string): string[] {
  const entries = replacing ? splitList(replacing) : [...splitList(adding), ...standardFolders(machine, kind)];
  return [...new Set(entries.flatMap((entry) => manifestsAt(resolve(machine.cwd, entry))))];
}

/** The loader's filters: names with commas between them, in any letter case, with a `*` at either end or both. */
export function matchesFilter(name: string, filter = ""): boolean {
  const lower = name.toLowerCase();
  return filter
    .toLowerCase()
    .split(",")
    .filter(Boolean)
    .some((glob) => {
      const core = glob.replace(/^\*|\*$/g, "");
      if (glob === "~all~") return true;
      if (glob.startsWith("*")) return glob.endsWith("*") ? lower.includes(core) : lower.endsWith(core);
      return glob.endsWith("*") ? lower.startsWith(core) : lower === core;
    });
}
