import { defineModule } from "@vkstrata/generator";

/** Lists the layer among the active tools. */
export default defineModule({
  name: "tool-info",
  position: "inner",
  always: true,
  hooks: ["vkGetPhysicalDeviceToolPropertiesEXT"],
  provides: ["VK_EXT_tooling_info"],
});
