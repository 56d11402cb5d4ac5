import type { VulkanObject } from "@vkstrata/model";
import { isLifted } from "./relaxed";

/** The site of a check that the specification does not make. */
export const NO_SITE = 0;

/** Numbers the IDs that checks report. */
export class Sites {
  private readonly numbers = new Map<string, number>([["", NO_SITE]]);

  constructor(private readonly vk: VulkanObject) {}

  get ids(): string[] {
    return [...this.numbers.keys()];
  }

  /** The ID that the specification's conventions give, unless it was lifted, or validusage.json lacks it. */
  implicit(...parts: string[]): number {
    const id = ["VUID", ...parts].join("-");
    return isLifted(id) || (this.vk.validUsage && !this.vk.validUsage[id]) ? NO_SITE : this.of(id);
  }

  implicitIf(applies: boolean, ...parts: string[]): number {
    return applies ? this.implicit(...parts) : NO_SITE;
  }

  of(id: string): number {
    return this.numbers.get(id) ?? this.numbers.set(id, this.numbers.size).size - 1;
  }
}
