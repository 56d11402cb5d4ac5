import { bindings, lookUp, VK } from "../bindings/tables";
import type { Link } from "../bindings/values";
import type { VkInstanceCreateInfo } from "../generated/vulkan";
import { settingsAsStruct } from "../world/settings";
import type { App } from "./app";
import type { CallbackOptions } from "./messages";

export const DEFAULT_API_VERSION = "1.3";

export interface InstanceOptions {
  /** "1.3" by default. */
  apiVersion?: string;
  extensions?: readonly string[];
  /** In place of the world's, by the loader's names. */
  layerNames?: readonly string[];
  /** By default there is a messenger, also during the instance's creation and destruction. */
  messenger?: CallbackOptions | false;
  pNext?: readonly Link[];
}

export function apiVersionNumber(version = DEFAULT_API_VERSION): number {
  const [, major, minor, patch = "0"] = /^(\d+)\.(\d+)(?:\.(\d+))?$/.exec(version) ?? [];
  if (major === undefined) throw new TypeError(`"${version}" is no API version. Give one such as "1.2".`);
  return (Number(major) << 22) | (Number(minor) << 12) | Number(patch);
}

export function instanceInfo(app: App, options: InstanceOptions): VkInstanceCreateInfo {
  const { world } = app;
  const { apiVersion, extensions = [], layerNames = world.layers.requested, messenger = {}, pNext = [] } = options;
  const settings = world.options.instanceSettings;
  const own: Link[] = messenger ? [app.messengerInfo(messenger)] : [];
  // The extension is not turned on for this, since loaders that predate it would refuse.
  if (settings) own.push(settingsAsStruct(settings, world.layerNames));
  return {
    pNext: own.concat(pNext),
    pApplicationInfo: { pApplicationName: "vkstrata test", apiVersion: apiVersionNumber(apiVersion) },
    ppEnabledLayerNames: layerNames,
    ppEnabledExtensionNames: [...new Set([...(messenger ? ["VK_EXT_debug_utils"] : []), ...extensions])],
  };
}

export function allMessageTypes(): number {
  return (
    VK.DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT |
    VK.DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
    VK.DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT
  );
}

/** Destroys what is still alive, newest first, once the devices are idle. */
export function destroyAll({ vk, caller: { objects } }: App): void {
  const { handles, commands } = bindings();
  for (const { type, handle } of objects.live) if (type === "VkDevice") vk.try.vkDeviceWaitIdle({ device: handle });
  for (let object = objects.live.at(-1); object; object = objects.live.at(-1)) {
    const { type, handle, instance, device, pAllocator } = object;
    const destroyer = lookUp(handles, type, "handle type").destroyer ?? "";
    const parameter = lookUp(commands, destroyer, "command").params.at(-2)?.name ?? "";
    // Below its core version, a command goes by the name that its extension gave it.
    const owned = vk.with({ instance, device });
    const names = ["", "KHR", "EXT"].map((suffix) => destroyer + suffix).filter((name) => name in commands);
    const name = names.length > 1 ? names.find((each) => owned.procAddress(each)) : destroyer;
    owned.call(name ?? destroyer, { [parameter]: handle, pAllocator });
  }
}
