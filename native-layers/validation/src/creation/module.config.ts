import { defineModule } from "@vkstrata/generator";

/** Checks the extensions and features that the program asks for. */
export default defineModule({
  name: "creation",
  hooks: ["vkCreateInstance", "vkCreateDevice"],
  // Programs turn it on wherever they turn validation on.
  provides: ["VK_EXT_validation_features"],
});
