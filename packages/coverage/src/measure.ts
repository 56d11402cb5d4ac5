import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildPaths, generatedRegistry } from "@vkstrata/builder";
import { loadModel, type ValidUsage } from "@vkstrata/model";
import { UserError } from "@vkstrata/registry";
import { isCore } from "./core-ids";

export interface CoverageGroup {
  /** Those that a test drew under their own ID. */
  provoked: string[];
  /** Those whose fault a test drew under another ID. */
  reportedOtherwise: string[];
  /** Those that have a rule, and no such test result. */
  unprovoked: string[];
  missing: string[];
}

export interface Coverage {
  release: string;
  implicit: CoverageGroup;
  core: CoverageGroup;
  extensions: CoverageGroup;
  /** Rules that name something which this release lacks. */
  leftOut: string[];
}

interface TestResult {
  provoked: string[];
  reportedAs?: Record<string, string>;
}

const readJson = (path: string): unknown => JSON.parse(readFileSync(path, "utf8"));

function readTestResults(folder: string): TestResult[] {
  const files = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith(".json")) : [];
  return files.map((name) => readJson(join(folder, name)) as TestResult);
}

/** Sorts the release's IDs by what the validation layer's build, and its last test run, say of them. */
export function measureCoverage(options: { registry?: string; buildDirectory?: string } = {}): Coverage {
  const paths = buildPaths(options.buildDirectory);
  const vk = loadModel({ registry: options.registry ?? generatedRegistry(paths, "validation")?.directory });
  if (!vk.validUsage) {
    throw new UserError(
      `There is no validusage.json of ${vk.headerVersionComplete} beside its vk.xml. Add that, or choose another --registry.`,
    );
  }
  const rulesFile = join(paths.generated("validation"), "rules.json");
  if (!existsSync(rulesFile))
    throw new UserError(`${paths.root} has no validation layer. Run: vkstrata gen validation`);
  const { checked, leftOut } = readJson(rulesFile) as { checked: Record<string, string>; leftOut: string[] };
  const results = readTestResults(join(paths.root, "coverage"));
  const provoked = new Set(results.flatMap((result) => result.provoked));
  const otherwise = new Set(results.flatMap((result) => Object.keys(result.reportedAs ?? {})));

  const groupOf = (usages: ValidUsage[]): CoverageGroup => {
    const group: CoverageGroup = { provoked: [], reportedOtherwise: [], unprovoked: [], missing: [] };
    for (const { vuid } of usages) {
      if (provoked.has(vuid)) group.provoked.push(vuid);
      else if (otherwise.has(vuid)) group.reportedOtherwise.push(vuid);
      else group[vuid in checked ? "unprovoked" : "missing"].push(vuid);
    }
    return group;
  };
  const all = Object.values(vk.validUsage);
  const explicit = all.filter(({ implicit }) => !implicit);
  return {
    release: vk.headerVersionComplete,
    implicit: groupOf(all.filter(({ implicit }) => implicit)),
    core: groupOf(explicit.filter((usage) => isCore(vk, usage))),
    extensions: groupOf(explicit.filter((usage) => !isCore(vk, usage))),
    leftOut,
  };
}
