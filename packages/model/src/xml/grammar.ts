import type { z } from "zod/v3";
import { optionalText } from "./attributes";
import type { Position } from "./source";

type Children = Record<string, Rule>;

/** What one kind of element may hold. Anything else is from a future release, and gets a warning. */
export interface Rule<Shape extends z.ZodRawShape = z.ZodRawShape, Nested extends Children = Children> {
  attributes: Shape;
  required: string[];
  children: Nested;
  /** An empty list under each tag of `children`. */
  noChildren: Record<string, readonly never[]>;
  /** Its text matters. */
  hasText: boolean;
}

/** An element that has passed its rule. */
export interface Element<R extends Rule> extends Position {
  attributes: z.output<z.ZodObject<R["attributes"]>>;
  children: { readonly [Tag in keyof R["children"]]: readonly Element<R["children"][Tag]>[] };
  /** All the text inside it but that of <comment>. */
  text: string;
}

const common = { comment: optionalText, api: optionalText };
const none: readonly never[] = Object.freeze([]);

export function element<S extends z.ZodRawShape, C extends Children>(
  attributes: S,
  children: C,
): Rule<S & typeof common, C> {
  return {
    attributes: { ...attributes, ...common },
    required: Object.entries(attributes).flatMap(([name, schema]) => ("unwrap" in schema ? [] : [name])),
    children,
    noChildren: Object.fromEntries(Object.keys(children).map((tag) => [tag, none])),
    hasText: false,
  };
}

export function textElement<S extends z.ZodRawShape, C extends Children>(
  attributes: S,
  children: C,
): Rule<S & typeof common, C> {
  return { ...element(attributes, children), hasText: true };
}
