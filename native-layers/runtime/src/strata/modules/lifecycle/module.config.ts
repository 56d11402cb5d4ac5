import { defineModule } from "@vkstrata/generator";

/** Registers instances, devices and queues as soon as the driver has made them, and until it destroys them. */
export default defineModule({
  name: "lifecycle",
  position: "last",
  always: true,
  hooks: [
    "vkCreateInstance",
    "vkDestroyInstance",
    "vkCreateDevice",
    "vkDestroyDevice",
    "vkGetDeviceQueue",
    "vkGetDeviceQueue2",
  ],
});
