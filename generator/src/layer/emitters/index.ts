import { renderTemplate } from "../../template";
import { fileStem } from "../naming";
import { description } from "./description";
import { entryPoints } from "./entry-points";
import { hooks } from "./hooks";
import type { LayerEmitter } from "./layer-emitter";
import { manifests } from "./manifests";
import { settingsReference } from "./settings-reference";

const cmake: LayerEmitter = {
  name: "cmake",
  emit: ({ config }) => [
    { path: "CMakeLists.txt", text: renderTemplate("layer/CMakeLists.txt.hbs", { stem: fileStem(config.name) }) },
  ],
};

export const layerEmitters = [hooks, entryPoints, description, manifests, settingsReference, cmake];
