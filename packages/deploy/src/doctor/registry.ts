import { installHint } from "@vkstrata/builder";
import { findRegistry, readText } from "@vkstrata/registry";
import { fromRefusal, type Diagnosis } from "./diagnosis";

export function checkRegistry(given?: string): Diagnosis[] {
  let registry;
  try {
    registry = findRegistry(given);
  } catch (error) {
    return [fromRefusal("registry.missing", error)];
  }
  const path = registry.vkXml;
  const text = readRegistry(path);
  // Parsing it would take longer than all other checks together.
  if (!text.includes("</registry>")) {
    const message = "vk.xml is unreadable, cut short, or not a Vulkan registry.";
    return [
      {
        id: "registry.damaged",
        severity: "error",
        message,
        fix: "Get it again, or name another with --registry.",
        path,
      },
    ];
  }
  const patch = /<name>VK_HEADER_VERSION<\/name> (\d+)/.exec(text)?.[1];
  const version = /VK_HEADER_VERSION_COMPLETE<\/name>.*?(\d+), (\d+), VK_HEADER_VERSION\)/
    .exec(text)
    ?.slice(1)
    .join(".");
  const message = version && patch ? `Registry of Vulkan ${version}.${patch}` : "Registry";
  const diagnoses: Diagnosis[] = [{ id: "registry.found", severity: "ok", message, path }];
  if (!registry.validUsage) {
    const message = "There is no validusage.json beside vk.xml, so rules cannot be checked against the specification.";
    diagnoses.push({
      id: "registry.no-valid-usage",
      severity: "warning",
      message,
      fix: "Copy it from the same release of Vulkan-Headers.",
    });
  }
  if (!registry.spirvGrammar) {
    const message = "The layers that read shaders need spirv.core.grammar.json.";
    diagnoses.push({ id: "registry.no-grammar", severity: "error", message, fix: installHint(["spirv-headers"]) });
  }
  return diagnoses;
}

function readRegistry(path: string): string {
  try {
    return readText(path);
  } catch {
    return "";
  }
}
