import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadModel, type LoadOptions } from "@vkstrata/model";

export interface Parts {
  types?: string;
  enums?: string;
  commands?: string;
  /** What Vulkan 1.0 requires besides. */
  core?: string;
  features?: string;
  extensions?: string;
  tables?: string;
}

/** A registry of release 1.0.7 with next to nothing in it but `parts`. */
export function smallRegistry(parts: Parts = {}) {
  return `<?xml version="1.0" encoding="UTF-8"?>
<registry>
  <types>
    <type name="void"/><type name="char"/><type name="float"/><type name="uint32_t"/><type name="uint64_t"/>
    <type category="define" api="vulkansc">#define <name>VK_HEADER_VERSION</name> 99</type>
    <type category="define" api="vulkan">#define <name>VK_HEADER_VERSION</name> 7</type>
    <type category="define" name="VK_DEFINE_HANDLE">#define VK_DEFINE_HANDLE(name) typedef void* name;</type>
    <type category="basetype">typedef <type>uint32_t</type> <name>VkFlags</name>;</type>
    <type category="basetype">typedef <type>uint64_t</type> <name>VkFlags64</name>;</type>
    <type category="handle"><type>VK_DEFINE_HANDLE</type>(<name>VkInstance</name>)</type>
    <type category="handle" parent="VkInstance"><type>VK_DEFINE_HANDLE</type>(<name>VkDevice</name>)</type>
    <type category="enum" name="VkResult"/>
    ${parts.types ?? ""}
  </types>
  <enums name="VkResult" type="enum"><enum name="VK_SUCCESS" value="0"/></enums>
  ${parts.enums ?? ""}
  <commands>
    ${parts.commands ?? ""}
  </commands>
  <feature api="vulkan,vulkansc" name="VK_VERSION_1_0" number="1.0">
    <require>
      <type name="VK_HEADER_VERSION"/><type name="VkResult"/><type name="VkInstance"/><type name="VkDevice"/>
      ${parts.core ?? ""}
    </require>
  </feature>
  ${parts.features ?? ""}
  <extensions>
    ${parts.extensions ?? ""}
  </extensions>
  ${parts.tables ?? ""}
</registry>
`;
}

/** The struct VkThing, in Vulkan 1.0. */
export function withStruct(members: string): Parts {
  return { types: `<type category="struct" name="VkThing">${members}</type>`, core: '<type name="VkThing"/>' };
}

export function extension(name: string, number: number, content = "", attributes = 'supported="vulkan"') {
  return `<extension name="${name}" number="${number}" type="device" ${attributes}>
    <require>
      <enum name="${name.toUpperCase()}_SPEC_VERSION" value="3"/>
      <enum name="${name.toUpperCase()}_EXTENSION_NAME" value="&quot;${name}&quot;"/>
    </require>
    ${content}
  </extension>`;
}

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

export function folderWith(files: Record<string, string | Buffer> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "vkstrata-model-"));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export function loadFiles(files: Record<string, string | Buffer>, options: LoadOptions = {}) {
  const registry = folderWith(files);
  const warnings: string[] = [];
  const onWarning = (warning: string) => warnings.push(warning.replace(`${registry}/`, ""));
  return { vk: loadModel({ registry, cache: false, onWarning, ...options }), warnings };
}

/** Loads a registry that must give no warning. */
export function load(parts: Parts) {
  const { vk, warnings } = loadFiles({ "vk.xml": smallRegistry(parts) });
  expect(warnings).toEqual([]);
  return vk;
}

export function lineOf(text: string, needle: string) {
  expect(text).toContain(needle);
  return text.slice(0, text.lastIndexOf(needle)).split("\n").length;
}
