import type { Bitmask, Enum } from "@vkstrata/model";
import { maskLiteral } from "../c/literals";
import { StringPool } from "../c/string-pool";
import type { Emitter } from "../emitter";
import { renderFiles } from "./render-files";

/** The tables behind vk/names.h: the names of enum values, flag bits and handle types. */
export const names: Emitter = {
  name: "names",
  emit({ vk }) {
    const types = [...Object.values({ ...vk.enums, ...vk.videoStd?.enums }), ...Object.values(vk.bitmasks)];
    const handles = Object.values(vk.handles);
    return renderFiles(["vk/name_tables.h", "vk/name_tables.cpp"], {
      enums: types.map(nameTable),
      handles,
      dispatchableHandles: handles.filter(({ dispatchable }) => dispatchable),
      otherHandles: handles.filter(({ dispatchable }) => !dispatchable),
    });
  },
};

function nameTable(type: Enum | Bitmask): object {
  const isBitmask = "flags" in type;
  const pool = new StringPool();
  pool.add(type.name);
  // The order is that of the bits as they lie in memory, so negative values come last.
  const values = (isBitmask ? type.flags : type.fields)
    .map(({ name, value }) => ({ name, negative: value < 0, bits: BigInt.asUintN(type.bitWidth, BigInt(value)) }))
    .sort((a, b) => Number(a.bits - b.bits))
    .map((value) => ({ ...value, nameOffset: pool.add(value.name) }));
  const singleBits = isBitmask ? type.flags.filter(({ multiBit }) => !multiBit) : [];
  return {
    name: type.name,
    aliases: type.aliases,
    isBitmask,
    hasOwnType: type.bitWidth !== 64,
    knownBits: maskLiteral(
      singleBits.reduce((bits, { value }) => bits | value, 0n),
      type.bitWidth,
    ),
    values,
    names: pool.strings,
  };
}
