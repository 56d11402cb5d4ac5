import { defineModule } from "@vkstrata/generator";

/** Checks the extensions and features that the program asks for. */
export default defineModule({
  name: "creation",
  hooks: ["vkCreateInstance", "vkCreateDevice"],
});
