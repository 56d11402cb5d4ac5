import { resolveAlias, type VulkanObject } from "@vkstrata/model";
import type { ConfigMembers, ConfigValue } from "../config";
import { isList, type Wire, type WireObject } from "../wire";
import { refuse, refuseName } from "./errors";
import { encodeValue, settableMembers } from "./values";

/** What a device's queries return, by canonical name of type or command. */
export class Outputs {
  readonly values: Record<string, Wire> = {};

  constructor(private readonly vk: VulkanObject) {}

  /** Passes over what the registry lacks. */
  setDefaults(defaults: ConfigMembers): void {
    this.set(Object.fromEntries(Object.entries(defaults).filter(([key]) => this.typeOf(key))), "default outputs");
  }

  /** Members of a struct add to those that it has. A list replaces the one before. */
  set(changes: ConfigMembers, path: string): void {
    for (const [key, value] of Object.entries(changes)) {
      if (value !== undefined) this.setOne(key, value, `${path}.${key}`);
    }
  }

  setOne(key: string, value: ConfigValue, path: string): void {
    const { vk } = this;
    const name = resolveAlias(vk, key);
    const type =
      this.typeOf(key) ?? refuseName(path, "type or query", key, Object.keys({ ...vk.structs, ...vk.enums }));
    const before = this.values[name];
    if (before !== undefined && isList(before) !== isList(value)) {
      refuse(path, isList(before) ? "expected a list." : "expected one value, not a list.");
    }
    if (isList(value)) {
      this.values[name] = value.map((element, index) => encodeValue(vk, type, element, `${path}[${index}]`));
      this.wrapList(name);
      return;
    }
    const encoded = encodeValue(vk, type, value, path);
    this.values[name] =
      typeof encoded === "object" ? { ...(before as WireObject), ...(encoded as WireObject) } : encoded;
  }

  /** The list of VkSurfaceFormatKHR is also that of VkSurfaceFormat2KHR, whose only content is one of them. */
  private wrapList(name: string): void {
    const wrapper = this.vk.structs[name.replace(/(KHR)?$/, "2$1")];
    const [member] = wrapper ? settableMembers(wrapper) : [];
    if (!wrapper || member?.type !== name) return;
    this.values[wrapper.name] = (this.values[name] as Wire[]).map((element) => ({ [member.name]: element }));
  }

  private typeOf(key: string): string | undefined {
    const { vk } = this;
    const name = resolveAlias(vk, key);
    if (vk.structs[name] ?? vk.enums[name] ?? vk.handles[name]) return name;
    const command = vk.commands[name];
    if (!command) return undefined;
    if (command.returnType !== "void" && command.returnType !== "VkResult") return command.returnType;
    const last = command.params.at(-1);
    return last?.pointer && !last.const && !last.length && !vk.structs[last.type] ? last.type : undefined;
  }
}
