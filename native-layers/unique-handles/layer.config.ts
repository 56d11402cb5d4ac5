import { defineLayer, defineModule } from "@vkstrata/generator";
import { carriesHandles, unwrappingHooks } from "./emitters/hooks";
import { stepTables } from "./emitters/tables";

export default defineLayer({
  name: "unique-handles",
  description: "Gives each object a handle that never repeats, so that use after free can be caught",
  purposes: ["validation"],
  nearestDriver: true,
  // Last, so that the runtime and the hooks below see only our handles, and never a value that the driver repeats.
  uses: [defineModule({ name: "wrapping", position: "last", hooks: [{ each: carriesHandles }] })],
  hooks: [
    "vkCreateInstance",
    "vkCreateDevice",
    "vkCreateDescriptorUpdateTemplate",
    "vkCreateDebugUtilsMessengerEXT",
    "vkDestroyDebugUtilsMessengerEXT",
    "vkSubmitDebugUtilsMessageEXT",
    "vkCreateDebugReportCallbackEXT",
    "vkDestroyDebugReportCallbackEXT",
    "vkDebugReportMessageEXT",
    ...[
      "vkCreateDeferredOperationKHR",
      "vkDeferredOperationJoinKHR",
      "vkGetDeferredOperationResultKHR",
      "vkGetDeferredOperationMaxConcurrencyKHR",
      "vkBuildAccelerationStructuresKHR",
    ].map((command) => ({ command, optional: true })),
  ],
  emitters: [stepTables, unwrappingHooks],
});
