import { join } from "node:path";
import { extensionId, renderTemplate, type Emitter } from "@vkstrata/generator";
import { dependencyNames } from "@vkstrata/model";

/** The tables of src/creation/tables.h. */
export const creationTables: Emitter = {
  name: "creation-tables",
  emit(input) {
    const { versions, extensions, structs } = input.vk;
    const text = renderTemplate(join(input.projectDirectory, "emitters/creation/tables.cpp.hbs"), {
      latestVersion: Object.values(versions).at(-1)?.nameApi,
      promotions: Object.values(extensions).flatMap(({ name, promotedTo }) =>
        promotedTo && extensions[promotedTo] ? { from: extensionId(name), to: extensionId(promotedTo) } : [],
      ),
      featureStructs: Object.values(structs)
        .filter((struct) => struct.extends.includes("VkPhysicalDeviceFeatures2"))
        .map(({ name, availability }) => ({
          name,
          extension: extensionId([...dependencyNames(availability)].find((each) => extensions[each]) ?? "none"),
        })),
    });
    return [{ path: "creation/tables.cpp", text }];
  },
};
