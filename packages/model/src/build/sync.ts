import type { Bitmask, ByName, SyncFlag, VulkanObject } from "../types";
import { list } from "../list";
import type { RegistryElement } from "../xml/registry-grammar";
import { readQueues } from "./commands";
import { readDependency } from "./origins";

type SyncTables = Pick<VulkanObject, "syncStage" | "syncAccess" | "syncPipeline">;
type SyncFlagElement = RegistryElement["children"]["sync"][number]["children"]["syncstage"][number];

export function buildSync(registry: RegistryElement, bitmasks: ByName<Bitmask>, aliases: ByName<string>): SyncTables {
  const sections = registry.children.sync.map((section) => section.children);
  const bitsOf = (bitmask: string): string[] => bitmasks[bitmask]?.flags.map((flag) => flag.name) ?? [];
  const stages = bitsOf("VkPipelineStageFlagBits2");
  const accesses = bitsOf("VkAccessFlagBits2");
  const canonical = (name: string): string => aliases[name] ?? name;

  /** The tables also name the bits of disabled extensions, which are left out. */
  function select(bits: string[], attribute: string | undefined): string[] | null {
    if (attribute === undefined) return null;
    const named = list(attribute).map(canonical);
    return bits.filter((bit) => named.includes(bit));
  }

  function buildFlag({ attributes, children }: SyncFlagElement): SyncFlag {
    const support = children.syncsupport[0]?.attributes;
    const equivalent = children.syncequivalent[0]?.attributes;
    return {
      flag: canonical(attributes.name),
      alias: attributes.alias ?? null,
      support: support
        ? { queues: readQueues(support.queues), stages: select(stages, support.stage), max: false }
        : { queues: null, stages: [...stages], max: true },
      equivalent: equivalent
        ? { stages: select(stages, equivalent.stage), accesses: select(accesses, equivalent.access), max: false }
        : { stages: [...stages], accesses: [...accesses], max: true },
    };
  }

  return {
    syncStage: sections
      .flatMap(({ syncstage }) => syncstage.map(buildFlag))
      .filter(({ flag }) => stages.includes(flag)),
    syncAccess: sections
      .flatMap(({ syncaccess }) => syncaccess.map(buildFlag))
      .filter(({ flag }) => accesses.includes(flag)),
    syncPipeline: sections
      .flatMap(({ syncpipeline }) => syncpipeline)
      .map((pipeline) => ({
        name: pipeline.attributes.name,
        depends: list(pipeline.attributes.depends),
        dependency: readDependency(pipeline.attributes.depends, pipeline),
        stages: pipeline.children.syncpipelinestage.map(
          ({ attributes: { order = null, before = null, after = null }, text }) => ({
            value: text.trim(),
            order,
            before,
            after,
          }),
        ),
      })),
  };
}
