import { defineModule } from "@vkstrata/generator";

/** Claims the objects that a call uses without naming them. */
export default defineModule({
  name: "threading",
  hooks: ["vkDeviceWaitIdle", "vkDestroyDevice", "vkResetDescriptorPool", "vkDestroyDescriptorPool"],
});
