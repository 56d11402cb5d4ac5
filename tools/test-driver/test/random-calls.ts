import { resolveAlias, type Declaration, type VulkanObject } from "@vkstrata/model";

/** Every array has this many elements, and every count says so, even where the array is null. */
const COUNT = 4;
const MAX_DEPTH = 3;

/** Makes parameters that are wrong in every way but one: memory is as large as the counts say. */
export class RandomCalls {
  /** Live handles by type. */
  readonly handles = new Map<string, bigint[]>();

  constructor(
    private readonly vk: VulkanObject,
    private state: number,
  ) {}

  /** `extendedBy` is null for a chained struct, whose sType and pNext are the chain's business. */
  members(all: readonly Declaration[], depth = 0, extendedBy: string[] | null = []): Record<string, unknown> {
    const counts = new Set(all.flatMap(({ length }) => length?.split(/\W+/) ?? []));
    const values = {};
    for (const member of all) {
      const { name } = member;
      if (name === "pNext") values[name] = extendedBy ? this.chain(extendedBy, depth) : undefined;
      else if (name === "sType") values[name] = extendedBy ? this.pick([undefined, 0, 12345]) : undefined;
      else if (counts.has(name) && !this.vk.structs[member.type]) values[name] = COUNT;
      else if (/Count$|^timeout$|^stride$/.test(name))
        values[name] = name === "timeout" ? 0 : member.pointer ? undefined : COUNT;
      else values[name] = this.member(member, depth);
    }
    return values;
  }

  private pick<T>(choices: readonly T[]): T {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return choices[(this.state >>> 8) % choices.length];
  }

  private member(member: Declaration, depth: number): unknown {
    const { pointer, pointerLevels, fixedSizeArray, length, type, bitFieldWidth } = member as Declaration & {
      bitFieldWidth?: number;
    };
    if (fixedSizeArray.length > 0 || bitFieldWidth) return undefined;
    if (!pointer) return this.element(type, depth);
    if (depth >= MAX_DEPTH || this.pick([true, false, false, false, false, false])) return null;
    if (pointerLevels.length !== 1 || !member.const) return undefined;
    if (type === "char") return "text";
    if (type === "void") return new Uint8Array(COUNT);
    if (!length) return this.element(type, depth + 1);
    return Array.from({ length: COUNT }, () => this.element(type, depth + 1));
  }

  private element(given: string, depth: number, chained = false): unknown {
    const { vk } = this;
    const type = resolveAlias(vk, given);
    const struct = vk.structs[type];
    if (struct) return struct.union ? {} : this.members(struct.members, depth, chained ? null : struct.extendedBy);
    if (vk.handles[type]) {
      const right = this.handles.get(type) ?? [0n];
      return this.pick([this.pick(right), this.pick(right), this.pick([...this.handles.values()].flat()), 0n, 0xbad0n]);
    }
    if (vk.enums[type]) return this.pick([0, 1, 2, this.pick(vk.enums[type].fields)?.value, 0x7fff0000]);
    if (/^(VkDeviceSize|uint64_t)$/.test(type)) return this.pick([0, 4, 256, 2n ** 40n, 2n ** 64n - 1n]);
    if (type === "uint32_t" || vk.flags[type]) return this.pick([0, 1, 4, 0x7ffffffd]);
    return undefined;
  }

  private chain(extendedBy: string[], depth: number): unknown[] {
    const $type = this.pick(extendedBy);
    const known = $type && depth < MAX_DEPTH ? [{ ...(this.element($type, depth + 1, true) as object), $type }] : [];
    const unknown = { $type: "raw", sType: 1999999999 };
    return this.pick([[], known, [unknown, ...known], [unknown, ...known, unknown]]);
  }
}
