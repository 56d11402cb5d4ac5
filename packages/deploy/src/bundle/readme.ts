import { platformOf } from "../binary";
import { HASH_FILE, SETTINGS_FILE, SUMS_FILE } from "./layout";
import type { BundledLayer } from "./manifests";

/** For whoever gets the bundle, and has never heard of vkstrata. */
export function readme(layers: BundledLayer[], script: string, licences: string[]): string {
  const binaries = layers.map((layer) => layer.library.binary);
  const needed = [...new Set(binaries.flatMap((binary) => binary.needed))].sort();
  const names = binaries.flatMap((binary) => binary.names ?? []);
  const versions = ["GLIBC", "GLIBCXX"].flatMap((family) => newestVersion(family, names) ?? []);
  const section = (heading: string, lines: string[]): string =>
    lines.length === 0 ? "" : `${heading}\n\n${lines.map((line) => `    ${line}\n`).join("")}\n`;

  return [
    section(
      `Vulkan layers for ${binaries.map(platformOf)[0]}, built with vkstrata. From the program down to the driver:`,
      layers.map((layer) => layer.name),
    ),
    section(`This folder can be moved as a whole. To start a program under its layers, with ${SETTINGS_FILE}:`, [
      `${script} PROGRAM [ARGUMENT...]`,
    ]),
    section(`To check its files, from inside it. ${HASH_FILE} holds the hash of the whole.`, [
      `sha256sum -c ${HASH_FILE} ${SUMS_FILE}`,
    ]),
    section("Beside a Vulkan loader and a driver, the machine needs:", [...needed, ...versions]),
    section("The libraries contain these works. Their notices are in licenses/.", licences),
  ].join("");
}

function newestVersion(family: string, names: string[]): string | undefined {
  const versions = names.filter((name) => new RegExp(`^${family}_[\\d.]+$`).test(name));
  const newest = versions.sort((a, b) => a.localeCompare(b, "en", { numeric: true })).at(-1);
  return newest && `symbol version ${newest} or later`;
}
