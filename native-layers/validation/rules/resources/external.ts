// The types of external handle that an object is made for, against what the device says of them.
import { bitWidth, chained, has, hasOnly, must, on } from "@vkstrata/rules";
import { externalBufferSupport, externalImageSupport } from "./driver-facts";

function everyType(types: number, test: (type: number) => boolean): boolean {
  for (let bit = 0; bit < bitWidth(types); bit++) {
    const type = 1 << (bit & 31);
    if (has(types, type) && !test(type)) return false;
  }
  return true;
}

function checkShared(id: string, types: number, supportOf: (type: number) => VkExternalMemoryProperties): void {
  // SwiftShader imports host memory, yet says nothing of it when asked.
  if (hasOnly(types, VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT)) return;
  const suitsNone = everyType(types, (type) => !has(supportOf(type).compatibleHandleTypes, types));
  must(id, !suitsNone, `the device cannot share such a resource as ${types}`);
}

on("VkBufferCreateInfo", (info) => {
  const external = chained(info, "VkExternalMemoryBufferCreateInfo");
  if (external !== null) checkShared("pNext-00920", external.handleTypes, (type) => externalBufferSupport(info, type));
});

on("VkImageCreateInfo", (info) => {
  const external = chained(info, "VkExternalMemoryImageCreateInfo");
  if (external !== null) checkShared("pNext-00990", external.handleTypes, (type) => externalImageSupport(info, type));
});

function checkExport(id: string, types: number, canExport: (type: number) => boolean): void {
  must(id, everyType(types, canExport), `the device cannot export each of ${types}, or not together`);
}

// Only a dedicated allocation tells which resource to ask about.
on("VkMemoryAllocateInfo", (info) => {
  const exported = chained(info, "VkExportMemoryAllocateInfo");
  const owner = chained(info, "VkMemoryDedicatedAllocateInfo");
  if (exported === null || owner === null) return;
  const { handleTypes } = exported;
  const { buffer, image } = owner;
  const id = "VUID-VkExportMemoryAllocateInfo-handleTypes-00656";
  const allows = ({ externalMemoryFeatures, compatibleHandleTypes }: VkExternalMemoryProperties): boolean =>
    has(externalMemoryFeatures, VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT) && has(compatibleHandleTypes, handleTypes);
  if (buffer !== null) checkExport(id, handleTypes, (type) => allows(externalBufferSupport(buffer.info, type)));
  if (image !== null) checkExport(id, handleTypes, (type) => allows(externalImageSupport(image.info, type)));
});
