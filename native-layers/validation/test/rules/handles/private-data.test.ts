import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { UNCHECKED } from "../resources/support";

const { breaks, allows } = area(["handles/private-data"], { features: ["privateData"] });

const keepOn = (type: string, handleOf) => (gpu) => {
  const privateDataSlot = gpu.vk.vkCreatePrivateDataSlot();
  const where = { objectType: VK[`OBJECT_TYPE_${type}`], objectHandle: handleOf(gpu), privateDataSlot };
  gpu.vk.vkSetPrivateData({ ...where, data: 1 });
  if (type !== "IMAGE") gpu.vk.vkGetPrivateData(where);
};
allows(
  "data on the device",
  keepOn("DEVICE", (gpu) => gpu.device),
);
allows(
  "data on a buffer",
  keepOn("BUFFER", (gpu) => gpu.buffer()),
);
breaks("vkCreatePrivateDataSlot-privateData-04564", { features: [] }, (gpu) => gpu.vk.vkCreatePrivateDataSlot());
breaks(
  "vkSetPrivateData-objectHandle-04017",
  { driver: "test", ...UNCHECKED },
  keepOn("IMAGE", () => 0),
);
breaks(
  ["vkSetPrivateData-objectHandle-04016", "vkGetPrivateData-objectType-04018"],
  { driver: "test", ...UNCHECKED },
  keepOn("INSTANCE", (gpu) => gpu.instance),
);
