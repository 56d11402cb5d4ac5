import { defineProject, registryEmitters, runtimeEmitters } from "@vkstrata/generator";
import modules from "./src/strata/modules";
import { forgetNames } from "./src/strata/modules/names/forget-names";
import { objectHooks } from "./src/strata/modules/objects/emitters/hooks";
import { objectKinds } from "./src/strata/modules/objects/emitters/kinds";
import { ruleTables } from "./src/strata/modules/rules/tables";

export default defineProject({
  name: "runtime",
  emitters: [...registryEmitters, ...runtimeEmitters(modules), forgetNames, objectKinds, objectHooks, ruleTables],
});
