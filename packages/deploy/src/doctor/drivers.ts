import { basename } from "node:path";
import { installHint } from "@vkstrata/builder";
import { isObject } from "../files";
import { listed, type Diagnosis, type Fault } from "./diagnosis";
import { readLoaderFile } from "./json-file";
import { OTHER_WORD_SIZE, type Libraries } from "./libraries";
import { ask, findManifests, matchesFilter, type Machine } from "./machine";

const ENTRY_POINTS = ["vk_icdGetInstanceProcAddr", "vk_icdNegotiateLoaderICDInterfaceVersion", "vkGetInstanceProcAddr"];
const CHOOSING_VARIABLES = [
  "VK_DRIVER_FILES",
  "VK_ICD_FILENAMES",
  "VK_LOADER_DRIVERS_SELECT",
  "VK_LOADER_DRIVERS_DISABLE",
];

export async function checkDrivers(machine: Machine, libraries: Libraries, hasLoader: boolean): Promise<Diagnosis[]> {
  const { env } = machine;
  const manifests = findManifests(
    machine,
    "icd.d",
    env.VK_DRIVER_FILES || env.VK_ICD_FILENAMES,
    env.VK_ADD_DRIVER_FILES,
  );
  const drivers = await Promise.all(
    manifests
      .filter((path) => isChosen(basename(path), env))
      .map(async (path) => ({ path, fault: await findFault(path, libraries) })),
  );
  const usable = drivers.filter(({ fault }) => !fault).map(({ path }) => basename(path));
  const diagnoses = drivers.flatMap(({ path, fault }): Diagnosis[] => {
    if (!fault || (fault.kind === OTHER_WORD_SIZE && usable.length > 0)) return [];
    return [
      {
        id: `driver.${fault.kind}`,
        severity: "warning",
        message: `A driver will not load. ${fault.message}`,
        fix: fault.fix,
        path,
      },
    ];
  });
  if (usable.length === 0) {
    return [
      ...diagnoses,
      { id: "driver.missing", severity: "error", message: "There is no usable driver.", fix: howToGetOne(env) },
    ];
  }
  diagnoses.push({ id: "driver.found", severity: "ok", message: `Drivers: ${listed(usable, 12)}` });
  return hasLoader ? [...diagnoses, await tryDevices(env)] : diagnoses;
}

function isChosen(file: string, env: NodeJS.ProcessEnv): boolean {
  const { VK_LOADER_DRIVERS_SELECT: select, VK_LOADER_DRIVERS_DISABLE: disable } = env;
  return select ? matchesFilter(file, select) : !matchesFilter(file, disable);
}

async function findFault(path: string, libraries: Libraries): Promise<Fault | undefined> {
  const { json, fault } = readLoaderFile(path);
  if (fault) return fault;
  const library = isObject(json?.ICD) ? json.ICD.library_path : undefined;
  if (typeof library === "string") return libraries.check(path, library, ENTRY_POINTS);
  return {
    kind: "manifest-field",
    message: 'Its manifest has no "ICD" with a "library_path".',
    fix: "Install the driver again.",
  };
}

function howToGetOne(env: NodeJS.ProcessEnv): string {
  const limits = CHOOSING_VARIABLES.filter((name) => env[name]);
  if (limits.length > 0) return `The choice of drivers is limited. Correct that, or: unset ${limits.join(" ")}`;
  return `Install your GPU's driver, or Mesa's, whose lavapipe needs no GPU. ${installHint(["mesa-vulkan-drivers"])}`;
}

/** A driver that loads may still have no hardware. Layers are left out: they are judged apart, and may write files. */
async function tryDevices(env: NodeJS.ProcessEnv): Promise<Diagnosis> {
  const isAboutLayers = /^(VK_.*LAYER|VK_STRATA_|VK_LOADER_DEBUG$|(WAYLAND_)?DISPLAY$)/;
  const plain = Object.fromEntries(Object.entries(env).filter(([name]) => !isAboutLayers.test(name)));
  const quiet = { VK_LOADER_LAYERS_DISABLE: "~all~", VK_LAYER_PATH: "/dev/null", MESA_SHADER_CACHE_DISABLE: "true" };
  const { status, text } = await ask(["vulkaninfo", "--summary"], { ...plain, ...quiet });
  if (status === "absent") {
    const message = "Whether a driver finds a device was not tried, as vulkaninfo is not on PATH.";
    return { id: "driver.untried", severity: "note", message, fix: installHint(["vulkan-tools"]) };
  }
  const devices = [...text.matchAll(/^\s*deviceName\s*= (.*)/gm)].map(([, name = ""]) => name);
  if (devices.length > 0) return { id: "driver.devices", severity: "ok", message: `Devices: ${listed(devices)}` };
  const said = text.split("\n").findLast((line) => line.includes("ERROR")) ?? `it ${status}`;
  if (said.includes("OUT_OF_HOST_MEMORY")) {
    // What loader 1.3.239 makes of any manifest that it cannot parse.
    const message = `vulkaninfo fails before it reaches a driver: ${said}`;
    return { id: "driver.untried", severity: "note", message, fix: "Mend the manifests that are not JSON in UTF-8." };
  }
  return {
    id: "driver.no-device",
    severity: "error",
    message: `No driver finds a device. vulkaninfo: ${said}`,
    fix: howToGetOne(env),
  };
}
