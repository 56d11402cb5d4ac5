import { resolveAlias, type Command, type Member, type Param, type VulkanObject } from "@vkstrata/model";

/** How a command hands out objects. The expressions are C++ over its parameters. */
export interface Making {
  command: Command;
  handleType: string;
  /** A span of the structs, each called `item`, in which the handles lie. Null if they are in the parameter itself. */
  structs: string | null;
  /** A span of the handles. */
  handles: string;
  parent: string;
  /** The struct that describes the objects, if there is one. */
  info: Param | undefined;
  /** The objects exist without the call, and the program does not destroy them. */
  retrieves: boolean;
  /** Some can be made although the call fails, and the others are null. */
  keepsSurvivors: boolean;
  deferredOperation: string | null;
}

export interface Destruction {
  command: Command;
  handleType: string;
  handles: string;
  parent: string;
}

const MADE_ONE_BY_ONE = ["VkPipeline", "VkShaderEXT", "VkPipelineBinaryKHR"];

/** Parents that the specification's rules rely on, and that vk.xml does not, or no longer, give. */
const TRUE_PARENTS: Record<string, string> = {
  VkImage: "VkSwapchainKHR",
  VkVideoSessionParametersKHR: "VkVideoSessionKHR",
};

const typeOf = (vk: VulkanObject, { type }: Param | Member): string => resolveAlias(vk, type);
const isOutput = ({ pointer, const: isConst }: Param): boolean => pointer && !isConst;

/** The members that lead from a type to a handle in it, or undefined if there is none. */
function pathToHandle(vk: VulkanObject, type: string): Member[] | undefined {
  if (vk.handles[type]) return [];
  for (const member of vk.structs[type]?.members ?? []) {
    const rest = member.const || member.name === "pNext" ? undefined : pathToHandle(vk, typeOf(vk, member));
    if (rest) return [member, ...rest];
  }
  return undefined;
}

function spanOfParameter({ params }: Command, { name, pointer, length }: Param): string {
  if (!pointer) return `items(&${name}, 1)`;
  if (length === null) return `items(${name}, 1)`;
  const counter = params.find((param) => param.name === length.split("->")[0]);
  const count = counter?.name === length ? `*${length}` : length;
  return `items(${name}, ${counter?.pointer ? `${counter.name} != nullptr ? ${count} : 0` : length})`;
}

function spanOfMember(path: Member[], { pointer, length, fixedSizeArray: [capacity], name }: Member): string {
  const place = ["item", ...path.map((member) => member.name)].join(".");
  // Old registries do not link such an array to its count.
  if (capacity) return `items(${place}, std::min<size_t>(item.${name.replace(/s$/, "Count")}, ${capacity}))`;
  return pointer ? `items(${place}, ${length === null ? 1 : `item.${length}`})` : `items(&${place}, 1)`;
}

/** The parameter, or the member of `info`, that gives an object's parent. Failing that, the first parameter. */
function parentOf(vk: VulkanObject, { params }: Command, handleType: string, info?: Param): string {
  const wanted = TRUE_PARENTS[handleType] ?? vk.handles[handleType]?.parent;
  if (!wanted) return "VkInstance{}";
  const isParent = (each: Param | Member): boolean => typeOf(vk, each) === wanted && !each.pointer;
  const member = info && vk.structs[info.type]?.members.find(isParent);
  if (member) return `${info.name} != nullptr ? ${info.name}->${member.name} : VK_NULL_HANDLE`;
  return (params.find(isParent) ?? params[0])?.name ?? "";
}

export function makingOf(vk: VulkanObject, command: Command): Making | undefined {
  const { name, params } = command;
  for (const output of params.filter(isOutput)) {
    const path = pathToHandle(vk, typeOf(vk, output));
    if (!path) continue;
    const member = path.at(-1);
    const handleType = typeOf(vk, member ?? output);
    const info = params.find((each) => each.const && vk.structs[each.type] && each.type !== "VkAllocationCallbacks");
    return {
      command,
      handleType,
      structs: member ? spanOfParameter(command, output) : null,
      handles: member ? spanOfMember(path, member) : spanOfParameter(command, output),
      parent: parentOf(vk, command, handleType, info),
      // Such a struct describes the whole batch, and holds its data.
      info: member ? undefined : info,
      retrieves: /^vk(Get|Enumerate)/.test(name),
      keepsSurvivors: MADE_ONE_BY_ONE.includes(handleType),
      deferredOperation:
        params.find(({ type, pointer }) => type === "VkDeferredOperationKHR" && !pointer)?.name ?? null,
    };
  }
  return undefined;
}

export function destructionOf(vk: VulkanObject, command: Command): Destruction | undefined {
  if (!/^vk(Destroy|Free|ReleasePerformanceConfiguration)/.test(command.name)) return undefined;
  const destroyed = command.params.findLast((param) => vk.handles[typeOf(vk, param)]);
  if (!destroyed) return undefined;
  const handleType = typeOf(vk, destroyed);
  return {
    command,
    handleType,
    handles: spanOfParameter(command, destroyed),
    parent: parentOf(vk, command, handleType),
  };
}

export interface Lifetimes {
  makings: Making[];
  destructions: Destruction[];
}

export function lifetimes(vk: VulkanObject): Lifetimes {
  const commands = Object.values(vk.commands).filter(({ alias }) => alias === null);
  return {
    makings: commands.flatMap((command) => makingOf(vk, command) ?? []),
    destructions: commands.flatMap((command) => destructionOf(vk, command) ?? []),
  };
}
