// Member access, on every kind of value.
import { constant, isConstant, numeric, unsigned } from "./arithmetic";
import { claim, combine, equal, not, truthy } from "./logic";
import { callable, expectKind, fixedText, NOTHING, RuleError, shown, valueText } from "./value";
import type { Bool, Int, List, Span, Text, Value } from "./value";
import type { VulkanValues } from "./vulkan-values";

export type NewName = (hint: string) => string;

export function counter(cpp: string, name: Text): Int {
  return { kind: "int", cpp, name, ...unsigned(32) };
}

/** The element at an index that is known to be in range. */
export function elementAt(array: Span, span: string, index: Int): Value {
  return array.element(`${span}[${index.cpp}]`, [...array.name, "[", ...valueText(index), "]"]);
}

function someElement(array: Span, test: (element: Value, index: Int) => Bool, newName: NewName): string {
  const [span, index] = [newName("array"), counter(newName("index"), ["index"])];
  const { cpp } = test(elementAt(array, span, index), index);
  const loop = `for (size_t ${index.cpp} = 0; ${index.cpp} < ${span}.size(); ++${index.cpp})`;
  return `[&] { const auto ${span} = ${array.cpp}; ${loop} { if (${cpp}) return true; } return false; }()`;
}

function arrayMember(array: Span | List, member: string, newName: NewName): Value | undefined {
  const some = (test: (element: Value, index: Int) => Bool, ...predicate: Text): Bool =>
    array.kind === "list"
      ? combine(
          "||",
          array.items.map((item, index) => test(item, constant(BigInt(index)))),
        )
      : claim(someElement(array, test, newName), array.name, predicate);
  const applying =
    (test: Value | undefined) =>
    (element: Value, index: Int): Bool =>
      truthy(expectKind(test, "function").call([element, index]));
  switch (member) {
    case "length":
      if (array.kind === "list") return constant(BigInt(array.items.length));
      return {
        kind: "int",
        cpp: `${array.cpp}.size()`,
        ...unsigned(63),
        name: ["the length of ", ...array.name],
        isCompound: true,
      };
    case "includes":
      return callable(member, ([wanted = NOTHING]) =>
        some((element) => equal(element, wanted), "include ", ...shown(wanted)),
      );
    case "some":
      return callable(member, ([test]) => some(applying(test), "have an element as the rule describes"));
    case "every":
      return callable(member, ([test]) =>
        not(some((...args) => not(applying(test)(...args)), "have an element that breaks the rule")),
      );
    default:
      return undefined;
  }
}

export function memberOf(values: VulkanValues, owner: Value, member: string, newName: NewName): Value {
  if (owner.present) return values.optional(owner, (present) => memberOf(values, present, member, newName));
  let found: Value | undefined;
  if (owner.kind === "struct") found = values.member(owner, member);
  if (owner.kind === "handle" && member === "info") found = values.info(owner);
  if (owner.kind === "group") found = owner.get(member) ?? NOTHING;
  if (owner.kind === "array" || owner.kind === "list") found = arrayMember(owner, member, newName);
  if (!found) throw new RuleError(`.${member} is not part of the rule language`);
  return found;
}

export function indexInto(values: VulkanValues, owner: Value, key: Value, newName: NewName): Value {
  if (key.kind === "string") return memberOf(values, owner, fixedText(key), newName);
  if (owner.present) return values.optional(owner, (present) => indexInto(values, present, key, newName));
  const index = expectKind(numeric(key), "int");
  if (owner.kind === "list") {
    if (!isConstant(index))
      throw new RuleError("a list in a rule file takes only a constant index; loop over it instead");
    return owner.items[Number(index.min)] ?? NOTHING;
  }
  const array = expectKind(owner, "array");
  return array.element(`c.at(${array.cpp}, ${index.cpp})`, [...array.name, "[", ...valueText(index), "]"]);
}
