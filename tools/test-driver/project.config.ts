import { defineProject } from "@vkstrata/generator";
import { entryPoints } from "./emitters/entry-points";

export default defineProject({ name: "test-driver", emitters: [entryPoints] });
