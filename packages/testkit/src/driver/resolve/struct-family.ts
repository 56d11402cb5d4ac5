import { formatDependency, resolveAlias, type Member, type Struct, type VulkanObject } from "@vkstrata/model";
import type { ConfigMembers, ConfigValue } from "../config";
import type { Wire } from "../wire";
import { refuse, refuseName } from "./errors";
import type { Offer } from "./offer";
import { encodeMember, settableMembers } from "./values";

/** The feature structs or the property structs of a device, in which one name may stand in several structs. */
export class StructFamily {
  /** Of the structs that the device offers. The driver leaves any other struct in a chain untouched. */
  readonly values: Record<string, Record<string, Wire>> = {};
  private readonly structs: Struct[];

  constructor(
    private readonly vk: VulkanObject,
    offer: Offer,
    private readonly kind: "feature" | "property",
    defaultOf: (member: Member) => ConfigValue | undefined,
  ) {
    const root = kind === "feature" ? "VkPhysicalDeviceFeatures" : "VkPhysicalDeviceProperties";
    const nested = kind === "feature" ? [] : ["VkPhysicalDeviceLimits", "VkPhysicalDeviceSparseProperties"];
    const names = [root, ...nested, ...(vk.structs[`${root}2`]?.extendedBy ?? [])];
    this.structs = names.flatMap((name) => vk.structs[name] ?? []);
    for (const struct of this.structs.filter(({ availability }) => offer.allows(availability))) {
      const values: Record<string, Wire> = (this.values[struct.name] = {});
      for (const member of settableMembers(struct)) {
        const value = defaultOf(member);
        if (value !== undefined) values[member.name] = encodeMember(vk, member, value, `default ${member.name}`);
      }
    }
  }

  /** Keys are member names, or "VkStructName.member". */
  set(changes: ConfigMembers, path: string): void {
    for (const [key, value] of Object.entries(changes)) {
      if (value === undefined) continue;
      const places = this.find(key, path);
      const offered = places.filter(([struct]) => this.values[struct.name]);
      if (offered.length === 0 && value !== false) {
        const needs = formatDependency({ any: places.map(([struct]) => struct.availability) });
        refuse(path, `${key} needs ${needs}. Add the extension to this device, or raise its apiVersion.`);
      }
      for (const [struct, member] of offered) {
        const encoded = encodeMember(this.vk, member, value, `${path}.${key}`);
        this.values[struct.name] = { ...this.values[struct.name], [member.name]: encoded };
      }
    }
  }

  private find(key: string, path: string): [Struct, Member][] {
    const dot = key.indexOf(".");
    const only = dot < 0 ? undefined : resolveAlias(this.vk, key.slice(0, dot));
    const all = this.structs.flatMap((struct) =>
      settableMembers(struct).map((member): [Struct, Member] => [struct, member]),
    );
    const found = all.filter(
      ([struct, { name }]) => name === key.slice(dot + 1) && struct.name === (only ?? struct.name),
    );
    if (found.length > 0) return found;
    const known = all.map(([struct, { name }]) => (only ? `${struct.name}.${name}` : name));
    return refuseName(path, this.kind, key, known);
  }
}
