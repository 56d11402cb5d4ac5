import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { canonicalName, resolveProject } from "@vkstrata/builder";
import { statOf } from "../files";
import type { BundleFiles } from "./layout";
import type { BundledLayer } from "./manifests";

/** Code that is compiled into layers. */
interface Component {
  name: string;
  licence: string;
  home: string;
  /** Its packages on Debian, Fedora and Arch, which hold the notice of the very version that was compiled. */
  packages: string[];
  isIn?: (layer: BundledLayer) => boolean;
}

// prettier-ignore
const COMPONENTS: Component[] = [
  { name: "fmt", licence: "MIT", home: "https://github.com/fmtlib/fmt", packages: ["libfmt-dev", "fmt"] },
  { name: "nlohmann-json", licence: "MIT", home: "https://github.com/nlohmann/json", packages: ["nlohmann-json3-dev", "json-devel", "nlohmann-json"] },
  { name: "protozero", licence: "BSD-2-Clause", home: "https://github.com/mapbox/protozero", packages: ["libprotozero-dev", "protozero-devel", "protozero"] },
  { name: "xxHash", licence: "BSD-2-Clause", home: "https://github.com/Cyan4973/xxHash", packages: ["libxxhash-dev", "xxhash-libs", "xxhash"] },
  { name: "Vulkan-Headers", licence: "Apache-2.0", home: "https://github.com/KhronosGroup/Vulkan-Headers", packages: ["libvulkan-dev", "vulkan-headers"] },
  { name: "SPIRV-Headers", licence: "MIT", home: "https://github.com/KhronosGroup/SPIRV-Headers", packages: ["spirv-headers", "spirv-headers-devel"] },
  { name: "SPIRV-Tools", licence: "Apache-2.0", home: "https://github.com/KhronosGroup/SPIRV-Tools", packages: ["spirv-tools"], isIn: ({ library }) => library.content.includes("spvtools") },
  { name: "MinGW-w64", licence: "ZPL-2.1 and others", home: "https://www.mingw-w64.org", packages: ["mingw-w64-common", "mingw64-crt", "mingw-w64-crt"], isIn: ({ library }) => library.binary.system === "windows" },
];

const LICENCE_FILE = /^(licen[cs]e|copying|copyright|notice)/i;

export interface Licences {
  files: BundleFiles;
  /** A line for each part of the libraries. */
  summary: string[];
}

export function collectLicences(
  layers: BundledLayer[],
  onWarning: (message: string) => void,
  share = "/usr/share",
): Licences {
  const ours = join(resolveProject("runtime").directory, "../../LICENSE");
  const files: BundleFiles = { "licenses/vkstrata.txt": readFileSync(ours) };
  const summary = ["vkstrata: Apache-2.0"];

  for (const { name, licence, home, packages, isIn } of COMPONENTS) {
    if (isIn && !layers.some(isIn)) continue;
    summary.push(`${name}: ${licence}, ${home}`);
    const folders = packages.flatMap((each) => [join(share, "licenses", each), join(share, "doc", each)]);
    const notice = folders.map(noticesIn).find(Boolean);
    if (notice) files[`licenses/${name}.txt`] = notice;
    else onWarning(`${share} has no copyright notice of ${name}. Ship the one from ${home} along with the bundle.`);
  }
  for (const layer of layers) {
    const notice = noticesIn(layer.source);
    if (!notice) continue;
    files[`licenses/${basename(layer.path, ".json")}.txt`] = notice;
    summary.push(`${canonicalName(layer.name)}: its own terms`);
  }
  return { files, summary };
}

function noticesIn(folder: string): Buffer | undefined {
  const names = statOf(folder)?.isDirectory() ? readdirSync(folder).filter((name) => LICENCE_FILE.test(name)) : [];
  const paths = names
    .sort()
    .map((name) => join(folder, name))
    .filter((path) => statOf(path)?.isFile());
  return paths.length > 0 ? Buffer.concat(paths.map((path) => readFileSync(path))) : undefined;
}
