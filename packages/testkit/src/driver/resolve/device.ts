import type { Extension, VulkanObject } from "@vkstrata/model";
import type { TestDeviceConfig, TestDriverPreset } from "../config";
import { defaultHardware } from "../defaults/device";
import { presetExtensions } from "../defaults/extensions";
import { defaultOutputs } from "../defaults/outputs";
import { defaultProperty } from "../defaults/properties";
import type { WireObject } from "../wire";
import { checkKeys, refuseName } from "./errors";
import { resolveFormats } from "./formats";
import { resolveDeviceFault, setCounters, setMemory, setQueueFamilies } from "./hardware";
import { chooseExtensions, extensionRevisions, Offer, packVersion } from "./offer";
import { Outputs } from "./outputs";
import { rememberByKey } from "./remember";
import { StructFamily } from "./struct-family";
import { encodeInteger } from "./values";

const PRESETS = ["minimal", "default", "everything"];
const KEYS: (keyof TestDeviceConfig)[] = [
  "preset",
  "name",
  "apiVersion",
  "extensions",
  "features",
  "limits",
  "properties",
  "queueFamilies",
  "memoryHeaps",
  "memoryTypes",
  "formats",
  "performanceCounters",
  "deviceFault",
  "clockOffsetNs",
  "outputs",
];

const propertyOf = rememberByKey(defaultProperty);

/** What a device takes from the driver around it. */
export interface DriverContext {
  preset: TestDriverPreset;
  apiVersion: string;
  instanceExtensions: Extension[];
}

export function checkPreset(preset: TestDriverPreset, path: string): TestDriverPreset {
  return PRESETS.includes(preset) ? preset : refuseName(path, "preset", preset, PRESETS);
}

export function resolveDevice(
  vk: VulkanObject,
  driver: DriverContext,
  given: TestDeviceConfig,
  index: number,
): WireObject {
  const path = `devices[${index}]`;
  checkKeys(path, given, KEYS);
  const preset = checkPreset(given.preset ?? driver.preset, `${path}.preset`);
  const defined = Object.entries(given).filter(([, value]) => value !== undefined);
  const config = { ...defaultHardware(vk, preset), ...(Object.fromEntries(defined) as TestDeviceConfig) };
  // Types of a custom list of heaps cannot refer to the default second heap.
  if (!given.memoryTypes && config.memoryHeaps.length === 1) {
    config.memoryTypes = config.memoryTypes.map(({ propertyFlags }) => ({ propertyFlags }));
  }
  const apiVersion = packVersion(vk, config.apiVersion ?? driver.apiVersion, `${path}.apiVersion`);
  const { instanceExtensions } = driver;
  const extensions = chooseExtensions(
    vk,
    {
      level: "device",
      preset: presetExtensions(vk, preset, "device"),
      list: config.extensions,
      apiVersion,
      instanceExtensions,
    },
    `${path}.extensions`,
  );
  const offer = new Offer(vk, apiVersion, [...instanceExtensions, ...extensions]);

  const outputs = new Outputs(vk);
  Object.assign(
    outputs.values,
    features(vk, offer, preset, config, path),
    properties(vk, offer, apiVersion, config, index),
  );
  setMemory(outputs, config, path);
  outputs.setDefaults(defaultOutputs(vk, index, 2 ** config.memoryTypes.length - 1));
  const presentFamilies = setQueueFamilies(vk, outputs, config.queueFamilies, `${path}.queueFamilies`);
  const counters = setCounters(outputs, config.performanceCounters, `${path}.performanceCounters`);
  outputs.set(config.outputs ?? {}, `${path}.outputs`);
  return {
    extensions: extensionRevisions(extensions),
    outputs: outputs.values,
    formats: resolveFormats(vk, offer, config, `${path}.formats`),
    presentFamilies,
    counters,
    deviceFault: resolveDeviceFault(vk, config.deviceFault ?? {}, `${path}.deviceFault`),
    clockOffsetNs: encodeInteger(vk, "uint64_t", config.clockOffsetNs, `${path}.clockOffsetNs`),
  };
}

function features(
  vk: VulkanObject,
  offer: Offer,
  preset: TestDriverPreset,
  config: TestDeviceConfig,
  path: string,
): WireObject {
  // Protected memory needs a queue and a memory type of its own, which only "everything" has.
  const isOn = (name: string): boolean =>
    preset === "everything" || (preset === "default" && name !== "protectedMemory");
  const family = new StructFamily(vk, offer, "feature", ({ name }) => isOn(name));
  family.set(config.features ?? {}, `${path}.features`);
  return family.values;
}

function properties(
  vk: VulkanObject,
  offer: Offer,
  apiVersion: number,
  config: TestDeviceConfig,
  index: number,
): WireObject {
  const identity = new Map(
    Object.entries({
      apiVersion,
      deviceName: `vkstrata test device ${index}`,
      deviceID: index + 1,
      deviceUUID: [index + 1],
    }),
  );
  const family = new StructFamily(
    vk,
    offer,
    "property",
    (member) => identity.get(member.name) ?? propertyOf(member, vk),
  );
  family.set({ deviceName: config.name }, `devices[${index}].name`);
  family.set(config.limits ?? {}, `devices[${index}].limits`);
  family.set(config.properties ?? {}, `devices[${index}].properties`);
  return family.values;
}
