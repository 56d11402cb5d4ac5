import { findEntity, resolveAlias, type Declaration, type Member, type VulkanObject } from "@vkstrata/model";

/** A struct, or a command seen as the struct of its parameters. */
export interface Owner {
  name: string;
  kind: "struct" | "union" | "command";
  /** Its name in C++, inside the namespace `strata`. */
  cType: string;
  members: (Declaration & Partial<Member>)[];
}

/** Finds what errata name. They use the newest spelling, which an older release may have only with a vendor's tag. */
export class ReleaseNames {
  /** What was asked for and is absent from this release. */
  readonly missing = new Set<string>();

  constructor(readonly vk: VulkanObject) {}

  /** The canonical name in this release. */
  resolve(name: string): string | undefined {
    const spellings = ["", "KHR", "EXT"].map((tag) => (tag && name.startsWith("VK_") ? `${name}_${tag}` : name + tag));
    const found = spellings.find((spelling) => findEntity(this.vk, spelling));
    if (found === undefined) this.missing.add(name);
    return found && resolveAlias(this.vk, found);
  }

  owner(name: string): Owner | undefined {
    const canonical = this.resolve(name) ?? "";
    const command = this.vk.commands[canonical];
    if (command) return { name: canonical, kind: "command", cType: `params::${canonical}`, members: command.params };
    const struct = this.vk.structs[canonical] ?? this.vk.videoStd?.structs[canonical];
    return (
      struct && { name: canonical, kind: struct.union ? "union" : "struct", cType: canonical, members: struct.members }
    );
  }

  member(owner: Owner | undefined, name: string): Declaration | undefined {
    const found = owner?.members.find((member) => member.name === name);
    if (owner && !found) this.missing.add(`${owner.name}.${name}`);
    return found;
  }
}
