import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { CHECKOUT, start, writeFiles } from "../../../../packages/builder/test/support/scratch";

export const SCRATCH = realpathSync(mkdtempSync(join(tmpdir(), "vkstrata-install-")));
export const CACHE = join(SCRATCH, "a cache");
export const TSC = [process.execPath, require.resolve("typescript/bin/tsc")];

/** A new user's: nothing leads to the checkout, and npx may not fall back on a registry. */
const ENVIRONMENT = {
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.startsWith(`${CHECKOUT}/`))
    .join(delimiter),
  NODE_PATH: undefined,
  VKSTRATA_BUILD_DIR: undefined,
  VKSTRATA_CACHE_DIR: undefined,
  XDG_CACHE_HOME: CACHE,
  CXXFLAGS: "-O0",
  npm_config_yes: "false",
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_update_notifier: "false",
};

const costs: string[] = [];
const running: Promise<unknown>[] = [];

/** Runs a command to its end, and notes what that cost. */
export async function attempt(name: string, cwd: string, command: string[], env: NodeJS.ProcessEnv = {}) {
  const times = join(SCRATCH, `times-${running.length}`);
  const startedAt = performance.now();
  const timed = ["/bin/sh", "-c", '"$@"; code=$?; times >"$0"; exit $code', times, ...command];
  const child = start(timed, { cwd, env: { ...ENVIRONMENT, ...env } });
  running.push(child);
  const { code, stdout, stderr } = await child;
  const spans = [...readFileSync(times, "utf8").matchAll(/(\d+)m([\d.]+)s/g)];
  const cpu = spans.reduce((sum, [, minutes, seconds]) => sum + 60 * Number(minutes) + Number(seconds), 0);
  const wall = (performance.now() - startedAt) / 1000;
  costs.push(`${wall.toFixed(1).padStart(7)}${cpu.toFixed(1).padStart(7)}  ${name}`);
  return { code, stdout, output: stdout + stderr };
}

export async function step(...args: Parameters<typeof attempt>) {
  const result = await attempt(...args);
  if (result.code !== 0) throw new Error(`${args[0]}: exit code ${result.code}\n${result.output}`);
  return result;
}

/** Work that starts with the first test that needs it, and that all later ones share. */
export function once<T>(work: () => Promise<T>) {
  let result: Promise<T> | undefined;
  return () => (result ??= work());
}

/** Installs into a new project, and gives its folder. */
export async function install(name: string, what: string, ...flags: string[]) {
  const folder = join(SCRATCH, name);
  writeFiles(folder, { "package.json": "{}" });
  const { output } = await step(`install: ${name}`, folder, ["npm", "install", "--loglevel=http", ...flags, what]);
  const requests = output.match(/https?:\/\/\S+/g);
  expect(requests.length).toBeGreaterThan(0);
  expect(requests.filter((url) => url.includes("vkstrata"))).toEqual([]);
  return folder;
}

/** When each file and folder under a folder was last written. */
export function writeTimes(folder: string) {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return Object.fromEntries(paths.map((path) => [path, statSync(join(folder, path)).mtimeMs]));
}

afterAll(async () => {
  await Promise.allSettled(running);
  process.stderr.write(`\n   wall    CPU  (seconds)\n${costs.join("\n")}\n\n`);
  execFileSync("chmod", ["-R", "u+w", SCRATCH]);
  rmSync(SCRATCH, { recursive: true });
});
