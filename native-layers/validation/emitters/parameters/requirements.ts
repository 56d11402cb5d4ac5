import { alternatives, extensionId } from "@vkstrata/generator";
import { formatDependency, type Dependency, type VulkanObject } from "@vkstrata/model";

/** The requirement that every program meets. */
export const ALWAYS = 0;

/** A row of `kTerms` in src/parameters/tables.h. */
export interface Term {
  requirement: number;
  extension: string;
  version: string;
  /** It is the last of the terms that must hold together. */
  closes: boolean;
}

/** Numbers the distinct conditions under which a value, a struct or a command may be used. */
export class Requirements {
  readonly terms: Term[] = [];
  private readonly numbers = new Map<string, number>([["", ALWAYS]]);

  constructor(private readonly vk: VulkanObject) {}

  get count(): number {
    return this.numbers.size;
  }

  of(availability: Dependency): number {
    const { versions, extensions } = this.vk;
    // A feature that is off is for explicit rules to find.
    const ways = alternatives(availability).map((way) =>
      way.filter((name) => name !== "VK_VERSION_1_0" && (versions[name] ?? extensions[name])),
    );
    if (ways.length === 0 || ways.some((way) => way.length === 0)) return ALWAYS;
    const key = formatDependency({ any: ways.map((all) => ({ all })) });
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    const requirement = this.count;
    this.numbers.set(key, requirement);
    for (const way of ways.flatMap((each) => this.withSuccessors(each))) {
      this.terms.push(
        ...way.map((name, index) => ({
          requirement,
          extension: extensions[name] ? extensionId(name) : "none",
          version: versions[name]?.nameApi ?? "0",
          closes: index === way.length - 1,
        })),
      );
    }
    return requirement;
  }

  /** What two extensions bring together also comes when one of them has been promoted. Old registries do not say so. */
  private withSuccessors(way: string[]): string[][] {
    const lineage = (name: string): string[] => {
      const next = this.vk.extensions[name]?.promotedTo ?? "";
      return [name, ...((this.vk.extensions[next] ?? this.vk.versions[next]) ? lineage(next) : [])];
    };
    return way.length === 1 ? [way] : alternatives({ all: way.map((name) => ({ any: lineage(name) })) });
  }
}
