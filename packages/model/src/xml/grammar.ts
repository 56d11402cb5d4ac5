import * as z from "zod/mini";
import type { Position } from "./source";

type Shape = Record<string, z.ZodMiniType>;
type Children = Record<string, Rule>;

/** What one kind of element may hold. Anything else is from a future release, and gets a warning. */
export interface Rule<Attributes = object, Nested extends Children = Children> {
  /** The names of the attributes, and their schemas. */
  shape: Shape;
  schema: z.ZodMiniType<Attributes>;
  children: Nested;
  /** No elements under each tag. */
  noChildren: Record<string, readonly never[]>;
  /** Its text matters. */
  hasText: boolean;
}

/** An element that has passed its rule. */
export interface Element<R extends Rule> extends Position {
  attributes: z.output<R["schema"]>;
  children: { readonly [Tag in keyof R["children"]]: readonly Element<R["children"][Tag]>[] };
  /** All the text inside it but that of <comment>. */
  text: string;
}

const common = { comment: z.optional(z.string()), api: z.optional(z.string()) };
const none: readonly never[] = Object.freeze([]);

type RuleOf<S extends Shape, C extends Children> = Rule<z.output<z.ZodMiniObject<S & typeof common>>, C>;

export function element<S extends Shape, C extends Children>(attributes: S, children: C): RuleOf<S, C> {
  const shape = { ...attributes, ...common };
  const noChildren = Object.fromEntries(Object.keys(children).map((tag) => [tag, none]));
  return { shape, schema: z.object(shape), children, noChildren, hasText: false };
}

export function textElement<S extends Shape, C extends Children>(attributes: S, children: C): RuleOf<S, C> {
  return { ...element(attributes, children), hasText: true };
}
