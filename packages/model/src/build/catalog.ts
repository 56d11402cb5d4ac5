import type { CommandElement, EnumsElement, RegistryElement, TypeElement } from "../xml/registry-grammar";
import { fail, type Position } from "../xml/source";

/** Everything that the documents declare, by name, whether or not a version or an extension uses it. */
export class Catalog {
  readonly types = new Map<string, TypeElement>();
  readonly commands = new Map<string, CommandElement>();
  readonly groups = new Map<string, EnumsElement>();
  readonly platforms = new Map<string, string>();

  constructor(documents: readonly RegistryElement[]) {
    for (const { children } of documents) {
      for (const type of children.types.flatMap((section) => section.children.type)) {
        declare(this.types, typeName(type), type);
      }
      for (const command of children.commands.flatMap((section) => section.children.command)) {
        declare(this.commands, command.attributes.name ?? nameIn(command.children.proto[0] ?? command), command);
      }
      for (const group of children.enums) declare(this.groups, group.attributes.name, group);
      for (const { attributes } of children.platforms.flatMap((section) => section.children.platform)) {
        this.platforms.set(attributes.name, attributes.protect);
      }
    }
  }

  type(name: string, user: Position): TypeElement {
    return this.types.get(name) ?? fail(user, `the type ${name} is not declared`);
  }

  command(name: string, user: Position): CommandElement {
    return this.commands.get(name) ?? fail(user, `the command ${name} is not declared`);
  }

  canonicalType(name: string): string {
    return followAliases(name, this.types);
  }

  canonicalCommand(name: string): string {
    return followAliases(name, this.commands);
  }
}

type Aliasable = Position & { attributes: { alias?: string | undefined } };

/** Real chains are two long. */
const MAX_ALIAS_CHAIN = 16;

export function followAliases(name: string, declared: ReadonlyMap<string, Aliasable>): string {
  let current = name;
  for (let step = 0; ; step++) {
    const element = declared.get(current);
    const target = element?.attributes.alias;
    if (!element || target === undefined) return current;
    if (!declared.has(target)) fail(element, `${current} is an alias of ${target}, which is not declared`);
    if (step === MAX_ALIAS_CHAIN) fail(element, `the aliases of ${name} form a circle, or a chain of over ${step}`);
    current = target;
  }
}

/** The text of an element's <name>. */
export function nameIn(element: Position & { children: object }): string {
  const { name } = element.children as { name?: readonly { text: string }[] };
  const text = name?.[0]?.text.trim() ?? fail(element, "this declaration has no <name>");
  return checkIdentifier(text, element);
}

function checkIdentifier(name: string, position: Position): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : fail(position, `the name "${name}" is not a C identifier`);
}

function typeName(type: TypeElement): string {
  const { name, category } = type.attributes;
  if (name === undefined) return nameIn(type.children.proto[0] ?? type);
  return category === undefined || category === "include" ? name : checkIdentifier(name, type);
}

function declare<T extends Position>(declared: Map<string, T>, name: string, element: T): void {
  const first = declared.get(name);
  if (first) fail(element, `${name} is already declared at line ${first.source.lineAt(first.offset)}`);
  declared.set(name, element);
}
