import { C_DECLARATION, splitC } from "../compact/declarations";
import type { CompactDeclaration } from "../compact/types";
import type { DeclarationElement } from "../xml/registry-grammar";
import { fail } from "../xml/source";
import { nameIn } from "./catalog";

export function readDeclaration(element: DeclarationElement): CompactDeclaration {
  const { text: c, attributes, children } = element;
  const name = nameIn(element);
  const type = children.type[0]?.text.trim() ?? fail(element, `${name} has no <type>`);
  if (C_DECLARATION.exec(c)?.[2] !== name) fail(element, `"${c.trim()}" is not a C declaration of ${name}`);
  return { c, type, attributes, comment: children.comment[0]?.text, nameAlias: children.name[0]?.attributes.alias };
}

export function readReturnType(proto: DeclarationElement): string {
  return splitC(readDeclaration(proto).c).fullType;
}
