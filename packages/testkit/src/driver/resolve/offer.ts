import { evaluateDependency, type Dependency, type Extension, type VulkanObject } from "@vkstrata/model";
import type { NameList } from "../config";
import { isList } from "../wire";
import { checkKeys, refuse, refuseName } from "./errors";
import { namesOf } from "./values";

/** Packs "1.3" or "1.3.200" as Vulkan does. A version newer than the registry is allowed. */
export function packVersion(vk: VulkanObject, version: string, path: string): number {
  const [, minor, patch = vk.headerVersion] = /^1\.(\d{1,2})(?:\.(\d{1,3}))?$/.exec(version) ?? [];
  if (minor === undefined) refuse(path, `expected a version such as "1.2", but got ${JSON.stringify(version)}.`);
  return (1 << 22) | (Number(minor) << 12) | Number(patch);
}

/** The versions and extensions that an instance or a device offers. */
export class Offer {
  private readonly names: Set<string>;

  constructor(vk: VulkanObject, apiVersion: number, extensions: readonly Extension[]) {
    const versions = Object.values(vk.versions).filter(({ minor }) => minor <= ((apiVersion >> 12) & 0x3ff));
    this.names = new Set(namesOf([...versions, ...extensions]));
  }

  allows(dependency: Dependency): boolean {
    return evaluateDependency(dependency, (name) => name.includes("::") || this.names.has(name));
  }
}

export interface ExtensionChoice {
  level: "instance" | "device";
  preset: readonly Extension[];
  list: NameList | undefined;
  apiVersion: number;
  /** What a device extension may rely on besides. */
  instanceExtensions: readonly Extension[];
}

/** Those that the test names always stay. Those of the preset go when something that they need is missing. */
export function chooseExtensions(vk: VulkanObject, choice: ExtensionChoice, path: string): Extension[] {
  const { level, preset, list = {}, apiVersion, instanceExtensions } = choice;
  const find = (name: string): Extension => {
    const extension = vk.extensions[name] ?? refuseName(path, "extension", name, Object.keys(vk.extensions));
    return extension[level] ? extension : refuse(path, `${name} is no ${level} extension; move it to the other list.`);
  };
  if (isList(list)) return [...new Set(list.map(find))];
  checkKeys(path, list, ["add", "remove"]);
  const added = new Set(list.add?.map(find));
  const removed = new Set(list.remove?.map(find));
  let chosen = [...new Set([...preset, ...added])].filter((extension) => !removed.has(extension));
  for (let before = Infinity; chosen.length < before;) {
    before = chosen.length;
    const offer = new Offer(vk, apiVersion, [...instanceExtensions, ...chosen]);
    chosen = chosen.filter((extension) => added.has(extension) || offer.allows(extension.dependency));
  }
  return chosen;
}

export function extensionRevisions(extensions: readonly Extension[]): Record<string, number> {
  return Object.fromEntries(extensions.map(({ name, specVersionValue }) => [name, specVersionValue]));
}
