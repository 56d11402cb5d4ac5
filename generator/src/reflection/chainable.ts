import { resolveAlias, type Struct, type VulkanObject } from "@vkstrata/model";

export interface ChainableStruct {
  struct: Struct;
  /** The number behind its sType. */
  value: number;
}

/** The structs that have an sType, by its value. They come first among the struct IDs, in this order. */
export function chainableStructs(vk: VulkanObject): ChainableStruct[] {
  const values = new Map(vk.enums.VkStructureType?.fields.map(({ name, value }) => [name, value]));
  return Object.values(vk.structs)
    .flatMap((struct) => {
      const value = struct.sType === null ? undefined : values.get(resolveAlias(vk, struct.sType));
      return value === undefined ? [] : [{ struct, value }];
    })
    .sort((a, b) => a.value - b.value);
}
