import { defineProject } from "@vkstrata/generator";
import { bindingsEmitter } from "./emitters/bindings";
import { typesEmitter } from "./emitters/types";

export default defineProject({ name: "test-worker", emitters: [bindingsEmitter, typesEmitter] });
