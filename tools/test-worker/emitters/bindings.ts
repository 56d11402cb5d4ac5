import type { Emitter } from "@vkstrata/generator";
import type { Command, Handle, Struct, VulkanObject } from "@vkstrata/model";
import type {
  Bindings,
  CommandBinding,
  HandleBinding,
  ParamField,
  StructBinding,
} from "../../../packages/testkit/src/bindings/schema";
import { FieldResolver } from "./fields";

const RETURN_KINDS: Readonly<Record<string, CommandBinding["returns"]>> = {
  VkResult: "result",
  void: "void",
  VkBool32: "bool",
  uint32_t: "u32",
};

/** The tables from which the testkit marshals calls, so that a test never loads the model. */
export const bindingsEmitter: Emitter = {
  name: "test-bindings",
  emit: ({ vk, registry }) => [
    { path: "bindings.json", text: JSON.stringify(describeBindings(vk, registry.directory)) },
  ],
};

export function describeBindings(vk: VulkanObject, registry: string): Bindings {
  const resolver = new FieldResolver(vk);
  const constants = describeConstants(vk);
  const valueOf = (name: string): number => Number(constants[name.slice("VK_".length)]);
  const describeStruct = ({ name, sType, union }: Struct): StructBinding => {
    const { size, members } = resolver.layout(name);
    return { size, members, ...(sType && { sType: valueOf(sType) }), ...(union && { union }) };
  };
  const describeHandle = (handle: Handle): HandleBinding => ({
    objectType: valueOf(handle.type),
    dispatchable: handle.dispatchable,
    destroyer: findDestroyer(vk, handle),
  });
  return {
    registry,
    constants,
    results: Object.fromEntries((vk.enums.VkResult?.fields ?? []).map(({ value, name }) => [value, name])),
    structs: mapValues(resolver.structs, describeStruct),
    structAliases: Object.fromEntries(Object.entries(vk.aliases).filter(([, name]) => vk.structs[name])),
    commands: mapValues(vk.commands, (command) => describeCommand(resolver, command)),
    handles: mapValues(vk.handles, describeHandle),
    instanceExtensions: Object.values(vk.extensions).flatMap(({ name, instance }) => (instance ? [name] : [])),
    features: describeFeatures(vk),
    formatAspects: describeAspects(vk, valueOf),
  };
}

function describeConstants(vk: VulkanObject): Bindings["constants"] {
  const constants: Bindings["constants"] = {};
  const add = ({ name, aliases }: { name: string; aliases: string[] }, value: number | bigint): void => {
    for (const each of [name, ...aliases])
      constants[each.replace(/^VK_/, "")] = typeof value === "bigint" ? String(value) : value;
  };
  for (const constant of Object.values(vk.constants)) add(constant, constant.value);
  for (const { fields } of Object.values({ ...vk.videoStd?.enums, ...vk.enums })) {
    for (const field of fields) add(field, field.value);
  }
  for (const { flags, bitWidth } of Object.values(vk.bitmasks)) {
    for (const flag of flags) add(flag, bitWidth === 64 ? flag.value : Number(flag.value));
  }
  for (const { nameApi, major, minor } of Object.values(vk.versions))
    add({ name: nameApi, aliases: [] }, apiVersion(major, minor));
  return { ...constants, NULL_HANDLE: "0" };
}

function describeCommand(resolver: FieldResolver, command: Command): CommandBinding {
  const params = command.params.map((param): ParamField => resolver.field(param));
  for (const param of params) {
    const isOpaque = param.kind === "void" && param.depth === 1 && !param.length;
    if (param.writable && !isOpaque) param.output = true;
    if (param.writable && params.some(({ length }) => length === param.name)) param.counter = true;
  }
  return { params, returns: RETURN_KINDS[command.returnType] ?? "u64" };
}

function findDestroyer(vk: VulkanObject, handle: Handle): string | undefined {
  return Object.values(vk.commands).find(
    ({ name, alias, params }) =>
      !alias &&
      /^vk(Destroy|Free)/.test(name) &&
      params.at(-1)?.name === "pAllocator" &&
      params.at(-2)?.type === handle.name,
  )?.name;
}

function describeFeatures(vk: VulkanObject): Bindings["features"] {
  const features: Bindings["features"] = {};
  for (const name of ["VkPhysicalDeviceFeatures", ...(vk.structs.VkPhysicalDeviceFeatures2?.extendedBy ?? [])]) {
    const struct = vk.structs[name];
    const version = /^VkPhysicalDeviceVulkan\d+Features$/.test(name) ? vk.versions[struct?.version ?? ""] : undefined;
    const home = {
      struct: name,
      extensions: struct?.extensions ?? [],
      apiVersion: version && apiVersion(version.major, version.minor),
    };
    for (const member of struct?.members ?? [])
      if (member.type === "VkBool32") (features[member.name] ??= []).push(home);
  }
  return features;
}

/** By name, since old releases have no table of formats. */
function describeAspects(vk: VulkanObject, valueOf: (name: string) => number): Bindings["formatAspects"] {
  const aspects: Bindings["formatAspects"] = {};
  for (const { name, value } of vk.enums.VkFormat?.fields ?? []) {
    const depth = /_D\d+_/.test(name) ? valueOf("VK_IMAGE_ASPECT_DEPTH_BIT") : 0;
    const stencil = name.includes("_S8_") ? valueOf("VK_IMAGE_ASPECT_STENCIL_BIT") : 0;
    if (depth | stencil) aspects[value] = depth | stencil;
  }
  return aspects;
}

function apiVersion(major: number, minor: number): number {
  return (major << 22) | (minor << 12);
}

function mapValues<From, To>(record: Readonly<Record<string, From>>, map: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value)]));
}
