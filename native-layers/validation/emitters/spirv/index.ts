import { join } from "node:path";
import { extensionId, featureNames, renderTemplate, type Emitter } from "@vkstrata/generator";
import type { VulkanObject } from "@vkstrata/model";

type Enable = VulkanObject["spirv"][number]["enable"][number];

/** One way to be allowed a capability or an extension of SPIR-V. */
interface Way {
  cpp: string;
  text: string;
}

function availability(vk: VulkanObject, name: string): Way[] {
  const version = vk.versions[name];
  const number = name.replace(/\D+(\d+)_/, "$1.");
  if (version) return [{ cpp: `c.apiVersion() >= ${version.nameApi}`, text: `Vulkan ${number}` }];
  return vk.extensions[name] ? [{ cpp: `c.has(Extension::${extensionId(name)})`, text: name }] : [];
}

function propertyWay(vk: VulkanObject, { property, member, value, requires }: Enable): Way[] {
  const struct = vk.structs[property ?? ""];
  const sources = (requires ?? "").split(",").flatMap((name) => availability(vk, name));
  if (!struct || sources.length === 0) return [];
  // Where the device is too old to be asked for that struct, its version or extension has to be enough.
  const canAsk = availability(vk, struct.version ?? "")[0]?.cpp ?? "true";
  const test = `offers(c.properties<${struct.name}>(${canAsk}), &${struct.name}::${member}, ${value})`;
  const text = value === "VK_TRUE" ? `the property ${member}` : `${value} in ${member}`;
  return [{ cpp: `((${sources.map(({ cpp }) => cpp).join(" || ")}) && ${test})`, text }];
}

/** The table of src/shaders/spirv_needs.h. */
export const spirvNeeds: Emitter = {
  name: "spirv-needs",
  emit({ vk, projectDirectory }) {
    const features = new Set(featureNames(vk));
    const waysOf = (enable: Enable): Way[] => {
      const { feature, version, extension } = enable;
      if (enable.property) return propertyWay(vk, enable);
      if (!feature) return availability(vk, version ?? extension ?? "");
      return features.has(feature) ? [{ cpp: `c.has(Feature::${feature})`, text: `the feature ${feature}` }] : [];
    };
    const rows = vk.spirv.map(({ name, capability, enable }) => {
      const ways = enable.flatMap(waysOf);
      const either = (part: keyof Way, word: string): string => [...new Set(ways.map((way) => way[part]))].join(word);
      return { name, capability, isMet: either("cpp", " || ") || "true", text: either("text", " or ") };
    });
    const text = renderTemplate(join(projectDirectory, "emitters/spirv/spirv_needs.cpp.hbs"), {
      capabilities: rows.filter(({ capability }) => capability),
      extensions: rows.filter(({ capability }) => !capability),
    });
    return [{ path: "shaders/spirv_needs.cpp", text }];
  },
};
