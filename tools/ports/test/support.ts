import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildPaths, findProjects, isPortable, type Target } from "@vkstrata/builder";
import { CAPTURE_EXTENSION } from "@vkstrata/protocol";
import { readRecords } from "@vkstrata/testkit/src/world/captures";
import { scratchFolder, start, vkstrata } from "../../../packages/builder/test/support/scratch";

/** From the program down. */
export const STACK = [
  ...["validation", "best-practice", "flight-recorder", "profile", "timeline"],
  ...["shader-check", "support", "unique-handles"],
];

export const output = (program: string, ...args: string[]) =>
  execFileSync(program, args, { encoding: "utf8", maxBuffer: Infinity });

export const manifestOf = (path: string) => JSON.parse(readFileSync(path, "utf8")).layer;

/** Those that have a library. */
export function builtLayers(paths: ReturnType<typeof buildPaths>) {
  const layers = findProjects().filter((folder) => folder.kind === "layer" && isPortable(folder));
  return layers.map(({ name }) => name).filter((name) => manifestOf(paths.manifest(name)).library_path);
}

/** The captures in a folder and below it, and their records by kind. */
export function captures(folder: string) {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
  const files = names.filter((name) => name.endsWith(CAPTURE_EXTENSION)).map((name) => join(folder, name));
  const records = files.flatMap(readRecords);
  const of = (kind: string) => records.filter((record) => record.kind === kind);
  const errors = [...new Set(of("finding").flatMap(({ id, severity }) => (severity === "error" ? id : [])))].sort();
  return { files, of, errors };
}

export function hostDemo(...args: string[]) {
  return start([buildPaths().demo, ...args], { env: { VK_DRIVER_FILES: lavapipeManifest("/usr") } });
}

export function lavapipeManifest(prefix: string) {
  const folder = join(prefix, "share/vulkan/icd.d");
  return join(
    folder,
    readdirSync(folder).find((name) => /^lvp_icd.*64\.json$/.test(name))!,
  );
}

/** What every port must make of `demo --frames 3 --sloppy` under the whole stack. */
export async function expectSloppyDemo(folder: string) {
  const { files, of, errors } = captures(folder);
  expect(files).toHaveLength(1);
  expect(of("frame").map(({ frame }) => frame)).toEqual([0, 1, 2]);
  expect(errors).toEqual(["VUID-VkImageMemoryBarrier-oldLayout-01197", "VUID-vkCmdCopyImageToBuffer-dstBuffer-00191"]);
  expect(of("finding").map(({ id }) => id)).toContain("BP-tile-readback");

  const scenes = of("workload").filter(({ labels, gpuNs }) => labels.join("/") === "Frame/Scene" && gpuNs > 0);
  expect(scenes.length).toBeGreaterThanOrEqual(3);
  expect(scenes.some(({ counters }) => counters?.inputVertices > 0)).toBe(true);
  // The device's clock, once converted, agrees with the capture's: work lies within its own frame.
  expect(of("queue")).toContainEqual(expect.objectContaining({ gpuClock: "calibrated" }));
  for (const { frame, gpuStartNs, gpuNs } of scenes) {
    expect(gpuStartNs).toBeGreaterThan(of("frame")[frame].startNs);
    expect(gpuStartNs + gpuNs).toBeLessThan(
      of("frame")[frame + 1]?.endNs ?? (Date.now() - of("process")[0].startUnixMs) * 1e6,
    );
  }
  expect(Math.abs(of("process")[0].startUnixMs - Date.now())).toBeLessThan(600_000);
  expect((await vkstrata(["summary", folder])).stdout).toContain("VUID-VkImageMemoryBarrier-oldLayout-01197");
}

/** Scaffolds a layer and cross-compiles it. Gives its manifest. */
export async function buildUsersLayer(target: Target) {
  const cwd = scratchFolder();
  expect(await vkstrata(["new", "mine"], { cwd })).toMatchObject({ code: 0 });
  expect(await vkstrata(["build", "--target", target, "./mine"], { cwd })).toMatchObject({ code: 0 });
  return buildPaths(join(cwd, "mine/build", target)).manifest("mine");
}
