export const MARK = 4000;

export const isMarked = (value: number): boolean => value >= MARK;

export function sum(sizes: readonly VkDescriptorPoolSize[]): number {
  let total = 0;
  for (const { descriptorCount } of sizes) total += descriptorCount;
  return total;
}
