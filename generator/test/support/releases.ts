import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { generate, type Emitter } from "@vkstrata/generator";
import { loadModel } from "@vkstrata/model";
import { findRegistry } from "@vkstrata/registry";
import { reference } from "../../../tools/setup/reference";

const CHECKOUT = resolve(__dirname, "../../..");

export const RUNTIME_SOURCES = join(CHECKOUT, "native-layers/runtime/src");
export const NEWEST = "1.4.359";

/** A new folder that is removed when the file's tests end. Call it outside a test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "vkstrata-generator-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A test that needs a release of the reference folder, or the installed one, which is named "installed". */
export function testRelease(release: string, title: string, body: () => void) {
  const lack = release !== "installed" && reference(`registries/${release}`).lack;
  if (lack) test.skip(`${release}: ${title} (skipped: ${lack})`, body);
  else test(`${release}: ${title}`, body, 300_000);
}

export function inputFor(release: string, supplements = true) {
  const registry = findRegistry(release === "installed" ? undefined : reference(`registries/${release}`).path);
  return { vk: loadModel({ registry: registry.vkXml, supplements }), registry, projectDirectory: CHECKOUT };
}

export function projectOf(emitters: Emitter[]) {
  return { name: "sample", directory: CHECKOUT, kind: "native" as const, emitters };
}

export function generateInto(folder: string, emitters: Emitter[], input: ReturnType<typeof inputFor>) {
  return generate(projectOf(emitters), input, folder);
}

/** Returns what the program printed, and fails with its errors. */
export function run(program: string, args: string[], input = "") {
  const { status, stdout, stderr, error } = spawnSync(program, args, { input, encoding: "utf8", maxBuffer: 1 << 28 });
  if (status !== 0) throw new Error(`${program} failed: ${error?.message ?? stderr.slice(0, 4000)}`);
  return stdout;
}

/** Runs the C++ compiler on the text, if there is one, and on the files among the arguments. */
export function compile(args: string[], source?: string) {
  const warnings = ["-Wall", "-Wextra", "-Werror", "-Wno-missing-field-initializers", "-Wno-unused-parameter"];
  const text = source === undefined ? [] : ["-xc++", "-"];
  return run(process.env.CXX ?? "c++", ["-std=c++20", ...warnings, ...args, ...text], source);
}
