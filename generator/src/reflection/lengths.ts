import type { Owner } from "./release-names";

export interface Length {
  /** C++ over `s`, the struct that has the field. It follows no null pointer. */
  expression: string;
  /** It depends on no member. */
  constant: boolean;
  /** The member, if the expression is nothing but a `uint32_t` member. */
  counter: string | null;
}

/** Turns a length of the registry, which names siblings bare, into C++ over the variable `subject`. */
export function lengthOf(owner: Owner, text: string, subject = "s"): Length {
  const pointers: string[] = [];
  const value = text.replace(/(?<!->)\b([A-Za-z_]\w*)(->)?/g, (match: string, name: string, arrow?: string) => {
    const sibling = owner.members.find((member) => member.name === name);
    if (!sibling) return match;
    if (sibling.pointer) pointers.push(`${subject}.${name}`);
    return `${sibling.pointer && !arrow ? "*" : ""}${subject}.${match}`;
  });
  const isCounter = owner.members.some(({ name, fullType }) => name === text && fullType === "uint32_t");
  return {
    expression: pointers.length > 0 ? `${pointers.join(" && ")} ? ${value} : 0` : value,
    constant: value === text,
    counter: isCounter ? text : null,
  };
}

/** For an array that lies in the struct. Where a member says how much of it is in use, that cannot exceed its size. */
export function inlineLength(owner: Owner, sizes: string[], used: string | null): Length {
  const capacity = sizes.join(" * ");
  const count = used === null ? null : lengthOf(owner, used);
  if (!count || count.constant) return { expression: capacity, constant: true, counter: null };
  const expression = `${count.expression} < ${capacity} ? ${count.expression} : ${capacity}`;
  return { expression, constant: false, counter: null };
}
