import { resolve } from "node:path";
import type { VulkanObject } from "@vkstrata/model";
import type { Recording, TestDriverConfig } from "../config";
import { presetExtensions } from "../defaults/extensions";
import { isList, type Wire, type WireObject } from "../wire";
import { checkPreset, resolveDevice } from "./device";
import { checkKeys, refuse } from "./errors";
import { canonicalCommand, resolveFault } from "./faults";
import { chooseExtensions, extensionRevisions, packVersion } from "./offer";

/** Checks every name and fills in every default, so that the driver only looks things up. */
export function resolveConfig(vk: VulkanObject, config: TestDriverConfig): WireObject {
  checkKeys("configuration", config, [
    "preset",
    "apiVersion",
    "instanceExtensions",
    "devices",
    "record",
    "callLog",
    "faults",
  ]);
  const preset = checkPreset(config.preset ?? "default", "preset");
  const version = config.apiVersion ?? vk.headerVersionComplete;
  const apiVersion = packVersion(vk, version, "apiVersion");
  const instanceExtensions = chooseExtensions(
    vk,
    {
      level: "instance",
      preset: presetExtensions(vk, preset, "instance"),
      list: config.instanceExtensions,
      apiVersion,
      instanceExtensions: [],
    },
    "instanceExtensions",
  );
  const context = { preset, apiVersion: version, instanceExtensions };
  return {
    registry: vk.headerVersionComplete,
    apiVersion,
    extensions: extensionRevisions(instanceExtensions),
    devices: (config.devices ?? [{}]).map((device, index) => resolveDevice(vk, context, device, index)),
    record: resolveRecording(vk, config.record ?? config.callLog !== undefined),
    callLog: config.callLog === undefined ? undefined : resolve(config.callLog),
    faults: (config.faults ?? []).map((fault, index) => resolveFault(vk, fault, `faults[${index}]`)),
  };
}

export function resolveRecording(vk: VulkanObject, recording: Recording): Wire {
  if (typeof recording === "boolean") return recording;
  if (!isList(recording)) refuse("record", "expected true, false or a list of commands.");
  return recording.map((name) => canonicalCommand(vk, name, "record"));
}
