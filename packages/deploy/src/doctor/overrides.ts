import { basename, dirname, join, relative } from "node:path";
import { canonicalName } from "@vkstrata/builder";
import { shellWord, userDataFolder } from "@vkstrata/launcher";
import { PINS_FILE } from "../bundle/layout";
import { statOf, stringsIn } from "../files";
import { readReceipt, usersOf } from "../install/receipt";
import { OVERRIDE_LAYER } from "../layer-files";
import { listed, type Diagnosis } from "./diagnosis";
import { isOnByItself, isOurs, switchOf, type FoundLayer } from "./layer-manifests";
import { matchesFilter, type Machine } from "./machine";

const LEAVE_BUNDLE = "If that is not meant, take the bundle out of XDG_CONFIG_DIRS and VK_ADD_IMPLICIT_LAYER_PATH.";

/** The layers that are on, or forced off, without any program's asking. */
export function checkImplicitLayers(visible: FoundLayer[], { env }: Machine): Diagnosis[] {
  const implicit = visible.filter((layer) => layer.implicit && layer.name);
  const others = implicit.filter((layer) => layer.name !== OVERRIDE_LAYER && !isOurs(layer) && !layer.fault);
  const active = [...new Set(others.filter((layer) => isOnByItself(layer, env)).map(({ name }) => name))];
  const overrides = implicit.filter(({ name }) => name === OVERRIDE_LAYER);
  const ours = implicit.filter(isOurs);
  const diagnoses = [
    ...overrides.map((layer) => describeOverride(layer, env)),
    ...findRivalOverrides(overrides),
    ...ours.filter((layer) => !isInBundle(layer)).map((layer) => describeInstall(layer, env)),
    ...describeBundles(ours.filter((layer) => isInBundle(layer) && isOnByItself(layer, env))),
  ];
  if (active.length === 0) return diagnoses;
  const fix = "To rule them out as a cause, run the program with VK_LOADER_LAYERS_DISABLE='~implicit~'.";
  return [
    ...diagnoses,
    { id: "override.implicit-layers", severity: "note", message: `On in every program: ${listed(active, 20)}`, fix },
  ];
}

function describeOverride(layer: FoundLayer, env: NodeJS.ProcessEnv): Diagnosis {
  const { path, fields, components } = layer;
  const phrase = (verb: string, items: string[]): string[] => (items.length > 0 ? [`${verb} ${listed(items)}`] : []);
  const effects = [
    ...phrase("turns on", components),
    ...phrase("blocks", stringsIn(fields.blacklisted_layers)),
    ...phrase("hides VK_LAYER_PATH and all explicit layers outside", stringsIn(fields.override_paths)),
  ];
  const programs = listed(stringsIn(fields.app_keys)) || "every program";
  const isOn = isOnByItself(layer, env);
  const message = `For ${programs}, an override ${effects.join("; ") || "does nothing"}.${isOn ? "" : " It is off in this environment."}`;
  const fix = isInBundle(layer) ? LEAVE_BUNDLE : "Delete the file, or end the override in Vulkan Configurator.";
  return { id: "override.manifest", severity: isOn ? "warning" : "note", message, fix, path };
}

function findRivalOverrides(overrides: FoundLayer[]): Diagnosis[] {
  const paths = overrides.filter(({ fields }) => stringsIn(fields.app_keys).length === 0).map(({ path }) => path);
  if (paths.length < 2) return [];
  const message = `Several overrides are for every program: ${listed(paths)}. Newer loaders obey the first, and 1.3.239 can crash.`;
  return [{ id: "override.rivals", severity: "error", message, fix: "Keep one. A bundle's start script needs none." }];
}

function describeBundles(pins: FoundLayer[]): Diagnosis[] {
  return [...new Set(pins.map(({ path }) => path))].map((path) => {
    const message = `A bundle turns on ${listed(pins.filter((pin) => pin.path === path).map(({ name }) => name))} in every program.`;
    return { id: "override.bundle", severity: "warning", message, fix: LEAVE_BUNDLE, path };
  });
}

function describeInstall(layer: FoundLayer, env: NodeJS.ProcessEnv): Diagnosis {
  const { name, path, fields } = layer;
  const enable = switchOf(fields.enable_environment)?.join("=");
  const isOn = isOnByItself(layer, env);
  const cause = matchesFilter(name, env.VK_LOADER_LAYERS_ENABLE) ? "VK_LOADER_LAYERS_ENABLE" : enable;
  const state = isOn ? `is on in every program${cause ? `, because of ${cause}` : ""}` : "is off in this environment";
  const message = `${name} is installed as an implicit layer, and ${state}.`;
  return {
    id: "override.implicit-install",
    severity: isOn ? "warning" : "note",
    message,
    fix: howToRemove(layer, env),
    path,
  };
}

function dataFolderOf({ path }: FoundLayer): string {
  return join(path, "../../..");
}

function isInBundle({ path }: FoundLayer): boolean {
  return statOf(join(dirname(path), basename(PINS_FILE))) !== undefined;
}

function howToRemove(layer: FoundLayer, env: NodeJS.ProcessEnv): string {
  const folder = dataFolderOf(layer);
  const isUsers = relative(userDataFolder(env), folder) === "";
  try {
    const { files, layers } = readReceipt(folder);
    if (files[relative(folder, layer.path)] && (isUsers || basename(folder) === "share")) {
      const names = [...usersOf(layer.name, layers), layer.name];
      const prefix = isUsers ? "" : ` --prefix ${shellWord(dirname(folder))}`;
      return `vkstrata uninstall --layers ${shellWord(names.map(canonicalName).join(","))}${prefix}`;
    }
  } catch {
    // With a damaged receipt, uninstall would refuse.
  }
  return "Delete the manifest.";
}
