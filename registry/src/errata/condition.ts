/**
 * A test on a struct or on a command's parameters, which is called its subject. Names are spelled as in the newest
 * release. Where a release lacks a value or a struct, no program can pass it, so a test for it is false there.
 */
export type Condition =
  | { kind: "all" | "any"; terms: Condition[] }
  | { kind: "not"; term: Condition }
  | { kind: "isSet"; member: string }
  | { kind: "oneOf"; member: string; values: (string | number)[] }
  | { kind: "hasBit"; member: string; bit: string }
  | { kind: "some"; member: string; term: Condition }
  | { kind: "chained" | "within"; owner: string; term: Condition }
  | { kind: "secondary" }
  | { kind: "fact"; name: ObjectFact; members: string[] }
  | { kind: "named"; name: string; term: Condition };

/** What only a layer that tracks objects can know. Each is a method of `ObjectFacts` in the runtime. */
export type ObjectFact =
  | "subpassUsesColor"
  | "subpassUsesDepthStencil"
  | "setTakesSampler"
  | "pushTakesSampler"
  | "libraryAllowsVertexInput"
  | "libraryAllowsFragments";

/** In place of a member's name: the subject itself, inside `some` over an array of plain values. */
export const ELEMENT = "*";

export const all = (...terms: Condition[]): Condition => ({ kind: "all", terms });
export const any = (...terms: Condition[]): Condition => ({ kind: "any", terms });
export const not = (term: Condition): Condition => ({ kind: "not", term });
export const ALWAYS = all();
export const NEVER = any();

export const ifElse = (test: Condition, then: Condition, otherwise: Condition): Condition =>
  any(all(test, then), all(not(test), otherwise));

/** The member is not zero or null. */
export const isSet = (member: string): Condition => ({ kind: "isSet", member });

export const oneOf = (member: string, ...values: (string | number)[]): Condition => ({ kind: "oneOf", member, values });

export const hasBit = (member: string, bit: string): Condition => ({ kind: "hasBit", member, bit });

/** The term holds for something that the member points to. Use it only where that member is known to be read. */
export const some = (member: string, term: Condition): Condition => ({ kind: "some", member, term });

/** The subject's chain has this struct, and the term holds for it. */
export const chained = (owner: string, term: Condition = ALWAYS): Condition => ({ kind: "chained", owner, term });

/** The subject was reached from this struct or command, at any distance, and the term holds for that. */
export const within = (owner: string, term: Condition = ALWAYS): Condition => ({ kind: "within", owner, term });

/** The command buffer of the call is known to be a secondary one. */
export const SECONDARY: Condition = { kind: "secondary" };

/** The fact is known to hold. An argument such as "VkWriteDescriptorSet.dstBinding" names an outer subject's member. */
export const fact = (name: ObjectFact, ...members: string[]): Condition => ({ kind: "fact", name, members });

/** Becomes a C++ function of this name, which keeps the conditions that use it short. */
export const named = (name: string, term: Condition): Condition => ({ kind: "named", name, term });
