import { defineModule } from "@vkstrata/generator";
import { destroyedBy } from "./forget-names";

/** Keeps the names that the program gives its objects. */
export default defineModule({
  name: "names",
  position: "inner",
  includes: ["strata/modules/names/object_names.h"],
  hooks: [
    "vkSetDebugUtilsObjectNameEXT",
    "vkDebugMarkerSetObjectNameEXT",
    "vkAllocateCommandBuffers",
    "vkDestroyCommandPool",
    "vkAllocateDescriptorSets",
    "vkResetDescriptorPool",
    "vkDestroyDescriptorPool",
    { each: (command, vk) => destroyedBy(command, vk) !== undefined },
  ],
});
