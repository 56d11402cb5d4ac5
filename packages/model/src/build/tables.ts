import type { Format, Spirv, VideoCodec } from "../types";
import { list } from "../list";
import type { RegistryElement } from "../xml/registry-grammar";

export function buildFormats(registry: RegistryElement): Format[] {
  const formats = registry.children.formats.flatMap((section) => section.children.format);
  return formats.map(({ attributes, children }) => ({
    name: attributes.name,
    className: attributes.class,
    blockSize: Number(attributes.blockSize),
    texelsPerBlock: Number(attributes.texelsPerBlock),
    blockExtent: list(attributes.blockExtent),
    packed: numberOrNull(attributes.packed),
    chroma: attributes.chroma ?? null,
    compressed: attributes.compressed ?? null,
    components: children.component.map(({ attributes: { name, bits, numericFormat, planeIndex } }) => ({
      type: name,
      bits,
      numericFormat,
      planeIndex: numberOrNull(planeIndex),
    })),
    planes: children.plane.map(({ attributes: plane }) => ({
      index: Number(plane.index),
      widthDivisor: Number(plane.widthDivisor),
      heightDivisor: Number(plane.heightDivisor),
      compatible: plane.compatible,
    })),
    spirvImageFormat: children.spirvimageformat[0]?.attributes.name ?? null,
  }));
}

export function buildSpirv({ children }: RegistryElement): Spirv[] {
  const extensions = children.spirvextensions.flatMap((section) => section.children.spirvextension);
  const capabilities = children.spirvcapabilities.flatMap((section) => section.children.spirvcapability);
  return [...extensions, ...capabilities].map((element, index) => ({
    name: element.attributes.name,
    extension: index < extensions.length,
    capability: index >= extensions.length,
    enable: element.children.enable.map(({ attributes }) => ({
      version: attributes.version?.replace("VK_API_VERSION_", "VK_VERSION_") ?? null,
      extension: attributes.extension ?? null,
      struct: attributes.struct ?? null,
      feature: attributes.feature ?? null,
      requires: attributes.requires ?? null,
      property: attributes.property ?? null,
      member: attributes.member ?? null,
      value: attributes.value ?? null,
      alias: attributes.alias ?? null,
    })),
  }));
}

export function buildVideoCodecs(registry: RegistryElement): VideoCodec[] {
  const codecs = registry.children.videocodecs.flatMap((section) => section.children.videocodec);
  return codecs.map(({ attributes, children }) => ({
    name: attributes.name,
    extend: attributes.extend ?? null,
    value: attributes.value ?? null,
    profiles: children.videoprofiles.map((profiles) => ({
      struct: profiles.attributes.struct,
      members: profiles.children.videoprofilemember.map((member) => ({
        name: member.attributes.name,
        values: member.children.videoprofile.map(({ attributes: { name, value } }) => ({ name, value })),
      })),
    })),
    capabilities: children.videocapabilities.map((capabilities) => capabilities.attributes.struct),
    formats: children.videoformat.map((format) => ({
      name: format.attributes.name ?? null,
      extend: format.attributes.extend ?? null,
      usage: format.attributes.usage ?? null,
      requiredCapabilities: format.children.videorequirecapabilities.map(
        ({ attributes: { struct, member, value } }) => ({ struct, member, value }),
      ),
      properties: format.children.videoformatproperties.map((properties) => properties.attributes.struct),
    })),
  }));
}

function numberOrNull(attribute: string | undefined): number | null {
  return attribute === undefined ? null : Number(attribute);
}
