import type { Supplement } from "@vkstrata/registry";
import { byName, emptyRecord } from "../by-name";
import type { Inputs, LoadedModel } from "../inputs";
import { asShortRun } from "../short-run";
import type { ByName, Define, Extension, Version } from "../types";
import { readXml } from "../xml/read-xml";
import { registry as registryRule, type RegistryElement } from "../xml/registry-grammar";
import { fail, Source, sourceOf } from "../xml/source";
import { buildApi } from "./api";
import { createContext } from "./context";
import { buildExtension, buildVersion } from "./features";
import { supplementToXml } from "./supplements";
import { buildSync } from "./sync";
import { buildFormats, buildSpirv, buildVideoCodecs } from "./tables";
import { buildVideoStd } from "./video-std";

export function buildModel(inputs: Inputs): LoadedModel {
  return asShortRun(() => build(inputs));
}

function build(inputs: Inputs): LoadedModel {
  const registry = read(sourceOf(inputs.vkXml));
  const context = createContext([registry, ...readSupplements(inputs.supplements, registry)]);
  const { entities, contents } = buildApi(context);

  const versions: Version[] = [];
  const extensions: Extension[] = [];
  for (const [origin, provided] of contents) {
    if (origin.extension) extensions.push(buildExtension(provided, origin, origin.extension, context));
    else versions.push(buildVersion(provided));
  }
  const release = readRelease(registry, entities.defines, versions);
  const video = inputs.videoXml && read(sourceOf(inputs.videoXml));

  const model = {
    ...release,
    versions: byName(versions),
    extensions: byName(extensions),
    ...entities,
    formats: byName(buildFormats(registry)),
    ...buildSync(registry, entities.bitmasks, entities.aliases),
    spirv: buildSpirv(registry),
    platforms: Object.assign(emptyRecord<string>(), Object.fromEntries(context.catalog.platforms)),
    vendorTags: registry.children.tags.flatMap((section) => section.children.tag.map((tag) => tag.attributes.name)),
    videoCodecs: byName(buildVideoCodecs(registry)),
    videoStd: video ? buildVideoStd(video, entities.foreignTypes) : null,
    hasTasks: Object.values(entities.commands).some((command) => command.tasks.length > 0),
  };
  return { model, warnings: [...registry.source.warnings, ...(video?.source.warnings ?? [])] };
}

function read(source: Source): RegistryElement {
  return readXml(source, "registry", registryRule);
}

function readSupplements(supplements: readonly Supplement[], registry: RegistryElement): RegistryElement[] {
  const present = registry.children.extensions.flatMap((section) => section.children.extension);
  return supplements
    .filter(({ name }) => !present.some(({ attributes }) => attributes.name === name))
    .map((supplement) =>
      read(new Source(`the ${supplement.name} supplement to ${registry.source.path}`, supplementToXml(supplement))),
    );
}

function readRelease(
  registry: RegistryElement,
  defines: ByName<Define>,
  versions: readonly Version[],
): { headerVersion: string; headerVersionComplete: string } {
  const headerVersion = /\bVK_HEADER_VERSION\s+(\d+)/.exec(defines["VK_HEADER_VERSION"]?.cDeclaration ?? "")?.[1];
  const newest = versions.at(-1);
  if (!newest) fail(registry, "this is not vk.xml: it has no <feature> for Vulkan");
  if (!headerVersion) fail(registry, "no version provides VK_HEADER_VERSION");
  return { headerVersion, headerVersionComplete: `${newest.major}.${newest.minor}.${headerVersion}` };
}
