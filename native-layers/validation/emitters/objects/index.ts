import { defineModule, type Emitter, type ModuleConfig } from "@vkstrata/generator";
import { creationTables } from "./creation";
import { hooks } from "./hooks";
import { kinds } from "./kinds";
import { destructionOf, makingOf } from "./lifetimes";

/** Those that report come first, so that a call which a callback vetoes changes nothing in the store. */
export const objectsModules: ModuleConfig[] = [
  defineModule({ name: "creation", hooks: ["vkCreateInstance", "vkCreateDevice"] }),
  defineModule({
    name: "threading",
    hooks: ["vkDeviceWaitIdle", "vkDestroyDevice", "vkResetDescriptorPool", "vkDestroyDescriptorPool"],
  }),
  defineModule({ name: "leaks", hooks: ["vkDestroyDevice", "vkDestroyInstance"] }),
  defineModule({
    name: "deferred-operations",
    hooks: ["vkDeferredOperationJoinKHR", "vkGetDeferredOperationResultKHR", "vkDestroyDeferredOperationKHR"],
  }),
  defineModule({
    name: "objects",
    hooks: [
      "onUnknownHandle",
      "vkResetDescriptorPool",
      { each: (command, vk) => (makingOf(vk, command) ?? destructionOf(vk, command)) !== undefined },
    ],
  }),
];

export const objectsEmitters: Emitter[] = [kinds, hooks, creationTables];
