import { defineModule } from "@vkstrata/generator";

/** Follows what is bound and mapped, and counts what the device's limits count. */
export default defineModule({
  name: "resources",
  hooks: [
    "vkAllocateMemory",
    "vkFreeMemory",
    "vkBindBufferMemory",
    "vkBindBufferMemory2",
    "vkBindImageMemory",
    "vkBindImageMemory2",
    "vkMapMemory",
    "vkUnmapMemory",
    "vkCreateSampler",
    "vkDestroySampler",
  ],
});
