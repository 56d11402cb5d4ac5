import { spawnSync } from "node:child_process";
import { explainMissingPackage } from "./toolchain";

/** One of each system package that our layers compile against. */
const HEADERS = [
  "fmt/format.h",
  "protozero/varint.hpp",
  "nlohmann/json.hpp",
  "xxhash.h",
  "spirv-tools/libspirv.h",
  "spirv/unified1/spirv.h",
];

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
