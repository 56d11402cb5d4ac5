import { IS_INSTALLED } from "./installation";
import { RUNTIME_DIRECTORY } from "./projects";
import { readRecord, type BuildRecord } from "./records";

/**
 * Whether another installation built a project just as this one would. Its CMake tree names the other's files, so
 * running CMake from here would compile everything again.
 */
export function isBuiltByTwin(
  workDirectory: string,
  wanted: Pick<BuildRecord, "registryDigest" | "sanitize">,
): boolean {
  if (!IS_INSTALLED) return false;
  const built = readRecord(workDirectory, "built.json");
  const configuration = readRecord(workDirectory, "cmake/strata-configuration.json") ?? [];
  return (
    built?.registryDigest === wanted.registryDigest &&
    built.sanitize === wanted.sanitize &&
    !configuration.includes(`-DSTRATA_RUNTIME_DIR=${RUNTIME_DIRECTORY}`) &&
    ["CXX", "CXXFLAGS", "LDFLAGS"].every((name) => configuration.includes(`${name}=${process.env[name] ?? ""}`))
  );
}
