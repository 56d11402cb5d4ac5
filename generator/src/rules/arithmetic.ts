// Whole numbers are exact. Each carries its range, from which the C++ type that cannot overflow is chosen.
import { expectKind, RuleError, type Float, type Int, type Text, type Value } from "./value";

export type Range = Pick<Int, "min" | "max">;

export const unsigned = (bits: number): Range => ({ min: 0n, max: (1n << BigInt(bits)) - 1n });
export const signed = (bits: number): Range => ({ min: -(1n << BigInt(bits - 1)), max: (1n << BigInt(bits - 1)) - 1n });
/** As `kWideLimit` in C++. */
export const WIDE: Range = { min: -(1n << 120n), max: 1n << 120n };

const least = (values: bigint[]): bigint => values.reduce((a, b) => (b < a ? b : a));
const most = (values: bigint[]): bigint => values.reduce((a, b) => (b > a ? b : a));
const within = (inner: Range, outer: Range): boolean => inner.min >= outer.min && inner.max <= outer.max;
const spanning = (values: bigint[]): Range => ({ min: least(values), max: most(values) });

export const union = (ranges: Range[]): Range => spanning(ranges.flatMap(({ min, max }) => [min, max]));
export const isConstant = (value: Int): boolean => value.min === value.max && !value.present;

/** The cheapest C++ type that holds all these ranges. */
export function typeFor(...ranges: Range[]): string {
  const all = union(ranges);
  if (within(all, unsigned(64))) return "uint64_t";
  return within(all, signed(64)) ? "int64_t" : "Wide";
}

function literalCpp(value: bigint): string {
  if (value < 0n) return `(-${value >= -(1n << 62n) ? `${-value}LL` : `Wide(${literalCpp(-value)})`})`;
  if (value < 1n << 64n) return `${value}ULL`;
  return `(Wide(${literalCpp(value >> 64n)}) << 64 | ${literalCpp(BigInt.asUintN(64, value))})`;
}

export function constant(value: bigint, name: Text = [String(value)], names?: string): Int {
  if (!within({ min: value, max: value }, WIDE)) throw new RuleError("this constant is beyond 120 bits");
  return { kind: "int", cpp: literalCpp(value), min: value, max: value, name, names, isLiteral: true };
}

export function numeric(value: Value | undefined): Int | Float {
  if (value?.present) throw new RuleError("this may be undefined; give it a value with ??");
  return value?.kind === "float" ? value : expectKind(value, "int");
}

const whole = (value: Value | undefined): Int => expectKind(numeric(value), "int");
const inner = (value: Int | Float): Text => (value.isCompound ? ["(", ...value.name, ")"] : value.name);

/** The range of all numbers with no more bits than these have. */
function bitRange(...ranges: Range[]): Range {
  const { min, max } = union(ranges);
  const bits = most([max, -min]).toString(2).length;
  return min < 0n ? signed(bits + 1) : unsigned(bits);
}

const EXACT: Record<string, (a: bigint, b: bigint) => bigint> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << least([b, 121n]),
  ">>": (a, b) => a >> b,
};

export const isArithmetic = (operator: string): boolean => operator in EXACT;

function rangeOf(operator: string, a: Range, b: Range): Range {
  const exact = EXACT[operator];
  const corners = (right: bigint[]): Range =>
    spanning([a.min, a.max].flatMap((x) => right.map((y) => exact?.(x, y) ?? 0n)));
  if ("+-*".includes(operator)) return corners([b.min, b.max]);
  if (operator === "<<") return corners([0n, b.min < 0n ? 121n : b.max]);
  if (operator === ">>") return spanning([a.min, a.max, 0n]);
  if (operator === "/" || operator === "%")
    return a.min >= 0n && b.min >= 0n ? spanning([0n, a.max]) : bitRange(a, { min: -1n, max: 0n });
  const limits = [a, b].filter(({ min }) => min >= 0n).map(({ max }) => max);
  return operator === "&" && limits.length > 0 ? { min: 0n, max: least(limits) } : bitRange(a, b);
}

function wholeCpp(operator: string, a: Int, b: Int, range: Range): string {
  const type = typeFor(a, b, range);
  const [left, right] = [`${type}(${a.cpp})`, `${type}(${b.cpp})`];
  const saturates = !within(range, WIDE);
  if (operator === ">>") return `shiftRight(${typeFor(a)}(${a.cpp}), uint64_t(${b.cpp}))`;
  if (operator === "<<" && (type === "Wide" || b.min < 0n || b.max > 63n))
    return `shiftLeft(${a.cpp}, uint64_t(${b.cpp}))`;
  if (operator === "*" && saturates) return `multiply(${left}, ${right})`;
  const divides = (operator === "/" || operator === "%") && b.min <= 0n;
  return `${saturates ? "saturate" : ""}(${left} ${operator} ${divides ? `c.divisor(${right})` : right})`;
}

export function arithmetic(operator: string, left: Value | undefined, right: Value | undefined): Int | Float {
  const [a, b] = [numeric(left), numeric(right)];
  const name = [...(operator === "|" ? a.name : inner(a)), ` ${operator} `, ...inner(b)];
  if (a.kind === "float" || b.kind === "float") {
    if (!"+-*/".includes(operator)) throw new RuleError(`${operator} does not apply to floats`);
    return { kind: "float", cpp: `(double(${a.cpp}) ${operator} double(${b.cpp}))`, name, isCompound: true };
  }
  const names = "&|^".includes(operator) ? (a.names ?? b.names) : undefined;
  if (isConstant(a) && isConstant(b) && b.min !== 0n) {
    return { ...constant(EXACT[operator]?.(a.min, b.min) ?? 0n, name, names), isCompound: true };
  }
  const range = rangeOf(operator, a, b);
  const kept = { min: most([range.min, WIDE.min]), max: least([range.max, WIDE.max]) };
  return { kind: "int", cpp: wholeCpp(operator, a, b, range), ...kept, name, names, isCompound: true };
}

export function negate(value: Value): Int | Float {
  const operand = numeric(value);
  return {
    ...arithmetic("-", constant(0n), operand),
    name: ["-", ...inner(operand)],
    isLiteral: operand.isLiteral,
    isCompound: false,
  };
}

export function invert(value: Value): Int {
  const operand = whole(value);
  const result = whole(arithmetic("-", constant(-1n), operand));
  return {
    ...result,
    name: ["~", ...inner(operand)],
    names: operand.names,
    isLiteral: operand.isLiteral,
    isCompound: false,
  };
}

/** `lesser` or `greater`, of C++. */
export function extreme(choose: string, name: Text, values: Value[]): Int | Float {
  const operands = values.map(numeric);
  const integers = operands.filter((each) => each.kind === "int");
  const type = integers.length < operands.length ? "double" : typeFor(...integers);
  const cpp = operands.map((each) => `${type}(${each.cpp})`).reduce((a, b) => `${choose}(${a}, ${b})`);
  if (type === "double") return { kind: "float", cpp, name };
  const pick = choose === "lesser" ? least : most;
  return {
    kind: "int",
    cpp,
    name,
    min: pick(integers.map(({ min }) => min)),
    max: pick(integers.map(({ max }) => max)),
  };
}
