// Conditions, each with the words in which a message demands it.
import { isConstant, numeric, typeFor, union } from "./arithmetic";
import { fixedText, joinTexts, RuleError, shown, type Bool, type Text, type Value } from "./value";

/** `subject` "must" or "must not" `predicate`. */
export function claim(cpp: string, subject: Text, predicate: Text): Bool {
  const demand = (wanted: boolean): Text => [...subject, wanted ? " must " : " must not ", ...predicate];
  return { kind: "bool", cpp, name: subject, demand };
}

export function flag(cpp: string, name: Text): Bool {
  return { kind: "bool", cpp, name, demand: (wanted) => [...name, ` must be ${wanted}`] };
}

export function known(value: boolean): Bool {
  return {
    kind: "bool",
    cpp: String(value),
    known: value,
    name: [String(value)],
    demand: () => ["this is not allowed"],
  };
}

export function not(value: Bool): Bool {
  if (value.known !== undefined) return known(!value.known);
  return {
    kind: "bool",
    cpp: `!(${value.cpp})`,
    name: ["!", ...value.name],
    demand: (wanted) => value.demand(!wanted),
  };
}

export function combine(operator: "&&" | "||", values: Bool[]): Bool {
  const isAnd = operator === "&&";
  if (values.some((value) => value.known === !isAnd)) return known(!isAnd);
  const open = values.filter((value) => value.known === undefined);
  if (open.length < 2) return open[0] ?? known(isAnd);
  return {
    kind: "bool",
    cpp: `(${open.map(({ cpp }) => cpp).join(` ${operator} `)})`,
    name: joinTexts(
      open.map(({ name }) => name),
      ` ${operator} `,
    ),
    demand: (wanted) =>
      joinTexts(
        open.map((value) => value.demand(wanted)),
        wanted === isAnd ? " and " : ", or ",
      ),
    terms: isAnd ? open.flatMap((value) => value.terms ?? value) : undefined,
  };
}

/** Whether it is neither null nor undefined. */
export function exists(value: Value): Bool {
  if (value.kind === "null") return known(false);
  const tests = value.present ? [value.present] : [];
  if (value.kind === "struct" && value.nullable) tests.push(`${value.pointer} != nullptr`);
  if (value.kind === "handle" || value.kind === "opaque") tests.push(`isSet(${value.cpp})`);
  if (tests.length === 0) return known(true);
  const absence = value.kind === "handle" ? "be VK_NULL_HANDLE" : "be NULL";
  return { ...not(claim("", value.name, [absence])), cpp: `(${tests.join(" && ")})`, name: value.name };
}

export function truthy(value: Value): Bool {
  if (value.kind === "int" || value.kind === "float")
    throw new RuleError("compare a number with 0 to make it a condition");
  if (value.kind === "array") throw new RuleError("an array is no condition; use its length, or isNull");
  if (value.kind !== "bool") return exists(value);
  return value.present
    ? { ...value, cpp: `(${value.present} && ${value.cpp})`, present: undefined, terms: undefined }
    : value;
}

/** For each operator, how to demand it and how to demand its opposite. */
const RELATIONS: Record<string, [string, string, (a: bigint, b: bigint) => boolean]> = {
  "<": ["must be less than", "must be at least", (a, b) => a < b],
  "<=": ["must be at most", "must be greater than", (a, b) => a <= b],
  ">": ["must be greater than", "must be at most", (a, b) => a > b],
  ">=": ["must be at least", "must be less than", (a, b) => a >= b],
  "==": ["must be", "must not be", (a, b) => a === b],
};

export function compare(operator: string, left: Value, right: Value): Bool {
  const relation = RELATIONS[operator];
  if (!relation) throw new RuleError(`the operator ${operator} is not part of the rule language`);
  const [yes, no, holds] = relation;
  const demand = (wanted: boolean): Text => [...shown(left), ` ${wanted ? yes : no} `, ...shown(right)];
  const result = (a: string, b: string): Bool => ({
    kind: "bool",
    cpp: `(${a} ${operator} ${b})`,
    name: [...left.name, ` ${operator} `, ...right.name],
    demand,
  });

  if (left.kind === "handle" && right.kind === "handle") return result(left.cpp, right.cpp);
  if (left.kind === "bool" && right.kind === "bool") {
    if (right.known !== undefined) return right.known ? left : not(left);
    return result(`bool(${left.cpp})`, `bool(${right.cpp})`);
  }
  const [a, b] = [numeric(left), numeric(right)];
  if (a.kind === "float" || b.kind === "float") return result(`double(${a.cpp})`, `double(${b.cpp})`);
  if (isConstant(a) && isConstant(b)) return known(holds(a.min, b.min));
  return result(`${typeFor(a, b)}(${a.cpp})`, `${typeFor(a, b)}(${b.cpp})`);
}

export function equal(left: Value, right: Value): Bool {
  if (right.kind === "null") return not(exists(left));
  if (left.kind === "null") return not(exists(right));
  if (left.kind === "string") return known(fixedText(left) === fixedText(right));
  const guards = [left.present, right.present].filter((guard) => guard !== undefined);
  if (guards.length > 1) throw new RuleError("both sides may be undefined; give one a value with ??");
  const same = compare("==", { ...left, present: undefined }, { ...right, present: undefined });
  return guards.length === 0 ? same : { ...same, cpp: `(${guards.join()} && ${same.cpp})` };
}

/** `condition ? yes : no`, for values that the call decides between. */
export function choose(condition: Bool, yes: Value, no: Value): Value {
  if (condition.known !== undefined) return condition.known ? yes : no;
  const pick = (a: string, b: string): string => `(${condition.cpp} ? ${a} : ${b})`;
  // In `a?.x ?? b?.x ?? false`, the first choice may still be undefined.
  const present = (yes.present ?? no.present) && pick(yes.present ?? "true", no.present ?? "true");
  const name = (yes.kind === "int" && yes.isLiteral) || yes.kind === "null" ? no.name : yes.name;
  const [a, b] = [yes.kind === "null" ? no : yes, no.kind === "null" ? yes : no];
  if (a.kind === "struct" && b.kind === "struct" && a.type === b.type) {
    const pointerOf = (value: Value): string => (value.kind === "struct" ? value.pointer : "nullptr");
    const context = a.context ?? b.context;
    return { ...a, pointer: pick(pointerOf(yes), pointerOf(no)), nullable: true, context, name };
  }
  if (a.kind === "handle" && b.kind === "handle" && a.type === b.type) {
    const cppOf = (value: Value): string => (value.kind === "handle" ? value.cpp : `${a.type}()`);
    return { kind: "handle", type: a.type, cpp: pick(cppOf(yes), cppOf(no)), name, present };
  }
  if (yes.kind === "array" && no.kind === "array") return { ...yes, cpp: pick(yes.cpp, no.cpp) };
  if (yes.kind === "bool" && no.kind === "bool") {
    const demand = (wanted: boolean): Text => [
      ...yes.demand(wanted),
      ", or as the case may be, ",
      ...no.demand(wanted),
    ];
    return {
      kind: "bool",
      cpp: pick(yes.cpp, no.cpp),
      name,
      present,
      demand: no.known === undefined ? demand : yes.demand,
    };
  }
  if (![yes, no].every(({ kind }) => kind === "int" || kind === "float")) {
    throw new RuleError(
      "a condition of the call can choose only between numbers, booleans, handles, structs or arrays of one type",
    );
  }
  const [x, y] = [numeric(yes), numeric(no)];
  if (x.kind === "float" || y.kind === "float")
    return { kind: "float", cpp: pick(`double(${x.cpp})`, `double(${y.cpp})`), name };
  const type = typeFor(x, y);
  const either = x.isLiteral === y.isLiteral ? [...x.name, " or ", ...y.name] : name;
  return {
    kind: "int",
    cpp: pick(`${type}(${x.cpp})`, `${type}(${y.cpp})`),
    ...union([x, y]),
    name: either,
    names: x.names ?? y.names,
    isCompound: either !== name,
  };
}
