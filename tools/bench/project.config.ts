import { defineProject } from "@vkstrata/generator";

export default defineProject({ name: "bench", emitters: [] });
