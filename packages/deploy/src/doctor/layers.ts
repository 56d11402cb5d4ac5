import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { canonicalName } from "@vkstrata/builder";
import { manifestsAt, splitList } from "@vkstrata/launcher";
import { isObject, statOf, stringsIn } from "../files";
import { OVERRIDE_LAYER } from "../layer-files";
import { listed, type Diagnosis, type Fault } from "./diagnosis";
import { isOnByItself, isOurs, readLayers, switchOf, type FoundLayer } from "./layer-manifests";
import { OTHER_WORD_SIZE, type Libraries } from "./libraries";
import type { Machine } from "./machine";

export interface LayerSets {
  /** Those that the loader finds. */
  visible: FoundLayer[];
  /** Those in the build folder. */
  built: FoundLayer[];
  /** Those that the user asked about. */
  given: FoundLayer[];
}

const ENTRY_POINTS = ["vkNegotiateLoaderLayerInterfaceVersion", "vkGetInstanceProcAddr"];
const FAILS_PROGRAMS = " While it is in the path of loader 1.3.239, every program that lists layers fails.";

/** Also notes each layer's fault in it, for the checks that follow. */
export async function checkLayers(sets: LayerSets, machine: Machine, libraries: Libraries): Promise<Diagnosis[]> {
  const { visible, built, given } = sets;
  const all = [...given, ...visible, ...built];
  for (const layer of all) layer.fault ??= await checkLibrary(layer, libraries);
  for (const set of [visible, built, given]) {
    for (const layer of set) layer.fault ??= checkComponents(layer, [...set, ...visible], machine);
  }

  const requested = splitList(machine.env.VK_INSTANCE_LAYERS);
  const diagnoses = new Map<string, Diagnosis>();
  for (const layer of all) {
    const { fault, path, name } = layer;
    const key = `${path}\0${name}`;
    if (!fault || diagnoses.has(key)) continue;
    const isAsked = given.includes(layer) || isOurs(layer);
    const isMissed = requested.includes(name) && visible.every((other) => other.name !== name || other.fault);
    // Distributions install such twins for 32-bit programs.
    if (fault.kind === OTHER_WORD_SIZE && !isAsked && !isMissed) continue;
    const isFatal = ["manifest-syntax", "manifest-encoding"].includes(fault.kind);
    // A build for another platform is there to be bundled.
    const isCrossBuild =
      built.includes(layer) && (fault.kind === "architecture" || String(layer.fields.library_path).endsWith(".dll"));
    const severity = isCrossBuild ? "note" : isAsked || isFatal || requested.includes(name) ? "error" : "warning";
    const message = `${listed([name || "A layer"])} will not load. ${fault.message}${isFatal ? FAILS_PROGRAMS : ""}`;
    diagnoses.set(key, { id: `layer.${fault.kind}`, severity, message, fix: fault.fix, path });
  }
  return [...summarize(sets), ...diagnoses.values(), ...findDuplicates(visible, libraries)];
}

function checkLibrary({ path, fields }: FoundLayer, libraries: Libraries): Promise<Fault | undefined> | undefined {
  const { library_path: library, functions } = fields;
  if (typeof library !== "string") return undefined;
  const renamed = stringsIn(ENTRY_POINTS.map((name) => (isObject(functions) ? functions[name] : undefined)));
  return libraries.check(path, library, [...renamed, ...ENTRY_POINTS]);
}

function checkComponents(layer: FoundLayer, known: FoundLayer[], { cwd, env }: Machine): Fault | undefined {
  const paths = layer.name === OVERRIDE_LAYER ? stringsIn(layer.fields.override_paths) : [];
  const own = paths.flatMap((entry) => manifestsAt(resolve(cwd, entry))).flatMap((path) => readLayers(path, false));
  const candidates = paths.length > 0 ? [...known.filter(({ implicit }) => implicit), ...own] : known;
  const release = ({ fields }: FoundLayer): string => String(fields.api_version).split(".").slice(0, 2).join(".");

  for (const name of layer.components) {
    const component = candidates.find((other) => other.name === name && other.name !== layer.name && !other.fault);
    if (!component) {
      const message = `Its component ${listed([name])} is missing or will not load.`;
      return { kind: "component", message, fix: 'Install or mend that layer, or take it out of "component_layers".' };
    }
    // Only the override turns such a component on.
    const canBeOff = layer.name !== OVERRIDE_LAYER && component.implicit;
    if (canBeOff && switchOf(component.fields.enable_environment) && !isOnByItself(component, env)) {
      const message = `Its component ${name} is an implicit layer that is off, which the loader leaves out.`;
      return { kind: "component-off", message, fix: `Install ${component.path} as an explicit layer instead.` };
    }
    if (release(component).localeCompare(release(layer), "en", { numeric: true }) < 0) {
      const message = `It is for Vulkan ${release(layer)}, and its component ${name} only for ${release(component)}.`;
      return { kind: "component-version", message, fix: `Lower its "api_version" to ${release(component)}.0.` };
    }
  }
  return undefined;
}

function summarize({ visible, built, given }: LayerSets): Diagnosis[] {
  const line = (id: string, heading: string, layers: FoundLayer[], short = false): Diagnosis[] => {
    const names = new Set(layers.filter(({ fault }) => !fault).map(({ name }) => (short ? canonicalName(name) : name)));
    return names.size > 0 ? [{ id, severity: "ok", message: `${heading}: ${listed([...names].sort(), 20)}` }] : [];
  };
  const message = "No layer is built yet. vkstrata run builds those that it needs.";
  return [
    ...line("layer.given", "Checked", given),
    ...line("layer.found", "Registered", visible),
    ...(built.length > 0
      ? line("layer.built", "Built", built, true)
      : [{ id: "layer.none-built", severity: "note", message } as const]),
  ];
}

/** Two manifests that lead to one library do no harm. */
function findDuplicates(visible: FoundLayer[], libraries: Libraries): Diagnosis[] {
  const layers = visible.filter(
    ({ name, fault }) => name && name !== OVERRIDE_LAYER && fault?.kind !== OTHER_WORD_SIZE,
  );
  const identity = ({ path, fields, components }: FoundLayer): string => {
    const library = typeof fields.library_path === "string" ? libraries.locate(path, fields.library_path) : undefined;
    return library && statOf(library) ? realpathSync.native(library) : (library ?? components.join());
  };
  return [...new Set(layers.map(({ name }) => name))].flatMap((name): Diagnosis[] => {
    const [first, ...others] = layers.filter((layer) => layer.name === name);
    const rivals = others.filter((other) => first && identity(other) !== identity(first)).map(({ path }) => path);
    if (!first || rivals.length === 0) return [];
    const message = `${name} is also in ${listed(rivals)}. Newer loaders take the first, and 1.3.239 may take the last.`;
    return [
      {
        id: "layer.duplicate",
        severity: "warning",
        message,
        fix: "Uninstall or delete all but one.",
        path: first.path,
      },
    ];
  });
}
