import { StringPool } from "../c/string-pool";
import type { Emitter } from "../emitter";
import { chainableStructs, type ChainableStruct } from "../reflection/chainable";
import { renderFiles } from "./render-files";

/** Extension N numbers its enum values from EXTENSION_BASE + (N - 1) * BLOCK_SIZE. */
const EXTENSION_BASE = 1_000_000_000;
const BLOCK_SIZE = 1000;

/** The tables behind vk/chain.h: each struct's sType, and the way back from an sType to its struct. */
export const chain: Emitter = {
  name: "chain",
  emit({ vk }) {
    const chainable = chainableStructs(vk);
    const names = new StringPool();
    const structs = chainable.map(({ struct: { name, sType } }) => ({ name, sType, nameOffset: names.add(name) }));
    return renderFiles(["vk/structure_types.h", "vk/structure_types.cpp"], {
      structs,
      names: names.strings,
      extensionBase: EXTENSION_BASE,
      blockSize: BLOCK_SIZE,
      ...lookupBlocks(chainable),
    });
  },
};

/** A table of two levels. Block 0 has the values of the core, and block N those of extension N. */
function lookupBlocks(chainable: ChainableStruct[]): object {
  const sparse: number[][] = [];
  chainable.forEach(({ value }, index) => {
    const isCore = value < EXTENSION_BASE;
    const block = isCore ? 0 : Math.floor((value - EXTENSION_BASE) / BLOCK_SIZE) + 1;
    (sparse[block] ??= [])[isCore ? value : value % BLOCK_SIZE] = index;
  });
  let slotCount = 0;
  const blocks = Array.from(sparse, (slots: (number | undefined)[] = [], number) => {
    const start = slotCount;
    slotCount += slots.length;
    return { number, start, slots: Array.from(slots, (index) => index ?? -1) };
  });
  return { blocks, slotCount };
}
