import { reflect, type Emitter } from "@vkstrata/generator";
import { formatDependency, type Struct, type VulkanObject } from "@vkstrata/model";
import { lifetimes, type Making } from "./lifetimes";
import { renderAll } from "./render";

/** What is freed with each type of object. */
const POOLED: Record<string, string> = {
  VkCommandPool: "VkCommandBuffer",
  VkDescriptorPool: "VkDescriptorSet",
  VkSwapchainKHR: "VkImage",
};

const FORMER_LEAK_ID = "VUID-vkDestroyDevice-device-00378";
const LEAK_ID = "VUID-vkDestroyDevice-device-05137";
/** The ID changed between 1.3.239 and 1.3.275. This decides only where there is no validusage.json to ask. */
const FIRST_HEADER_WITH_LEAK_ID = 268;

function deviceLeakId({ validUsage, headerVersion }: VulkanObject): string {
  const isFormer = validUsage ? FORMER_LEAK_ID in validUsage : Number(headerVersion) < FIRST_HEADER_WITH_LEAK_ID;
  return isFormer ? FORMER_LEAK_ID : LEAK_ID;
}

/** The structs from which the program describes an object in full. */
function infosOf(sources: Making[]): string[] {
  const described = sources.filter(({ command }) => /^vk(Create|Allocate|Acquire)/.test(command.name));
  return [...new Set(described.flatMap(({ info }) => info?.type ?? []))];
}

/** Code and data: the arrays whose length is a `size_t`. */
function payloadsOf({ members }: Struct): string[] {
  const sizes = members.filter(({ type }) => type === "size_t").map(({ name }) => name);
  return members.filter(({ length }) => sizes.some((size) => length?.startsWith(size))).map(({ name }) => name);
}

/** A C++ test of `info`. A struct within it that has pointers is not looked into. */
function pointsOutside(vk: VulkanObject, { name }: Struct): string {
  const fields = reflect(vk).structs.get(name)?.pointerFields ?? [];
  if (fields.some(({ declaration }) => !declaration.pointer)) return "true";
  return fields.map((field) => `info.${field.name} != nullptr`).join(" || ");
}

/** The types of handle, the info that each keeps, and the rows of kind_facts.h. */
export const objectKinds: Emitter = {
  name: "object-kinds",
  emit(input) {
    const { vk } = input;
    const { makings, destructions } = lifetimes(vk);
    const rows = Object.values(vk.handles).map(({ name, type, device, availability }) => {
      const sources = makings.filter(({ handleType }) => handleType === name);
      const [info = "NoInfo", ...others] = infosOf(sources);
      return {
        name,
        type,
        info: others.length > 0 ? "AnyInfo" : info,
        ofInstance: !device || name === "VkDevice",
        destroyable: destructions.some(({ handleType }) => handleType === name),
        gainsSources: sources.length > 1 || formatDependency(availability) !== "VK_VERSION_1_0",
        pooled: POOLED[name] ? `Kind::${POOLED[name]}` : "kNoKind",
      };
    });
    const infos = rows
      .flatMap(({ info }) => vk.structs[info] ?? [])
      .map((struct) => ({ name: struct.name, payloads: payloadsOf(struct), pointsOutside: pointsOutside(vk, struct) }));
    const files = ["objects/kinds.h", "objects/infos.h", "objects/kind_facts.cpp"];
    return renderAll(input, files, { kinds: rows, infos, deviceLeakId: deviceLeakId(vk) });
  },
};
