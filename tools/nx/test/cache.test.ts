import { appendFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { start, writeFiles } from "../../../packages/builder/test/support/scratch";
import {
  OWN_SETTINGS,
  registryOfRelease,
  runTool,
  smallCheckout,
  tool,
} from "../../../packages/builder/test/support/small-checkout";

// The tests follow one checkout through its life, since each fresh one would cost a build.
const root = smallCheckout({ ...tool("alpha", "first"), ...tool("beta", "other") });
const registry = registryOfRelease(901);
// The packages come compiled, and compiling them again would take longer than all the rest.
rmSync(join(root, "node_modules/.bin"));
writeFiles(root, { "node_modules/.bin/tsc": "#!/bin/sh" });

/** Gives the tasks that missed the cache. */
async function nx(...args: string[]) {
  const outerNx = Object.keys(process.env).flatMap((name) => (name.startsWith("NX_") ? [[name, undefined]] : []));
  // A process for each of nx's plugins would double the time of a run.
  const quick = { NX_ISOLATE_PLUGINS: "false", NO_COLOR: "1" };
  const env = { ...Object.fromEntries(outerNx), ...OWN_SETTINGS, ...quick, VKSTRATA_REGISTRY: registry };
  const program = require.resolve("nx/bin/nx.js");
  const result = await start([process.execPath, program, ...args, "--output-style=static"], { cwd: root, env });
  expect(result).toMatchObject({ code: 0 });
  const tasks = [...result.stdout.matchAll(/> nx run (\S+)(.*)/g)];
  expect(tasks.length).toBeGreaterThan(0);
  return tasks.flatMap(([, task, note]) => (note.includes("cache") || task.startsWith("vkstrata-") ? [] : task)).sort();
}

jest.setTimeout(180_000);

test("`nx run gen` generates every project, once", async () => {
  expect(await nx("run", "gen")).toEqual(["alpha:gen", "beta:gen", "runtime:gen"]);
  expect(await nx("run", "gen")).toEqual([]);
});

test("`nx build NAME` builds the runtime and that project, and restores them from the cache", async () => {
  expect(await nx("build", "alpha")).toEqual(["alpha:build", "runtime:build"]);
  rmSync(join(root, "build/release/bin"), { recursive: true });
  expect(await nx("build", "alpha")).toEqual([]);
  expect(runTool(root, "alpha")).toBe("first 901 901");
});

test("editing one project, or another's tests, leaves the rest cached", async () => {
  writeFiles(root, { ...tool("beta", "edited"), "tools/alpha/test/new.test.ts": "" });
  expect(await nx("run", "gen")).toEqual(["beta:gen"]);
});

test("other content in the registry misses the cache, and going back leaves no stale object", async () => {
  registryOfRelease(902, registry);
  expect(await nx("build", "alpha")).toEqual(["alpha:build", "alpha:gen", "runtime:build", "runtime:gen"]);
  expect(runTool(root, "alpha")).toBe("first 902 902");

  // The header of 901 comes back from the cache with its old time, and main.cpp is not touched.
  registryOfRelease(901, registry);
  appendFileSync(join(root, "tools/alpha/CMakeLists.txt"), "\n");
  expect(await nx("build", "alpha")).toEqual(["alpha:build", "alpha:gen"]);
  expect(runTool(root, "alpha")).toBe("first 901 901");
});

test.each(["native-layers/runtime/runtime.cpp", "generator/src/index.ts", "packages/model/src/index.ts"])(
  "a change to %s misses the cache",
  async (path) => {
    appendFileSync(join(root, path), "\n");
    expect(await nx("gen", "alpha")).toEqual(["alpha:gen"]);
  },
);
