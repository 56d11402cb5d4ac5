import { defineLayer } from "@vkstrata/generator";
import { objectsEmitters, objectsModules } from "./emitters/objects";
import { parametersEmitters, parametersModule } from "./emitters/parameters";

export default defineLayer({
  name: "validation",
  description: "Checks parameters, object lifetimes, threading, extensions and features against the specification",
  purposes: ["validation"],
  uses: ["messages", parametersModule, ...objectsModules],
  replaces: { layer: "VK_LAYER_KHRONOS_validation" },
  emitters: [...parametersEmitters, ...objectsEmitters],
});
