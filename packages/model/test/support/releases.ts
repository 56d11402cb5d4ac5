import { existsSync } from "node:fs";
import { join } from "node:path";
import { loadModel } from "@vkstrata/model";

/** Khronos' files of several releases. They are not part of the checkout. */
export const RELEASES = join(__dirname, "../../../../../shared/registries");

export function describeWithReleases(title: string, body: () => void) {
  if (existsSync(RELEASES)) describe(title, body);
  else describe.skip(`${title} (skipped: ../shared/registries is absent)`, body);
}

/** Loads a release, or the installed one, that must give no warning. */
export function loadRelease(release: string | undefined, supplements = false) {
  const warnings: string[] = [];
  const registry = release && join(RELEASES, release);
  const vk = loadModel({ registry, supplements, cache: false, onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toEqual([]);
  return vk;
}
