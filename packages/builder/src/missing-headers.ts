import { spawnSync } from "node:child_process";
import { explainMissingPackage } from "./toolchain";

/** One header of each library that our layers compile against, and its package on Debian. */
export const LIBRARY_HEADERS: Record<string, string> = {
  "fmt/format.h": "libfmt-dev",
  "protozero/varint.hpp": "libprotozero-dev",
  "nlohmann/json.hpp": "nlohmann-json3-dev",
  "xxhash.h": "libxxhash-dev",
  "spirv-tools/libspirv.h": "spirv-tools",
};
/** The last shows the package of the grammar, which the generator reads. */
const HEADERS = [...Object.keys(LIBRARY_HEADERS), "spirv/unified1/spirv.h"];

/**
 * A build stops at the first header that it lacks, and a new machine lacks several. So once a package is known to be
 * missing, this asks the compiler about the others, and names them all.
 */
export function explainMissingPackages(failure: string): string | undefined {
  if (explainMissingPackage(failure) === undefined) return undefined;
  const input = HEADERS.map((name) => `#if !__has_include(<${name}>)\n"${name}: file not found"\n#endif\n`).join("");
  // The build's own commands split these variables as the shell does.
  const probe = `${process.env.CXX?.trim() || "c++"} ${process.env.CXXFLAGS ?? ""} -E -P -x c++ -`;
  const { status, stdout } = spawnSync(probe, { input, shell: true, encoding: "utf8" });
  return explainMissingPackage(status === 0 ? `${failure}\n\n${stdout}` : failure);
}
