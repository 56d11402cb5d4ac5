import type { VulkanObject } from "@vkstrata/model";
import { AbsentName } from "./value";

/** Finds the valid-usage IDs that rules name, where the release came with a validusage.json. */
export class Ids {
  /** By number. */
  private readonly explicit = new Map<string, string[]>();

  constructor(private readonly vk: VulkanObject) {
    for (const id of Object.keys(vk.validUsage ?? {})) {
      const number = id.slice(-5);
      this.explicit.set(number, [...(this.explicit.get(number) ?? []), id]);
    }
  }

  /** In a family, the word before the number may differ from one member's ID to the next, so the number decides. */
  resolve(written: string, target: string): string {
    const isShort = /^[\w:]+-\d{5}$/.test(written);
    if (!isShort && !written.startsWith("VUID-")) return written;
    const id = isShort ? `VUID-${target}-${written}` : written;
    if (!this.vk.validUsage || id in this.vk.validUsage) return id;

    const sameNumber = this.explicit.get(id.slice(-5)) ?? [];
    const isOfTarget = (other: string): boolean => new RegExp(`^VUID-${target}(KHR|EXT)?-`).test(other);
    const found = isShort ? sameNumber.find(isOfTarget) : undefined;
    if (found) return found;
    const hint = sameNumber.length > 0 ? `; that number belongs to ${sameNumber.slice(0, 3).join(", ")}` : "";
    throw new AbsentName(`the specification has no ${id}${hint}`);
  }
}
