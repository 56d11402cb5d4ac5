import { defineProject, registryEmitters, runtimeEmitters } from "@vkstrata/generator";
import modules from "./src/strata/modules";

export default defineProject({ name: "runtime", emitters: [...registryEmitters, ...runtimeEmitters(modules)] });
