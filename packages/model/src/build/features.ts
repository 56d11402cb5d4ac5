import { emptyRecord } from "../by-name";
import type { Extension, Provider, Version } from "../types";
import { list } from "../list";
import type { ExtensionElement } from "../xml/registry-grammar";
import { fail } from "../xml/source";
import type { Context } from "./context";
import { readDependency, type Origin } from "./origins";

export function buildVersion(contents: Provider): Version {
  const { name } = contents;
  const [major = 0, minor = 0] = name.match(/\d+/g)?.map(Number) ?? [];
  return { ...contents, nameString: `"${name}"`, nameApi: name.replace("VK_", "VK_API_"), major, minor };
}

export function buildExtension(
  contents: Provider,
  origin: Origin,
  element: ExtensionElement,
  context: Context,
): Extension {
  const { attributes } = element;
  const { name } = attributes;
  const { macros, canonical } = readMacros(origin, context);
  const find = (suffix: string): string =>
    canonical.find((macro) => macro.endsWith(suffix)) ?? fail(element, `${name} does not define its …${suffix}`);
  const [specVersion, nameString] = [find("_SPEC_VERSION"), find("_EXTENSION_NAME")];
  const specVersionValue = Number(macros[specVersion]);
  if (!Number.isInteger(specVersionValue)) fail(element, `${specVersion} must be an integer`);
  const others = Object.entries(macros).filter(([macro]) => macro !== specVersion && macro !== nameString);
  const depends = attributes.depends || legacyDepends(element);
  return Object.assign(contents, {
    number: Number(attributes.number ?? fail(element, `${name} lacks the attribute "number"`)),
    nameString,
    specVersion,
    specVersionValue,
    macros: Object.assign(emptyRecord<string>(), Object.fromEntries(others)),
    instance: attributes.type === "instance",
    device: attributes.type !== "instance",
    depends,
    dependency: readDependency(depends, element),
    vendorTag: name.split("_")[1] ?? null,
    contact: attributes.contact ?? null,
    platform: attributes.platform ?? null,
    protect: origin.protect,
    provisional: attributes.provisional === "true",
    ratified: list(attributes.ratified).includes("vulkan"),
    promotedTo: attributes.promotedto ?? null,
    deprecatedBy: attributes.deprecatedby ?? null,
    obsoletedBy: attributes.obsoletedby ?? null,
    specialUse: list(attributes.specialuse),
    comment: attributes.comment ?? null,
    supplement: origin.supplement,
  });
}

/** The C text of the names and revisions that an extension defines, and which of them are not aliases. */
export function readMacros(
  origin: Origin,
  { values }: Context,
): { macros: Record<string, string>; canonical: string[] } {
  const macros = emptyRecord<string>();
  const canonical: string[] = [];
  for (const { attributes } of origin.blocks.flatMap((block) => block.element.children.enum)) {
    const { name, value, alias } = attributes;
    const text = value ?? alias;
    if (text === undefined || !/_(SPEC_VERSION|EXTENSION_NAME)$/.test(values.byName.get(name)?.name ?? "")) continue;
    macros[name] = text;
    if (value !== undefined) canonical.push(name);
  }
  return { macros, canonical };
}

/** In `requires`, unlike in `depends`, a comma means "and". */
function legacyDepends({ attributes: { requires, requiresCore } }: ExtensionElement): string | null {
  const core = requiresCore && requiresCore !== "1.0" ? [`VK_VERSION_${requiresCore.replace(".", "_")}`] : [];
  return [...core, ...list(requires)].join("+") || null;
}
