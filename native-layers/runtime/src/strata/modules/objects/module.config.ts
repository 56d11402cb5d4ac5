import { defineModule } from "@vkstrata/generator";
import { destructionOf, makingOf } from "./emitters/lifetimes";

/** Keeps a record of every object, with its create info. */
export default defineModule({
  name: "objects",
  position: "inner",
  uses: ["names"],
  includes: ["strata/modules/objects/tracked.h"],
  hooks: [
    "vkResetDescriptorPool",
    "vkDeferredOperationJoinKHR",
    "vkGetDeferredOperationResultKHR",
    { each: (command, vk) => (makingOf(vk, command) ?? destructionOf(vk, command)) !== undefined },
  ],
});
