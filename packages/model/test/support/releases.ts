import { join } from "node:path";
import { loadModel } from "@vkstrata/model";
import { reference } from "../../../../tools/setup/reference";

const { path, lack } = reference("registries");

/** Khronos' files of several releases. They are not part of the checkout. */
export const RELEASES = path;

export function describeWithReleases(title: string, body: () => void) {
  if (lack) describe.skip(`${title} (skipped: ${lack})`, body);
  else describe(title, body);
}

/** Loads a release, or the installed one, that must give no warning. */
export function loadRelease(release: string | undefined, supplements = false) {
  const warnings: string[] = [];
  const registry = release && join(RELEASES, release);
  const vk = loadModel({ registry, supplements, cache: false, onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toEqual([]);
  return vk;
}
