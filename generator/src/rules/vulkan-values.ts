// Vulkan's structs, handles and constants as the compiler's values.
import { findEntity, resolveAlias, type VulkanObject } from "@vkstrata/model";
import { reflect, type Field, type StructDescription } from "../reflection";
import { elementClassifier, type Element } from "../reflection/elements";
import { constant, signed, unsigned, type Range } from "./arithmetic";
import { exists, flag } from "./logic";
import { infoStructs } from "./release";
import { AbsentName, RuleError, type Handle, type Span, type Struct, type Text, type Value } from "./value";

const ALIASES: Record<string, string> = { u32: "uint32_t", i32: "int32_t", u64: "uint64_t", f32: "float" };

export function bitsOf(vk: VulkanObject, { cType, kind }: Element): number {
  const mask = vk.flags[cType] ?? vk.bitmasks[cType];
  if (mask || kind === "enum") return mask?.bitWidth ?? 32;
  const base = vk.baseTypes[cType]?.type ?? cType;
  return Number(/int(\d+)_t/.exec(base)?.[1] ?? (/size_t|long/.test(base) ? 64 : 32));
}

export const isIndexable = ({ shape }: Field): boolean => shape === "array" || shape === "inlineArray";

/** C++ for the struct itself. A null one reads as zeroes, and puts the rule in doubt. */
export function contentOf({ pointer, nullable }: Struct): string {
  if (nullable) return `c.at(${pointer})`;
  return pointer.startsWith("&") ? pointer.slice(1) : `(*${pointer})`;
}

export class VulkanValues {
  private readonly infos: Map<string, string[]>;
  private readonly classify: (type: string) => Element | null;

  constructor(readonly vk: VulkanObject) {
    this.infos = infoStructs(vk);
    this.classify = elementClassifier(vk);
  }

  describe(name: string): StructDescription {
    const description = reflect(this.vk).structs.get(resolveAlias(this.vk, name));
    if (!description) throw new AbsentName(`there is no command or struct ${name}`);
    return description;
  }

  /** For a type's name in a rule file. */
  elementOf(type: string): Element {
    const element =
      type === "boolean" ? { kind: "bool" as const, cType: "bool", name: null } : this.classify(ALIASES[type] ?? type);
    if (element) return element;
    const Problem = type.startsWith("Vk") ? AbsentName : RuleError;
    throw new Problem(`${type} has no C++ type; use boolean, u32, i32, u64, f32 or a type of Vulkan`);
  }

  constant(name: string): Value {
    const found = findEntity(this.vk, name);
    if (found?.kind === "flag") return constant(found.entity.value, [name], found.entity.parent);
    if (found?.kind === "constant" && found.entity.type === "float") {
      return { kind: "float", cpp: name, name: [name], isLiteral: true };
    }
    if (found?.kind === "constant") return constant(BigInt(found.entity.value), [name]);
    const canonical = resolveAlias(this.vk, name);
    const field =
      found?.kind === "format" ? this.vk.enums.VkFormat?.fields.find((each) => each.name === canonical) : found?.entity;
    if (!field || !("negative" in field)) throw new AbsentName(`there is no ${name}`);
    return constant(BigInt(field.value), [name], field.parent);
  }

  rangeOf(element: Element): Range {
    const bits = bitsOf(this.vk, element);
    if (element.kind === "enum" && bits === 32) return { min: signed(32).min, max: unsigned(32).max };
    return element.kind === "signed" ? signed(bits) : unsigned(bits);
  }

  /** `cpp` is an lvalue if the element is a struct. */
  fromElement(element: Element, cpp: string, name: Text, context: string | null = null): Value {
    const type = element.name ?? "";
    switch (element.kind) {
      case "struct":
        return { kind: "struct", type, pointer: `&${cpp}`, nullable: false, separator: ".", context, name };
      case "handle":
        return this.handle(type, cpp, name);
      case "bool":
        return flag(`isSet(${cpp})`, name);
      case "float":
        return { kind: "float", cpp, name };
      case "string":
      case "opaque":
        return { kind: "opaque", cpp, name };
      default: {
        const names = element.kind === "enum" || element.kind === "flags" ? type : undefined;
        return { kind: "int", cpp, name, names, ...this.rangeOf(element) };
      }
    }
  }

  member(owner: Struct, member: string): Value {
    const field = this.describe(owner.type).fields.find(({ name }) => name === member);
    if (!field) throw new AbsentName(`${owner.type} has no member ${member}`);
    const content = contentOf(owner);
    const inOwner = (cpp: string): string =>
      cpp.replace(/\b(s|context)\b/g, (word) => (word === "s" ? content : (owner.context ?? "")));
    const name = [...owner.name, owner.separator + member];
    const context = owner.context && `${owner.context}.inside(${content})`;
    let cpp = `${content}.${member}`;

    // What the specification ignores may hold garbage, so it reads as null.
    const isReference = field.declaration.pointer || field.element.kind === "handle";
    if (isReference && field.isRead !== true && owner.context && field.shape !== "inlineArray") {
      cpp = `((${inOwner(String(field.isRead))}) ? ${cpp} : decltype(${this.describe(owner.type).cType}::${member})())`;
    }
    const element = (each: string, eachName: Text): Value => this.fromElement(field.element, each, eachName, context);
    if (field.shape === "value" || field.shape === "bitField") return element(cpp, name);
    if (field.output) return { kind: "opaque", cpp, name };
    if (field.shape === "pointer" && field.element.kind === "struct") {
      return {
        kind: "struct",
        type: field.element.name ?? "",
        pointer: cpp,
        nullable: true,
        separator: "->",
        context,
        name,
      };
    }
    if (!isIndexable(field) || (field.overlaps && field.erratum?.variants)) return { kind: "opaque", cpp, name };
    const type = field.element.kind === "byte" ? "uint8_t" : field.element.cType;
    const span = `items(reinterpret_cast<${type} const*>(${cpp}), ${inOwner(field.length?.expression ?? "1")})`;
    return { kind: "array", cpp: span, name, element } satisfies Span;
  }

  chained(host: Struct, name: string): Struct {
    const { cType, name: type } = this.describe(name);
    const content = contentOf(host);
    return {
      kind: "struct",
      type,
      pointer: `findInChain<${cType}>(static_cast<const void*>(${content}.pNext))`,
      nullable: true,
      separator: ".",
      context: host.context && `${host.context}.inside(${content})`,
      name: [...host.name, `${host.separator}pNext<${type}>`],
    };
  }

  /** Without `struct`, the object's type must have just one. */
  info(object: Handle, struct?: string): Struct {
    const choices = this.infos.get(object.type) ?? [];
    const type = struct === undefined ? choices[0] : this.describe(struct).name;
    if (!type || !choices.includes(type))
      throw new RuleError(`a ${object.type} is not made from ${struct ?? "a struct"}`);
    if (struct === undefined && choices.length > 1)
      throw new AbsentName(`use infoOf with one of ${choices.join(", ")}`);
    const pointer = `infoAs<${type}>(c, ${[object.cpp, ...(object.slot ? [object.slot] : [])].join(", ")})`;
    return { kind: "struct", type, pointer, nullable: true, separator: ".", context: null, name: object.name };
  }

  /** `owner?.…`: the value of `access`, which counts as undefined where the owner is. */
  optional(owner: Value, access: (owner: Value) => Value): Value {
    const guard = exists(owner);
    if (guard.known !== undefined) return guard.known ? access(owner) : owner;
    const value = access({ ...owner, present: undefined });
    if (value.kind === "struct")
      return { ...value, pointer: `(${guard.cpp} ? ${value.pointer} : nullptr)`, nullable: true };
    return { ...value, present: guard.cpp };
  }

  private handle(type: string, cpp: string, name: Text): Handle {
    const role = /\w+(?=\W*$)/.exec(name.filter((piece) => typeof piece === "string").join(""))?.[0] ?? "";
    const operand = `Operand::object(${this.vk.handles[type]?.type}, handleValue(${cpp}), "${role}")`;
    return { kind: "handle", type, cpp, name: [...name, { operand }] };
  }
}
