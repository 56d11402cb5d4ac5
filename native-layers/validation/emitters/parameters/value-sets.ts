import type { VulkanObject } from "@vkstrata/model";
import { ALWAYS, type Requirements } from "./requirements";

interface Value {
  value: bigint;
  requirement: number;
}

/** The values of one enum, or of one set of flag bits. */
export interface ValueSet {
  name: string;
  number: number;
  /** In ascending order of their zero-extended bits. */
  values: Value[];
  /** The values from 0 up to this are there for every program. */
  denseCount: number;
}

/** Numbers the enums and flag bits that checks use. */
export class ValueSets {
  /** The number of the set of a reserved mask, which has no bits. */
  readonly none = 0;
  private readonly byName = new Map<string, ValueSet>([
    ["", { name: "", number: this.none, values: [], denseCount: 0 }],
  ]);

  constructor(
    private readonly vk: VulkanObject,
    private readonly requirements: Requirements,
  ) {}

  get all(): ValueSet[] {
    return [...this.byName.values()];
  }

  /** Undefined for the enums of video codecs, which Vulkan does not judge. */
  of(name: string): ValueSet | undefined {
    const known = this.byName.get(name);
    const enumerants = this.vk.enums[name]?.fields ?? this.vk.bitmasks[name]?.flags;
    if (known ?? !enumerants) return known;
    const values = (enumerants ?? [])
      .map(({ value, extending, availability }) => ({
        value: typeof value === "number" ? BigInt(value >>> 0) : value,
        requirement: extending ? this.requirements.of(availability) : ALWAYS,
      }))
      .sort((a, b) => Number(a.value - b.value));
    const core = values.filter(({ requirement }) => requirement === ALWAYS).map(({ value }) => value);
    const gap = core.findIndex((value, index) => value !== BigInt(index));
    const set = {
      name,
      number: this.byName.size,
      values,
      denseCount: gap < 0 ? core.length : gap,
    };
    this.byName.set(name, set);
    return set;
  }
}
