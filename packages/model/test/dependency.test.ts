import { dependencyNames, evaluateDependency, formatDependency, parseDependency } from "@vkstrata/model";
import fc from "fast-check";

const name = fc.constantFrom("A", "B", "C", "VkFeatures::d");

test("+ and , bind equally, from left to right, and formatting keeps the meaning", () => {
  const steps = fc.array(fc.tuple(fc.constantFrom("+", ","), name), { maxLength: 8 });
  const property = fc.property(name, steps, fc.uniqueArray(name), (first, rest, enabled) => {
    const isOn = (item: string) => (enabled as string[]).includes(item);
    const expected = rest.reduce(
      (held, [operator, next]) => (operator === "+" ? held && isOn(next) : held || isOn(next)),
      isOn(first),
    );
    const parsed = parseDependency(first + rest.flat().join(""));
    expect(evaluateDependency(parsed, isOn)).toBe(expected);
    expect(parseDependency(formatDependency(parsed))).toEqual(parsed);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("parentheses group", () => {
  const parsed = parseDependency("A, (B + (A,C))");
  expect(parsed).toEqual({ any: ["A", { all: ["B", { any: ["A", "C"] }] }] });
  expect(dependencyNames(parsed)).toEqual(["A", "B", "C"]);
});

test.each(["", "A+", "(A", "A)", "A B", "A|B", ",A"])("%p is refused", (expression) => {
  expect(() => parseDependency(expression)).toThrow(/^expected .* but found/);
});

test.each(["(".repeat(100_000), `A${"+B,C".repeat(100_000)}`])("deep nesting %# is refused", (expression) => {
  expect(() => parseDependency(expression)).toThrow("nests more than 32 deep");
});
