import { defineLayer } from "@vkstrata/generator";
import { objectsEmitters, objectsModules } from "./emitters/objects";
import { parametersEmitters, parametersModule, recordingModule } from "./emitters/parameters";
import { passesModule } from "./emitters/passes";
import { resourcesModule } from "./emitters/resources";
import { REVIEWED_EXTENSIONS } from "./reviewed-extensions";

export default defineLayer({
  name: "validation",
  description: "Checks parameters, object lifetimes, threading, extensions and features against the specification",
  purposes: ["validation"],
  catchesAbsentCore: true,
  // Those that report come before those that keep state, so that a call which a callback vetoes changes none.
  uses: ["messages", parametersModule, "rules", recordingModule, passesModule, resourcesModule, ...objectsModules],
  hooks: ["onRuleBroken"],
  rules: { writtenFor: "1.3.239", reviewedExtensions: REVIEWED_EXTENSIONS, objectsHeader: "objects/for_rules.h" },
  replaces: { layer: "VK_LAYER_KHRONOS_validation" },
  emitters: [...parametersEmitters, ...objectsEmitters],
});
