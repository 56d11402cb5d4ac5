// For each implicit ID of validusage.json, a call that is valid but for the one fault that the ID names.
import type { ValidUsage } from "@vkstrata/model";
import { isLifted } from "../../emitters/parameters/relaxed";
import { loaderReason } from "./loader-limits";
import type { Values } from "./presets";
import {
  endOf,
  hostOf,
  isChained,
  isOutput,
  membersOf,
  routesTo,
  typeOf,
  vk,
  type AnyMember,
  type Route,
} from "./routes";
import type { Stage } from "./stage";

export interface Case {
  id: string;
  /** The ID itself, unless no layer can tell that it is the one. */
  expected: string;
  route: Route;
  /** The optional members that both the faulty and the valid call have. */
  fill: string[];
  spoil?(values: Values, stage: Stage): void;
  /** Or else what is wrong with the command buffer or queue: the last word of the ID. */
  setting?: string;
}

type Fault = Partial<Case> | string;

/** No enum has it, and it is not in the range of extensions. */
export const NO_SUCH_VALUE = 0x0badf00d;
const NO_SUCH_HANDLE = 0xbad0bad0n;
const WILD_POINTER = 0xdeadn;
const NOT_UTF8 = new Uint8Array([0xff, 0]);

const setting = (name: string, value: unknown): Partial<Case> => ({
  fill: [name],
  spoil: (values) => void (values[name] = value),
});

function chaining(links: (stage: Stage) => unknown[]): Partial<Case> {
  return { spoil: (values, stage) => void (values.pNext = [...((values.pNext as unknown[]) ?? []), ...links(stage)]) };
}

function unknownBit(type: string): bigint {
  const known = vk.bitmasks[vk.flags[type]?.bitmaskName ?? ""]?.flags.reduce((all, { value }) => all | value, 0n) ?? 0n;
  return (known + 1n) & ~known;
}

function invalidMember(owner: string, member: AnyMember): Fault {
  const type = typeOf(member);
  if (member.name === "ppEnabledLayerNames" && owner === "VkDeviceCreateInfo") return "device layers are ignored";
  if (member.name === "pUserData") return "any value is a pointer value";
  if (member.optional && vk.foreignTypes[type]?.header === "windows.h") return "only Windows knows what it points to";
  if (type === "char" && member.optional && member.pointerLevels.length === 1) return setting(member.name, NOT_UTF8);
  if (member.pointer || (member.fixedSizeArray.length > 0 && type !== "char")) {
    const spoilt = setting(member.name, member.optional ? WILD_POINTER : null);
    // An allocator would have to be given again at destruction.
    return type === "VkAllocationCallbacks" ? { ...spoilt, fill: [] } : spoilt;
  }
  if (vk.structs[type]) return "reported under the ID of the inner struct's member";
  if (vk.handles[type]) return setting(member.name, NO_SUCH_HANDLE);
  if (vk.flags[type]) return setting(member.name, unknownBit(type));
  if (type === "char") return setting(member.name, NOT_UTF8);
  return vk.enums[type] || vk.bitmasks[type] ? setting(member.name, NO_SUCH_VALUE) : "any value is valid";
}

function foreignHandle(owner: string, name: string | undefined, text: string): Fault {
  const handles = membersOf(owner).filter((member) => vk.handles[typeOf(member)] && !isOutput(member));
  const judged = handles.filter(
    (each) => each !== vk.commands[owner]?.params[0] && new RegExp(`\\b${each.name}\\b`).test(text),
  );
  const member =
    handles.find((each) => each.name === name) ??
    judged.find((each) => !each.noAutoValidity && !vk.validUsage?.[`VUID-${owner}-${each.name}-parent`]) ??
    judged[0];
  if (!member) return "it names no handle";
  const fromPool = /from (commandPool|descriptorPool|videoSession)$/.test(text);
  return {
    fill: handles.map((each) => each.name),
    spoil(values, stage) {
      const handle = stage.foreign(typeOf(member), fromPool);
      values[member.name] = member.pointer ? [handle] : handle;
    },
  };
}

function faultOf({ vuid, text }: ValidUsage, route: Route): Fault {
  const [, owner, ...rest] = vuid.split("-");
  const word = rest.pop();
  const [name] = rest;
  switch (word) {
    case "sType":
      if (!isChained(route)) return { ...setting("sType", NO_SUCH_VALUE), fill: [] };
      return { ...setting("sType", NO_SUCH_VALUE), fill: [], expected: `VUID-${hostOf(route)}-pNext-pNext` };
    case "pNext":
      if (!name) return "layers read this struct whether or not its extension is on";
      return chaining(() => [{ $type: "VkMappedMemoryRange" }]);
    case "unique": {
      const { extendedBy } = vk.structs[owner];
      const once = extendedBy.find((type) => !vk.structs[type].allowDuplicate);
      return chaining(({ valid }) => {
        const link = valid.struct(once ?? extendedBy[0], route.isOutput);
        return [link, once ? { ...link } : link];
      });
    }
    case "zerobitmask":
      return setting(name, 1);
    case "requiredbitmask":
      return setting(name, membersOf(owner).find((each) => each.name === name)?.pointer ? [0] : 0);
    case "arraylength": {
      const [holder, counter] = name.split("::");
      if (counter) {
        const twin = `VUID-${membersOf(owner).find((each) => each.name === holder)?.type}-${counter}-arraylength`;
        const spoil = (values: Values): void => void ((values[holder] as Values)[counter] = 0);
        return vk.validUsage?.[twin] ? "the struct has an ID for the same fault" : { spoil };
      }
      const arrays = membersOf(owner).filter(({ length }) => length === name);
      return { ...setting(name, 0), fill: [name, ...arrays.map((array) => array.name)] };
    }
    case "parent":
    case "commonparent":
      return foreignHandle(owner, name, text);
    case "parameter": {
      const member = membersOf(endOf(route)).find((each) => each.name === name);
      return member ? invalidMember(owner, member) : "it names no member";
    }
    default:
      return { setting: word };
  }
}

/** The route on which a statement applies, or why there is none. */
function routeFor({ vuid, condition }: ValidUsage): Route | string {
  if (condition?.startsWith("!") || isLifted(vuid)) return "later versions lift it";
  const [, owner, name, word] = vuid.split("-");
  const all = routesTo(owner);
  if (all.length === 0) return "no command takes the struct";
  if (name === "sType" || name === "pNext") {
    const isJudged = (route: Route): boolean =>
      word === "sType" && !!vk.validUsage?.[`VUID-${hostOf(route)}-pNext-pNext`];
    return all.find((route) => !isChained(route)) ?? all.find(isJudged) ?? "the struct is only ever in a chain";
  }
  const route = all.find(({ isOutput }) => !isOutput);
  if (!route || vk.structs[owner]?.returnedOnly) return "the driver fills the struct";
  const union = membersOf(owner).find((each) => each.selector && membersOf(typeOf(each)).some((m) => m.name === name));
  return union ? { ...route, steps: [...route.steps, { member: union.name, type: typeOf(union) }] } : route;
}

/** The cases, and for every other implicit ID why it has none. */
export function generateCases(): { cases: Case[]; without: Map<string, string> } {
  const cases: Case[] = [];
  const without = new Map<string, string>();
  for (const usage of Object.values(vk.validUsage ?? {}).filter(({ implicit }) => implicit)) {
    const route = routeFor(usage);
    const fault = typeof route === "string" ? route : faultOf(usage, route);
    const reason = typeof fault === "string" ? fault : loaderReason(usage.vuid, (route as Route).command);
    if (reason) without.set(usage.vuid, reason);
    else
      cases.push({
        id: usage.vuid,
        expected: usage.vuid,
        route: route as Route,
        fill: [],
        ...(fault as Partial<Case>),
      });
  }
  return { cases: cases.sort((a, b) => a.route.command.localeCompare(b.route.command)), without };
}
