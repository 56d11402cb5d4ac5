import { join } from "node:path";
import { renderTemplate, type Emitter, type ModuleConfig } from "@vkstrata/generator";

export const objectsModules: ModuleConfig[] = [];

export const objectsEmitters: Emitter[] = [
  {
    name: "objects",
    emit: ({ vk, projectDirectory }) => [
      {
        path: "objects/kinds.h",
        text: renderTemplate(join(projectDirectory, "emitters/objects/templates/kinds.h.hbs"), {
          kinds: Object.values(vk.handles),
        }),
      },
    ],
  },
];
