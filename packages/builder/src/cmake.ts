import { spawn } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { InputWatch } from "./hidden-changes";
import { includedFiles } from "./included-files";
import type { Sanitizer } from "./paths";
import { RUNTIME, RUNTIME_DIRECTORY } from "./projects";
import { readRecord, writeRecord } from "./records";
import { crossDefinitions, type Target } from "./targets";

const SANITIZER_FLAGS = { address: "address,undefined", thread: "thread" };
const NINJA_STATUS = /^\[strata (\d+\/\d+)\] /;

export interface CmakeProject {
  /** Holds CMakeLists.txt. */
  source: string;
  directory: string;
  /** Holds `generated/` and `cmake/`. */
  workDirectory: string;
  outputDirectory: string;
  runtimeBuildDirectory: string;
  /** Every file that the build is known to read, the system's aside. */
  inputs: string[];
  /** Asks what else it read. */
  listsIncludes?: boolean;
  sanitize?: Sanitizer;
  target?: Target;
  tests?: boolean;
}

export interface CmakeResult {
  succeeded: boolean;
  /** What the compiler or CMake had to say, without the status and command lines. */
  output: string;
  didWork: boolean;
  /** With `listsIncludes`, the sources and headers that are neither the system's, the runtime's nor generated. */
  included?: string[];
}

export async function runCmake(project: CmakeProject, onStep: (step: string) => void): Promise<CmakeResult> {
  const watch = new InputWatch(project.workDirectory, project.inputs);
  if (watch.hasHiddenChange()) rmSync(treeOf(project), { recursive: true, force: true });
  const failure = await configure(project);
  if (failure !== undefined) return { succeeded: false, output: failure, didWork: true };
  watch.record(false);

  const jobs = Number(process.env.CMAKE_BUILD_PARALLEL_LEVEL) || availableParallelism();
  const targets = project.tests ? ["all", "tests"] : ["all"];
  const lines: string[] = [];
  let didWork = false;
  let previous = "";
  const succeeded = await run("ninja", ["-C", treeOf(project), `-j${jobs}`, ...targets], (line) => {
    const step = NINJA_STATUS.exec(line)?.[1];
    if (step) {
      didWork ||= !step.startsWith("0/");
      onStep(step);
    } else if (!previous.startsWith("FAILED: ") && !/^(ninja: (Entering|no work|build stopped)|-- )/.test(line)) {
      lines.push(line);
    }
    previous = line;
  });
  const ignored = [RUNTIME_DIRECTORY, join(project.runtimeBuildDirectory, RUNTIME), project.workDirectory];
  const listing = project.listsIncludes ? includedFiles(treeOf(project), ignored) : undefined;
  // What broke the build may break the listing too, and the build says it better.
  const included = await (succeeded ? listing : listing?.catch(() => undefined));
  watch.add(included ?? []);
  watch.record(succeeded);
  return { succeeded, output: lines.join("\n"), didWork, included };
}

/** Gives CMake's complaint if it fails. */
async function configure(project: CmakeProject): Promise<string | undefined> {
  const tree = treeOf(project);
  const definitions = Object.entries({
    STRATA_RUNTIME_DIR: RUNTIME_DIRECTORY,
    STRATA_RUNTIME_BUILD_DIR: project.runtimeBuildDirectory,
    STRATA_OUTPUT_DIR: project.outputDirectory,
    STRATA_PROJECT_DIR: project.directory,
    STRATA_GENERATED_DIR: join(project.workDirectory, "generated"),
    STRATA_SANITIZE: project.sanitize ? SANITIZER_FLAGS[project.sanitize] : "",
    ...(project.target && crossDefinitions(project.target)),
  }).map(([name, value]) => `-D${name}=${value}`);
  const args = ["-G", "Ninja", "--no-warn-unused-cli", "-S", project.source, "-B", tree, ...definitions];
  const configuration = [
    ...args,
    ...["CXX", "CXXFLAGS", "LDFLAGS"].map((name) => `${name}=${process.env[name] ?? ""}`),
  ];

  const recorded = readRecord(project.workDirectory, "cmake/strata-configuration.json");
  if (JSON.stringify(recorded) !== JSON.stringify(configuration) || !existsSync(join(tree, "build.ninja"))) {
    // A CMake tree holds absolute paths and its first compiler for good, so after a move it can only be made anew.
    rmSync(tree, { recursive: true, force: true });
  } else if (!(project.tests && lackedGoogleTest(tree))) {
    return undefined;
  }

  const lines: string[] = [];
  if (!(await run("cmake", args, (line) => line.startsWith("-- ") || lines.push(line)))) return lines.join("\n");
  writeRecord(project.workDirectory, "cmake/strata-configuration.json", configuration);
  return undefined;
}

/** It may have been installed since, and Ninja would not notice. */
function lackedGoogleTest(tree: string): boolean {
  return readFileSync(join(tree, "CMakeCache.txt"), "utf8").includes("GTest_DIR-NOTFOUND");
}

function treeOf(project: CmakeProject): string {
  return join(project.workDirectory, "cmake");
}

function run(command: string, args: string[], onLine: (line: string) => unknown): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, {
      stdio: ["ignore", "pipe", "pipe"],
      // Failures are explained by matching the compiler's English.
      env: { ...process.env, NINJA_STATUS: "[strata %f/%t] ", LC_ALL: "C" },
    });
    for (const input of [child.stdout, child.stderr]) createInterface({ input }).on("line", onLine);
    child.on("error", reject);
    child.on("close", (code) => {
      resolve(code === 0);
    });
  });
}
