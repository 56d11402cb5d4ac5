// Parameters that meet every implicit statement, made from the model alone.
import { VK } from "@vkstrata/testkit";
import { PRESETS, type Values } from "./presets";
import { isOutput, membersOf, typeOf, vk, type AnyMember, type Route, type Step } from "./routes";

/** What only a running process can give. */
export interface Supplies {
  handle(type: string): bigint;
  /** What a struct or command must hold in this process, such as a callback. */
  fixed(owner: string): Values;
}

/** What to do at the end of a route. */
export interface Ending {
  fill: string[];
  change?(values: Values): void;
}

/** Enough for whatever a pointer to plain data is said to point to. */
const bytes = (): Uint8Array => new Uint8Array(1024);

export function firstValue(type: string): number | bigint | undefined {
  const bits = vk.bitmasks[vk.flags[type]?.bitmaskName ?? type]?.flags.find(({ value }) => value !== 0n);
  return vk.enums[type]?.fields[0]?.value ?? bits?.value;
}

/** The member that counts an array, if one does. */
function counterOf({ pointerLevels: [outer] }: AnyMember, members: AnyMember[]): AnyMember | undefined {
  return members.find(({ name }) => name === outer?.length);
}

export class ValidCall {
  constructor(private readonly supplies: Supplies) {}

  along({ command, steps }: Route, ending: Ending): Values {
    return this.members(command, false, steps, ending);
  }

  struct(type: string, output = false): Values {
    return { $type: type, ...this.members(type, output, [], { fill: [] }) };
  }

  private members(owner: string, output: boolean, [step, ...rest]: Step[], ending: Ending): Values {
    const asked = step ? [step.member] : ending.fill;
    const presets = [owner, ...asked.map((name) => `${owner}.${name}`)].flatMap((key) => PRESETS[key] ?? []);
    const wanted = new Set([...asked, ...presets.flatMap(({ fill = [] }) => fill)]);
    const all = output ? [] : membersOf(owner).filter(({ name }) => name !== "sType" && name !== "pNext");
    const members = vk.structs[owner]?.union ? [all.find(({ name }) => wanted.has(name)) ?? all[0]] : all;
    const onward = (isOut: boolean): Values => this.members(step.type, isOut, rest, ending);

    const isNeeded = (member: AnyMember): boolean =>
      wanted.has(member.name) || !!member.selector || !(member.optional || member.noAutoValidity);
    const isCounted = (counter: AnyMember): boolean =>
      isNeeded(counter) || members.some((array) => wanted.has(array.name) && counterOf(array, members) === counter);
    const values: Values = {};
    for (const member of members) {
      const counter = counterOf(member, members);
      if (members.some((array) => counterOf(array, members) === member)) {
        values[member.name] = isCounted(member) ? 1 : 0;
      } else if (isNeeded(member) && (!counter || isCounted(counter))) {
        values[member.name] = this.value(member, step?.member === member.name ? onward : undefined);
      } else if (member.pointerLevels.length > 0) {
        values[member.name] = null;
      }
    }
    for (const union of members.filter(({ selector }) => selector)) this.select(union, values);
    Object.assign(values, ...presets.map(({ set }) => set), this.supplies.fixed(owner));
    if (step?.member === "pNext") {
      values.pNext = [
        ...((values.pNext as Values[] | undefined) ?? []),
        Object.assign(onward(output), { $type: step.type }),
      ];
    } else if (step) {
      // A preset gives way to the route.
      const member = members.find(({ name }) => name === step.member);
      if (member && presets.some(({ set }) => set?.[step.member])) values[step.member] = this.value(member, onward);
    } else {
      ending.change?.(values);
    }
    return values;
  }

  /** Sets the tag of a union to suit the member that it was given. */
  private select(union: AnyMember, values: Values): void {
    const [chosen] = Object.keys(values[union.name] ?? {});
    const [tag] = membersOf(typeOf(union)).find(({ name }) => name === chosen)?.selection ?? [];
    values[union.selector ?? ""] = VK[tag.slice("VK_".length)];
  }

  private value(member: AnyMember, onward?: (output: boolean) => Values): unknown {
    const type = typeOf(member);
    const [outer] = member.pointerLevels;
    const output = isOutput(member);
    let element: unknown = firstValue(type);
    if (vk.structs[type] && !type.startsWith("VkBase")) {
      element = onward?.(output) ?? this.members(type, output, [], { fill: [] });
    } else if (type === "char" && !output) {
      element = "name";
    } else if (vk.handles[type] && !output) {
      element = this.supplies.handle(type);
    } else if (vk.handles[type]) {
      // The testkit makes room for it.
      return undefined;
    } else if (vk.funcPointers[type]) {
      return this.supplies.handle("function");
    } else if (output || (outer && element === undefined)) {
      return member.pointerLevels.length > 1 && !output ? [bytes()] : bytes();
    }
    const isList =
      outer?.length || (outer && typeof element === "bigint") || (member.fixedSizeArray.length > 0 && type !== "char");
    return isList && element !== undefined ? [element] : isList ? [] : element;
  }
}
