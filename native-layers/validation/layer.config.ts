import { defineLayer } from "@vkstrata/generator";
import { objectsEmitters, objectsModules } from "./emitters/objects";
import { parametersEmitters, parametersModules } from "./emitters/parameters";

export default defineLayer({
  name: "validation",
  description: "Checks parameters, object lifetimes, threading, extensions and features against the specification",
  purposes: ["validation"],
  catchesAbsentCore: true,
  uses: ["messages", ...parametersModules, ...objectsModules],
  replaces: { layer: "VK_LAYER_KHRONOS_validation" },
  emitters: [...parametersEmitters, ...objectsEmitters],
});
