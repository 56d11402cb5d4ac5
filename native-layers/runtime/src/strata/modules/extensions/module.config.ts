import { defineModule } from "@vkstrata/generator";

/** Turns on what a layer needs, and offers what it provides where nothing below does. */
export default defineModule({
  name: "extensions",
  position: "last",
  always: true,
  hooks: ["vkCreateInstance", "vkCreateDevice", "vkEnumerateDeviceExtensionProperties", "vkGetPhysicalDeviceFeatures2"],
  provides: ["VK_EXT_layer_settings"],
});
