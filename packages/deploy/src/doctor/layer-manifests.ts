import { basename } from "node:path";
import { isObject, stringsIn } from "../files";
import type { Fault } from "./diagnosis";
import { readLoaderFile } from "./json-file";
import { matchesFilter } from "./machine";

/** One layer of a manifest, or a manifest in which none can be made out. */
export interface FoundLayer {
  path: string;
  implicit: boolean;
  /** Empty if it has none. */
  name: string;
  fields: Record<string, unknown>;
  components: string[];
  /** What is wrong with the manifest or, once that has been checked, with the library. */
  fault?: Fault;
}

const REQUIRED = ["name", "type", "api_version", "implementation_version", "description"];
const MAX_TEXT_BYTES = 255;

export function isOurs({ name, path }: FoundLayer): boolean {
  return name.startsWith("VK_LAYER_STRATA_") || basename(path).startsWith("VkLayer_strata_");
}

export function readLayers(path: string, implicit: boolean): FoundLayer[] {
  const { json = {}, fault } = readLoaderFile(path);
  const entries = (Array.isArray(json.layers) ? json.layers : [json.layer]).filter(isObject);
  if (entries.length === 0) {
    // A folder in VK_LAYER_PATH may hold drivers too.
    if (!fault && "ICD" in json) return [];
    return [
      { path, implicit, name: "", fields: {}, components: [], fault: fault ?? lacks(json, "layer", "an object") },
    ];
  }
  return entries.map((fields) => ({
    path,
    implicit,
    name: typeof fields.name === "string" ? fields.name : "",
    fields,
    components: stringsIn(fields.component_layers),
    fault: fault ?? findBadField(json, fields, implicit),
  }));
}

function findBadField(
  json: Record<string, unknown>,
  fields: Record<string, unknown>,
  implicit: boolean,
): Fault | undefined {
  if (typeof json.file_format_version !== "string") return lacks(json, "file_format_version", "a string");
  const missing = REQUIRED.find((key) => typeof fields[key] !== "string");
  if (missing) return lacks(fields, missing, "a string");
  const long = REQUIRED.find((key) => Buffer.byteLength(String(fields[key])) > MAX_TEXT_BYTES);
  if (long)
    return badField(`Its "${long}" has more than ${MAX_TEXT_BYTES} bytes, which newer loaders refuse.`, "Shorten it.");
  if (fields.type !== "GLOBAL" && fields.type !== "INSTANCE") {
    return badField(`Its "type" is ${JSON.stringify(fields.type)}.`, 'Write "GLOBAL".');
  }
  if (!Array.isArray(fields.component_layers)) {
    if (typeof fields.library_path !== "string") return lacks(fields, "library_path", "a string");
  } else if ("library_path" in fields) {
    return badField('It has both "library_path" and "component_layers".', "Remove one of them.");
  }
  if (implicit && !switchOf(fields.disable_environment)) {
    return lacks(fields, "disable_environment", 'an object such as { "MY_LAYER_DISABLE": "1" }');
  }
  return undefined;
}

function lacks(object: Record<string, unknown>, key: string, type: string): Fault {
  if (key in object) return badField(`Its "${key}" is not ${type}.`, "Correct it.");
  const near = Object.keys(object).find((other) => other.trim().toLowerCase() === key);
  if (near)
    return badField(`It has ${JSON.stringify(near)}, which not every loader takes for "${key}".`, `Write "${key}".`);
  return badField(`It has no "${key}".`, `Add it, as ${type}.`);
}

function badField(message: string, fix: string): Fault {
  return { kind: "manifest-field", message, fix };
}

/** The variable and value of an `enable_environment` or `disable_environment`. */
export function switchOf(field: unknown): [name: string, value: string] | undefined {
  const [name, value] = (isObject(field) && Object.entries(field)[0]) || [];
  return name !== undefined && typeof value === "string" ? [name, value] : undefined;
}

/** Whether an implicit layer is on in a program that does not ask for it. */
export function isOnByItself({ name, implicit, fields }: FoundLayer, env: NodeJS.ProcessEnv): boolean {
  const [enable, disable] = [switchOf(fields.enable_environment), switchOf(fields.disable_environment)];
  if (!implicit || (disable && env[disable[0]] !== undefined)) return false;
  if (matchesFilter(name, env.VK_LOADER_LAYERS_ENABLE)) return true;
  const filter = env.VK_LOADER_LAYERS_DISABLE ?? "";
  const isFiltered = filter.includes("~implicit~") || matchesFilter(name, filter);
  if (isFiltered && !matchesFilter(name, env.VK_LOADER_LAYERS_ALLOW)) return false;
  return !enable || env[enable[0]] === enable[1];
}
