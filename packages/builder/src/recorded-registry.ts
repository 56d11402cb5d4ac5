import { existsSync } from "node:fs";
import { join } from "node:path";
import { findRegistry, UserError, type RegistryLocation } from "@vkstrata/registry";
import { registryDigest } from "./digests";
import type { BuildPaths } from "./paths";
import { RUNTIME } from "./projects";
import { readRecord, type RegistryRecord } from "./records";

/** The registry that a build folder's runtime was built from, if it has one. */
export function runtimeRegistry({ root }: BuildPaths): RegistryLocation | undefined {
  const record = readRecord(join(root, RUNTIME), "built.json");
  const fix = "Rebuild it from another registry: vkstrata build runtime [--registry DIR]";
  return record && locate(record, `The runtime in ${root} was built`, fix);
}

/** The registry that one of our projects was last generated from in a build folder, if that is known. */
export function generatedRegistry({ root }: BuildPaths, project: string): RegistryLocation | undefined {
  // `gen --only` leaves no record of its own.
  const records = [readRecord(join(root, project), "generated.json"), readRecord(join(root, project), "built.json")];
  const record = records.find((each) => each?.registry);
  if (!record) return undefined;
  const subject = `${project} in ${root} was generated`;
  const registry = locate(record, subject, "Name that release with --registry.");
  if (registryDigest(registry) === record.registryDigest) return registry;
  throw new UserError(`${subject} from ${record.registry}, which has changed since.\nRun: vkstrata gen ${project}`);
}

function locate(record: RegistryRecord, subject: string, fix: string): RegistryLocation {
  if (existsSync(join(record.registry, "vk.xml"))) return findRegistry(record.registry);
  // It may only have moved.
  const registry = findRegistry();
  if (registryDigest(registry) === record.registryDigest) return registry;
  throw new UserError(`${subject} from ${record.registry}, which no longer has a vk.xml.\n${fix}`);
}
