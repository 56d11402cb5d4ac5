import { UserError } from "@vkstrata/registry";
import type { Emitter } from "../emitter";
import type { Project } from "../project";
import { renderTemplate } from "../template";
import { layerSchema, type Layer } from "./config";
import { manifestIdentity, manifestText } from "./emitters/manifests";
import { fileStem, vulkanLayerName } from "./naming";

/** A layer that only names others: it has a manifest and no library. */
export function metaLayerProject(directory: string, file: string, config: Layer, components: string[]): Project {
  const { name, description } = config;
  const bare: Record<string, unknown> = layerSchema.parse({ name, description, components });
  const extra = Object.entries(config).find(([key, value]) => JSON.stringify(value) !== JSON.stringify(bare[key]));
  if (extra) {
    throw new UserError(`${file}: a layer with components has no code of its own. Move ${extra[0]} to another layer.`);
  }
  if (components.includes(name)) throw new UserError(`${file}: ${name} is among its own components. Remove it.`);

  const stem = fileStem(name);
  const manifests: Emitter = {
    name: "manifests",
    emit: ({ vk }) => [
      {
        path: `manifests/${stem}.json`,
        text: manifestText({ ...manifestIdentity(config, vk), component_layers: components.map(vulkanLayerName) }),
      },
    ],
  };
  const cmake: Emitter = {
    name: "cmake",
    emit: () => [{ path: "CMakeLists.txt", text: renderTemplate("layer/meta/CMakeLists.txt.hbs", { stem }) }],
  };
  return { name, directory, kind: "layer", emitters: [manifests, cmake], components };
}
