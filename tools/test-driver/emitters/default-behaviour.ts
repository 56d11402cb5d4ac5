import { resolveAlias, type Command, type Param, type VulkanObject } from "@vkstrata/model";

/** Their pointers are not const, but the caller fills them. */
const INPUT_STRUCTS = [
  "VkExportMetalObjectsInfoEXT",
  "VkExternalComputeQueueDataParamsNV",
  "VkGpaDeviceClockModeInfoAMD",
];

/** What a command does when nobody has written it, as data for the template. */
export interface DefaultBehaviour {
  destroyed: { name: string; objectType: string } | null;
  /** An enumeration, which may fill several arrays in step. */
  lists: { counter: string; arrays: { name: string; type: string }[] } | null;
  structs: string[];
  /** Untyped data whose size the caller gives. */
  buffers: { name: string; size: string }[];
  /** Numbers, and the sizes of untyped data that the driver has none of. */
  numbers: { name: string; isSize: boolean }[];
}

export interface CreatedHandles {
  name: string;
  objectType: string;
  count: string;
}

export function defaultBehaviour(vk: VulkanObject, command: Command): DefaultBehaviour {
  const outputs = outputsOf(command);
  const isCounter = ({ name }: Param): boolean => outputs.some(({ length }) => length === name);
  const arrays = outputs.filter((param) => isEnumerated(command, param) && param.type !== "void");
  const singles = outputs.filter((param) => (param.length ?? "1") === "1" && !handleOf(vk, param));
  const isStruct = ({ type }: Param): boolean => !!vk.structs[resolveAlias(vk, type)];
  const counter = arrays[0]?.length;
  return {
    destroyed: destroyedBy(vk, command),
    lists: counter
      ? { counter, arrays: arrays.map(({ name, type }) => ({ name, type: resolveAlias(vk, type) })) }
      : null,
    structs: singles.filter((param) => isStruct(param) && !INPUT_STRUCTS.includes(param.type)).map(({ name }) => name),
    buffers: outputs.flatMap((param) =>
      param.type === "void" && param.length && !isEnumerated(command, param)
        ? [{ name: param.name, size: param.length }]
        : [],
    ),
    numbers: singles
      .filter((param) => !isStruct(param) && param.name !== counter && param.fullType !== "void*")
      .map((param) => ({ name: param.name, isSize: isCounter(param) })),
  };
}

/** The handles that a command returns, unless it only enumerates them. */
export function createdHandles(vk: VulkanObject, command: Command): CreatedHandles | null {
  const param = outputsOf(command).find((output) => handleOf(vk, output) && !isEnumerated(command, output));
  const objectType = param && handleOf(vk, param);
  if (!param || !objectType) return null;
  const [holder, member] = (param.length ?? "1").split("->");
  return { name: param.name, objectType, count: member ? `${holder} ? ${param.length} : 0` : (param.length ?? "1") };
}

/** A C++ test that no pointer which the driver would follow is null. */
export function requiredPointers(command: Command): string {
  const tests = command.params
    .filter((param) => param.pointerLevels.length > 0 && !param.optional && !param.noAutoValidity && isOurs(param))
    // A checkpoint's marker is any number in the shape of a pointer.
    .filter((param) => param.type !== "void" || param.length !== null || param.pointerLevels.length > 1)
    .map(({ name, length }) => (length && /^[a-z]\w*(->\w+)?$/.test(length) ? `(${name} || !${length})` : name));
  return tests.join(" && ") || "true";
}

/** The VkObjectType of a parameter that is, or points to, a handle. */
export function handleOf(vk: VulkanObject, { type }: Param): string | undefined {
  return vk.handles[resolveAlias(vk, type)]?.type;
}

/** A window system's objects go by names such as `dpy`, and are neither read nor written. */
function isOurs({ name }: Param): boolean {
  return /^pp?[A-Z]/.test(name);
}

function outputsOf({ params }: Command): Param[] {
  return params.filter((param) => param.pointerLevels[0]?.const === false && isOurs(param));
}

function isEnumerated({ params }: Command, { length }: Param): boolean {
  return params.some(({ name, pointer }) => pointer && name === length);
}

function destroyedBy(vk: VulkanObject, { name, params }: Command): DefaultBehaviour["destroyed"] {
  if (!/^vk(Destroy|Free|ReleasePerformanceConfiguration)/.test(name)) return null;
  const param = params.findLast((candidate) => handleOf(vk, candidate));
  const objectType = param && handleOf(vk, param);
  return param && objectType ? { name: param.name, objectType } : null;
}
