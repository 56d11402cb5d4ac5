import { area } from "../area";
import { fake, link, UNCHECKED } from "./support";

// Each of the first two types can be exported, but only the first is compatible with anything.
const outputs = {
  VkExternalMemoryProperties: { compatibleHandleTypes: 1, externalMemoryFeatures: 6 },
};
const { breaks, allows } = area(["resources/external"], fake([], { outputs }));

const shareAs = (handleTypes: number) => (gpu) => {
  const { vk } = gpu;
  const external = (types: number) => link("VkExternalMemoryBufferCreateInfo", { handleTypes: types });
  const buffer = gpu.buffer({ size: 4096, memory: false, ...external(1) });
  const pNext = [
    { $type: "VkExportMemoryAllocateInfo", handleTypes },
    { $type: "VkMemoryDedicatedAllocateInfo", buffer },
  ];
  vk.vkAllocateMemory({ pAllocateInfo: { allocationSize: 4096, pNext } });
  vk.vkCreateBuffer({ pCreateInfo: { size: 4, usage: 1, ...external(handleTypes) } });
  gpu.image({ memory: false, ...link("VkExternalMemoryImageCreateInfo", { handleTypes }) });
};

allows("a type that is supported", shareAs(1));
allows("no type at all", shareAs(0));
breaks(
  ["VkExportMemoryAllocateInfo-handleTypes-00656", "VkBufferCreateInfo-pNext-00920", "VkImageCreateInfo-pNext-00990"],
  UNCHECKED,
  shareAs(3),
);
