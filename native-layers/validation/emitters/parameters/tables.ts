import { StringPool, type EmitterInput, type OutputFile } from "@vkstrata/generator";
import { resolveAlias } from "@vkstrata/model";
import type { CommandCheck } from "./command-checks";
import type { OwnerPlan, Plan } from "./plan";
import { hostsOf } from "./relaxed";
import { render } from "./render";

/** An expression for a set of C++ constants. */
function maskOf(scope: string, names: string[]): string {
  return names.map((name) => `${scope}::k${name}`).join(" | ") || "0";
}

/** The first two members of a `Setting`. */
export function needsOf({ facts, queues }: CommandCheck): string {
  return `${maskOf("Recording", facts)}, ${queues.join(" | ") || "~0U"}`;
}

/** Where the rows of each owner start in the tables that they share. */
export interface Rows {
  firstCheck: number;
  setting: number;
}

export function rowsOf({ owners }: Plan): Map<OwnerPlan, Rows> {
  let checks = 0;
  let settings = 0;
  return new Map(
    owners.map((owner) => {
      const firstCheck = checks;
      checks += owner.checks.length;
      return [owner, { firstCheck, setting: owner.command ? ++settings : 0 }];
    }),
  );
}

/** Defines what src/parameters/tables.h declares. */
export function tableFiles(input: EmitterInput, plan: Plan): OutputFile[] {
  const { vk, requirements } = plan;
  const hosts: string[] = [];
  const owners = [...rowsOf(plan)].map(([each, rows]) => {
    const struct = vk.structs[each.owner.name];
    const own = (struct ? hostsOf(vk, struct) : []).map((name) => resolveAlias(vk, name));
    const traits = [each.head && "HasHead", struct?.allowDuplicate && "MayRepeat"];
    return {
      ...each,
      ...rows,
      checks: each.checks.map((check) => ({ ...check, traits: maskOf("Check", check.traits) })),
      needs: each.command && needsOf(each.command),
      firstHost: hosts.push(...own) - own.length,
      hostCount: own.length,
      traits: maskOf(
        "Owner",
        traits.filter((trait) => typeof trait === "string"),
      ),
    };
  });
  let valueCount = 0;
  const valueSets = plan.valueSets.all.map((set) => {
    valueCount += set.values.length;
    return { ...set, first: valueCount - set.values.length };
  });
  const commands = Object.values(vk.commands)
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map(({ name, availability }) => ({ name, requirement: requirements.of(availability) }));
  const pool = new StringPool();
  const idStarts = plan.sites.ids.map((id) => pool.add(id)).join(", ");
  const { terms } = requirements;
  const data = { owners, hosts, valueSets, commands, terms, ids: pool.strings, idStarts };
  return [
    render(input, "parameters/tables.cpp", data),
    render(input, "parameters/table_sizes.h", {
      ...data,
      requirementCount: requirements.count,
    }),
  ];
}
