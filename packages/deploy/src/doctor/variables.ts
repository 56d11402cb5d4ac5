import { resolve } from "node:path";
import { shellWord, splitList } from "@vkstrata/launcher";
import { didYouMean } from "@vkstrata/registry";
import { statOf } from "../files";
import { listed, type Diagnosis } from "./diagnosis";
import type { FoundLayer } from "./layer-manifests";
import type { Machine } from "./machine";

/** The first that matches says what a variable does. */
const EFFECTS: [name: RegExp, effect: string][] = [
  [/^VK_(INSTANCE_LAYERS|LOADER_LAYERS_ENABLE)$/, "turns layers on in every program"],
  [/^VK_LOADER_LAYERS_DISABLE$/, "turns layers off, even if a program asks for them"],
  [/^VK_LOADER_LAYERS_ALLOW$/, "exempts layers from VK_LOADER_LAYERS_DISABLE"],
  [/^VK_LAYER_PATH$/, "hides all explicit layers in other places, those of VK_ADD_LAYER_PATH too"],
  [/^VK_IMPLICIT_LAYER_PATH$/, "hides all implicit layers in other places from newer loaders"],
  [/^VK_ADD_(IMPLICIT_)?LAYER_PATH$/, "adds places to look for layers"],
  [/^VK_(DRIVER_FILES|ICD_FILENAMES)$/, "hides all other drivers"],
  [/^VK_ADD_DRIVER_FILES$/, "adds drivers"],
  [/^(VK_LOADER_(DRIVERS_.*|.*_SELECT|.*_ID_FILTER)|MESA_VK_DEVICE_SELECT)$/, "chooses among drivers or devices"],
  [/^VK_LOADER_/, "changes how the loader works"],
  [/^VK_STRATA_.*_(EN|DIS)ABLE$/, "switches an implicit layer"],
  [/^VK_STRATA_/, "beats every settings file"],
  [/^VK_(KHRONOS|LUNARG|LAYER|VALIDATION)_/, "is a setting of a layer"],
];
const LISTS_OF_PATHS = /^VK_(ADD_)?((IMPLICIT_)?LAYER_PATH|DRIVER_FILES|ICD_FILENAMES)$/;
/** The check of settings files speaks of it. */
const JUDGED_ELSEWHERE = "VK_LAYER_SETTINGS_PATH";

export function checkVariables({ env, cwd }: Machine, visible: FoundLayer[]): Diagnosis[] {
  const diagnoses = Object.keys(env)
    .sort()
    .flatMap((name): Diagnosis[] => {
      const value = env[name];
      const effect = EFFECTS.find(([pattern]) => pattern.test(name))?.[1];
      if (!value || !effect || name === JUDGED_ELSEWHERE) return [];
      const missing = LISTS_OF_PATHS.test(name) ? splitList(value).filter((entry) => !statOf(resolve(cwd, entry))) : [];
      const message = `${name}=${listed([value])} ${effect}.${missing.length > 0 ? ` There is no ${listed(missing)}.` : ""}`;
      return [
        {
          id: "override.variable",
          severity: "warning",
          message,
          fix: `If that is not meant: unset ${shellWord(name)}`,
        },
      ];
    });
  const known = visible.map(({ name }) => name).filter(Boolean);
  const unknown = splitList(env.VK_INSTANCE_LAYERS).filter((name) => !known.includes(name));
  return [...diagnoses, ...unknown.map((name) => explainUnknownLayer(name, known))];
}

function explainUnknownLayer(name: string, known: string[]): Diagnosis {
  const message = `VK_INSTANCE_LAYERS names ${JSON.stringify(name)}, which the loader cannot find.`;
  let fix = `Install it, or correct the name.${didYouMean(name, known)}`;
  if (/[,;\s]/.test(name)) fix = 'Put ":" between the names, and nothing else.';
  else if (name.startsWith("VK_LAYER_STRATA_"))
    fix = "Register it with vkstrata install, or use vkstrata run or vkstrata env.";
  return { id: "layer.unknown", severity: "error", message, fix };
}
