import { features, must, on, type u64 } from "@vkstrata/rules";

/** The device itself counts. */
declare function isTypeOfDevice(type: VkObjectType): boolean;
declare function isObjectOfDevice(type: VkObjectType, handle: u64): boolean;

on("vkCreatePrivateDataSlot", () => must("privateData-04564", features.privateData));

on("vkSetPrivateData", ({ objectType, objectHandle }) => {
  must("objectHandle-04016", isTypeOfDevice(objectType), `an object of ${objectType} does not belong to a device`);
  if (!isTypeOfDevice(objectType)) return;
  must(
    "objectHandle-04017",
    isObjectOfDevice(objectType, objectHandle),
    `${objectHandle} is no live object of ${objectType} on this device`,
  );
});

on("vkGetPrivateData", ({ objectType }) => {
  must("objectType-04018", isTypeOfDevice(objectType), `an object of ${objectType} does not belong to a device`);
});
