import { reflect, type StructDescription } from "@vkstrata/generator";
import { dependencyNames, type Struct, type VulkanObject } from "@vkstrata/model";
import type { Check } from "./check";
import { commandCheck, type CommandCheck } from "./command-checks";
import { FieldChecks } from "./field-checks";
import { ALWAYS, Requirements } from "./requirements";
import { NO_SITE, Sites } from "./sites";
import { ValueSets } from "./value-sets";

/** The loader or a layer reads their structs, and often without being asked to turn them on. */
const READ_ABOVE_THE_DRIVER = [
  "VK_EXT_debug_report",
  "VK_EXT_debug_utils",
  "VK_EXT_frame_boundary",
  "VK_EXT_layer_settings",
  "VK_EXT_validation_features",
  "VK_EXT_validation_flags",
  "VK_LUNARG_direct_driver_loading",
];

/** All that is checked of one struct, or of one command's parameters. */
export interface OwnerPlan {
  owner: StructDescription;
  /** In the order in which they run. */
  checks: Check[];
  /** Null for what has no sType. */
  head: { sType: string; typeSite: number; chainSite: number; uniqueSite: number } | null;
  /** What it needs to be in a chain. */
  requirement: number;
  command: CommandCheck | undefined;
}

/** The implicit valid usage of one release, from which the tables and the straight-line code are both written. */
export class Plan {
  readonly sites: Sites;
  readonly requirements: Requirements;
  readonly valueSets: ValueSets;
  /** In the order of their `StructId`. */
  readonly owners: OwnerPlan[];
  private readonly fieldChecks: FieldChecks;
  private readonly planned = new Map<string, OwnerPlan>();
  /** The C++ of every condition of the errata. */
  private readonly conditions: string;

  constructor(readonly vk: VulkanObject) {
    const { structs, conditionFunctions } = reflect(vk);
    this.sites = new Sites(vk);
    this.requirements = new Requirements(vk);
    this.valueSets = new ValueSets(vk, this.requirements);
    this.conditions = conditionFunctions.map(({ test }) => test).join();
    this.fieldChecks = new FieldChecks(vk, this.sites, this.valueSets, (name) => {
      const { checks, head } = this.of(name);
      return checks.length > 0 || head !== null;
    });
    this.owners = [...structs.keys()].map((name) => this.of(name));
  }

  of(name: string): OwnerPlan {
    const known = this.planned.get(name);
    if (known) return known;
    const owner = reflect(this.vk).structs.get(name);
    if (!owner) throw new Error(`${name} is neither a struct nor a command`);
    const [struct, command] = [this.vk.structs[name], this.vk.commands[name]];
    const plan: OwnerPlan = {
      owner,
      checks: this.checksOf(owner),
      head: struct?.sType ? this.headOf(struct, struct.sType) : null,
      requirement: struct ? this.requirementOf(struct) : ALWAYS,
      command: command && commandCheck(this.sites, command),
    };
    this.planned.set(name, plan);
    return plan;
  }

  private checksOf(owner: StructDescription): Check[] {
    const struct = this.vk.structs[owner.name];
    const isUntagged = owner.kind === "union" && !owner.members.some(({ selection }) => selection?.length);
    const isProgramsToFill = owner.kind === "command" || (struct !== undefined && !struct.returnedOnly);
    if (!isProgramsToFill || isUntagged || /^VkBase(In|Out)Structure$/.test(owner.name)) return [];
    // A condition may follow a sibling's pointer, which must have been judged by then.
    const rank = ({ field }: Check): number =>
      field.isRead === true ? 0 : this.conditions.includes(`.${field.name},`) ? 1 : 2;
    return owner.fields.flatMap((field) => this.fieldChecks.of(owner, field) ?? []).sort((a, b) => rank(a) - rank(b));
  }

  private headOf({ name, members, extendedBy, extends: hosts }: Struct, sType: string): OwnerPlan["head"] {
    const isJudged = hosts.length === 0 && !members[1]?.noAutoValidity;
    return {
      sType,
      typeSite: this.sites.implicit(name, "sType", "sType") || this.sites.of("STRATA-parameters-wrong-structure-type"),
      chainSite: this.sites.implicitIf(isJudged, name, "pNext", "pNext"),
      uniqueSite: extendedBy.length > 0 ? this.sites.implicitIf(isJudged, name, "sType", "unique") : NO_SITE,
    };
  }

  private requirementOf({ availability, extends: hosts }: Struct): number {
    // Programs list features that a device may lack, and the driver skips them.
    const isSkipped = hosts.length === 0 || hosts.includes("VkPhysicalDeviceFeatures2");
    const isReadAbove = dependencyNames(availability).some((name) => READ_ABOVE_THE_DRIVER.includes(name));
    return isSkipped || isReadAbove ? ALWAYS : this.requirements.of(availability);
  }
}
