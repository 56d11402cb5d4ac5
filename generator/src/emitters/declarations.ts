import { resolveAlias, type Bitmask, type Constant, type Enum, type Struct, type VulkanObject } from "@vkstrata/model";
import { dependencyOrder } from "../c/dependency-order";
import { maskLiteral } from "../c/literals";
import { standIns } from "../c/stand-ins";
import type { Emitter } from "../emitter";
import { renderFiles } from "./render-files";

const INT32_MAX = 0x7fffffff;

/** The C declarations of the whole API, for every platform. */
export const declarations: Emitter = {
  name: "declarations",
  emit: ({ vk }) => [
    ...renderFiles(["vk/vulkan.h"], { release: vk.headerVersionComplete }),
    ...renderFiles(["vk/vulkan/macros.h"], macros(vk)),
    ...renderFiles(["vk/vulkan/base_types.h"], baseTypes(vk)),
    ...renderFiles(["vk/vulkan/enums.h"], enums(vk)),
    ...renderFiles(["vk/vulkan/structs.h"], structs(vk)),
    ...renderFiles(["vk/vulkan/commands.h"], { commands: Object.values(vk.commands) }),
  ],
};

function macros(vk: VulkanObject): object {
  const defines = dependencyOrder(Object.values({ ...vk.defines, ...vk.videoStd?.defines }), (item) => item.requires);
  return {
    defines: defines.map((define) => define.cDeclaration.trim()),
    constants: [...Object.values(vk.constants).map(withSuffix), ...Object.values(vk.videoStd?.constants ?? {})],
    versions: Object.keys(vk.versions),
    extensions: Object.values(vk.extensions),
    videoHeaders: Object.values(vk.videoStd?.headers ?? {}),
  };
}

/** vk.xml gives the type of a plain number apart from it. */
function withSuffix(constant: Constant): Constant {
  const isBare = constant.type === "uint32_t" && /^\d+$/.test(constant.valueStr);
  return isBare ? { ...constant, valueStr: `${constant.valueStr}U` } : constant;
}

function baseTypes(vk: VulkanObject): object {
  return {
    standIns: standIns(vk),
    baseTypes: dependencyOrder(Object.values(vk.baseTypes), ({ type }) => (type ? [type] : [])),
    handles: Object.values(vk.handles),
    flags: Object.values(vk.flags),
  };
}

function enums(vk: VulkanObject): object {
  const plain = Object.values({ ...vk.enums, ...vk.videoStd?.enums }).map((type) => ({
    ...enumHead(vk, type),
    underlying: type.fields.some(({ value }) => value > INT32_MAX) ? "uint32_t" : "int32_t",
    values: type.fields,
  }));
  const bitmasks = Object.values(vk.bitmasks).map((type) => ({
    ...enumHead(vk, type),
    underlying: "uint32_t",
    wide: type.bitWidth === 64,
    values: type.flags.map(({ name, aliases, value }) => ({ name, aliases, value: maskLiteral(value, type.bitWidth) })),
  }));
  return {
    enums: [...plain, ...bitmasks.filter(({ wide }) => !wide)],
    wideBitmasks: bitmasks.filter(({ wide }) => wide),
  };
}

function enumHead(vk: VulkanObject, { name, aliases }: Enum | Bitmask): object {
  // Khronos' headers close each enum with a value such as VK_PRESENT_MODE_MAX_ENUM_KHR, which vk.xml does not list.
  const words = name.replace(/(\d+|[a-z_])([A-Z\d])/g, "$1_$2").toUpperCase();
  const vendor = vk.vendorTags.find((tag) => words.endsWith(`_${tag}`));
  return {
    name,
    aliases,
    maxEnum: vendor ? `${words.slice(0, -vendor.length)}MAX_ENUM_${vendor}` : `${words}_MAX_ENUM`,
  };
}

function structs(vk: VulkanObject): object {
  const heldByValue = ({ members }: Struct): string[] =>
    members.filter(({ pointer }) => !pointer).map(({ type }) => resolveAlias(vk, type));
  return {
    structs: dependencyOrder(Object.values({ ...vk.videoStd?.structs, ...vk.structs }), heldByValue),
    funcPointers: dependencyOrder(Object.values(vk.funcPointers), ({ returnType, params }) => [
      returnType,
      ...params.map(({ type }) => type),
    ]),
  };
}
