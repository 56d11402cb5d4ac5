import { allOf, anyOf, parseDependency } from "../dependency";
import type { Dependency } from "../types";
import { list } from "../list";
import type { ExtensionElement, FeatureElement, RegistryElement, RequirementElement } from "../xml/registry-grammar";
import { fail, type Position } from "../xml/source";
import type { Catalog } from "./catalog";

export const FIRST_VERSION = "VK_VERSION_1_0";

/** A version or an extension, as the registry writes it. */
export interface Origin {
  name: string;
  /** Undefined for a version. */
  extension: ExtensionElement | undefined;
  /** For a version, its internal parts and itself. */
  parts: (FeatureElement | ExtensionElement)[];
  protect: string | null;
  supplement: boolean;
  blocks: Block[];
}

/** One <require>. */
export interface Block {
  origin: Origin;
  element: RequirementElement;
  /** Its own condition, in the syntax of `depends`. */
  depends: string | null;
  /** The origin, and that condition. */
  availability: Dependency;
}

/** Versions, then extensions, in the order of the documents. All documents but the first are supplements. */
export function readOrigins(documents: readonly RegistryElement[], catalog: Catalog): Origin[] {
  const origins = new Map<string, Origin>();
  const add = (name: string, part: Origin["parts"][number], details: Partial<Origin>): void => {
    const origin = origins.get(name) ?? {
      name,
      extension: undefined,
      protect: null,
      supplement: false,
      ...details,
      parts: [],
      blocks: [],
    };
    if (origin.extension && origin.parts.length > 0) fail(part, `the extension ${name} is declared twice`);
    origins.set(name, origin);
    origin.parts.push(part);
    for (const element of part.children.require) origin.blocks.push(readBlock(element, origin));
  };
  for (const document of documents) {
    for (const feature of document.children.feature) add(publicVersions(feature.attributes.name), feature, {});
    for (const extension of document.children.extensions.flatMap((section) => section.children.extension)) {
      const protect = protectOf(extension, catalog);
      add(extension.attributes.name, extension, { extension, protect, supplement: document !== documents[0] });
    }
  }
  return [...origins.values()];
}

/** The order of Khronos' headers, in which the first origin to need a type is the one that declares it. */
export function inHeaderOrder(origins: readonly Origin[]): Origin[] {
  const rank = ({ name, extension }: Origin): number => (extension ? (name.startsWith("VK_KHR_") ? 1 : 2) : 0);
  const sortOrder = ({ extension }: Origin): number => Number(extension?.attributes.sortorder ?? 0);
  const number = ({ extension }: Origin): number => Number(extension?.attributes.number ?? 0);
  return origins.toSorted((a, b) => sortOrder(a) - sortOrder(b) || rank(a) - rank(b) || number(a) - number(b));
}

export function readDependency(expression: string | null | undefined, position: Position): Dependency {
  if (!expression) return allOf([]);
  try {
    return parseDependency(publicVersions(expression));
  } catch (error) {
    return fail(position, `${(error as Error).message} "${expression}"`);
  }
}

/** Holds where any of the blocks applies. */
export function availabilityOf(blocks: readonly Block[]): Dependency {
  const [first] = blocks;
  if (first && blocks.length === 1) return first.availability;
  const unconditional = blocks.filter((block) => block.depends === null).map((block) => block.origin.name);
  if (unconditional.includes(FIRST_VERSION)) return FIRST_VERSION;
  const needed = blocks.filter((block) => block.depends === null || !unconditional.includes(block.origin.name));
  return anyOf(needed.map((block) => block.availability));
}

/** Programs know nothing of the base, compute and graphics parts of a version. */
function publicVersions(text: string): string {
  return text.replace(/\bVK_[A-Z]+_VERSION_(?=\d+_\d+\b)/g, "VK_VERSION_");
}

function readBlock(element: RequirementElement, origin: Origin): Block {
  const { depends: written, feature, extension } = element.attributes;
  const both = feature && extension && `${feature}+${list(extension).length > 1 ? `(${extension})` : extension}`;
  const depends = written || both || feature || extension || null;
  const availability = depends === null ? origin.name : allOf([origin.name, readDependency(depends, element)]);
  return { origin, element, depends, availability };
}

function protectOf(extension: ExtensionElement, catalog: Catalog): string | null {
  const { platform, protect } = extension.attributes;
  if (platform === undefined) return protect ?? null;
  return catalog.platforms.get(platform) ?? fail(extension, `the platform ${platform} is not declared`);
}
