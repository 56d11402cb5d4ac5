// The way from a command's parameters to each struct.
import { loadModel, resolveAlias, type Declaration, type Member } from "@vkstrata/model";

export const vk = loadModel({ supplements: true });

export type AnyMember = Declaration & Partial<Member>;

export interface Step {
  /** "pNext" for a chained struct. */
  member: string;
  type: string;
}

export interface Route {
  command: string;
  steps: Step[];
  /** The driver fills the struct, all but its head. */
  isOutput: boolean;
}

export const typeOf = (member: AnyMember): string => resolveAlias(vk, member.type);

export const membersOf = (owner: string): AnyMember[] => vk.commands[owner]?.params ?? vk.structs[owner]?.members ?? [];

export const endOf = ({ command, steps }: Route): string => steps.at(-1)?.type ?? command;

export const isChained = ({ steps }: Route): boolean => steps.at(-1)?.member === "pNext";

/** The struct that the end of a route is chained to or lies in. */
export const hostOf = (route: Route): string => endOf({ ...route, steps: route.steps.slice(0, -1) });

/** The program says in it what it wants, although it is not const. */
const ASKS = "VkExportMetalObjectsInfoEXT";

export function isOutput(member: AnyMember): boolean {
  return member.pointerLevels[0]?.const === false && member.type !== ASKS;
}

function onward(route: Route): Route[] {
  const owner = endOf(route);
  const to = (member: string, type: string, output: boolean): Route => ({
    command: route.command,
    steps: [...route.steps, { member, type }],
    isOutput: output,
  });
  const members = route.isOutput || vk.structs[owner]?.returnedOnly ? [] : membersOf(owner);
  const links = isChained(route) ? [] : (vk.structs[owner]?.extendedBy ?? []);
  return [
    ...members
      .filter((member) => member.name !== "pNext" && vk.structs[typeOf(member)])
      .map((member) => to(member.name, typeOf(member), isOutput(member))),
    ...links.map((type) => to("pNext", type, route.isOutput)),
  ];
}

/** Commands of a device come first, since the loader has a hand in the others. */
function allRoutes(): Map<string, Route[]> {
  const byEnd = new Map<string, Route[]>();
  const seen = new Set<string>();
  const commands = Object.values(vk.commands).filter(({ alias }) => alias === null);
  for (const group of [commands.filter(({ device }) => device), commands.filter(({ device }) => !device)]) {
    const queue: Route[] = group.map(({ name }) => ({ command: name, steps: [], isOutput: false }));
    for (const route of queue) {
      const key = `${endOf(route)} ${route.isOutput} ${isChained(route) && hostOf(route)}`;
      if (seen.has(key)) continue;
      seen.add(key);
      byEnd.set(endOf(route), [...(byEnd.get(endOf(route)) ?? []), route]);
      queue.push(...onward(route));
    }
  }
  return byEnd;
}

const routes = allRoutes();

/** The shortest comes first. */
export const routesTo = (owner: string): Route[] => routes.get(owner) ?? [];
