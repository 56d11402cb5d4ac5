// What each export of @vkstrata/rules compiles to, except those that compile.ts defines.
import type { VulkanObject } from "@vkstrata/model";
import { extensionId } from "../runtime/extension-facts";
import { arithmetic, constant, extreme, invert, numeric, unsigned } from "./arithmetic";
import { claim, combine, compare, equal } from "./logic";
import { featureNames, propertyHomes } from "./release";
import { AbsentName, callable, expectKind, fixedText, joinTexts, NOTHING, shown } from "./value";
import type { Bool, Group, Struct, Text, Value } from "./value";
import type { VulkanValues } from "./vulkan-values";

type Definition = (...args: Value[]) => Value;

const ZERO = constant(0n);
const FORMAT_NUMBERS = /^(compatibilityClass|block(Size|Width|Height|Depth)|\w+(Count|Bits|Divisor))$/;

const applied = (name: string, args: Value[]): Text => [
  `${name}(`,
  ...joinTexts(
    args.map((each) => each.name),
    ", ",
  ),
  ")",
];
const group = (name: Text, get: Group["get"]): Group => ({ kind: "group", name, get });

/** The same test, in other words. */
function reworded(test: Bool, subject: Value, ...predicate: Text): Bool {
  return test.known === undefined ? claim(test.cpp, shown(subject), predicate) : test;
}

function counting(name: string, cppFunction: string): Definition {
  return (value) => ({
    kind: "int",
    cpp: `${cppFunction}(uint64_t(${numeric(value).cpp}))`,
    min: 0n,
    max: 64n,
    name: applied(name, [value]),
  });
}

const FUNCTIONS: Record<string, Definition> = {
  has: (mask, bits) => reworded(equal(arithmetic("&", mask, bits), bits), mask, "include ", ...shown(bits)),
  hasAny(mask, bits) {
    const test = compare(">", arithmetic("&", mask, bits), ZERO);
    return reworded(test, mask, "include any of ", ...shown(bits));
  },
  hasOnly(mask, bits) {
    const test = equal(arithmetic("&", mask, invert(bits)), ZERO);
    return reworded(test, mask, "stay within ", ...shown(bits));
  },
  oneOf(value, ...choices) {
    const test = combine(
      "||",
      choices.map((choice) => equal(value, choice)),
    );
    return reworded(test, value, "be ", ...joinTexts(choices.map(shown), " or "));
  },
  fits(offset, size, total) {
    const test = compare("<=", arithmetic("+", offset, size), total);
    return test.known === undefined
      ? claim(test.cpp, [...shown(offset), " + ", ...shown(size)], ["lie within ", ...shown(total)])
      : test;
  },
  isMultiple: (value, of) =>
    reworded(equal(arithmetic("%", value, of), ZERO), value, "be a multiple of ", ...shown(of)),
  min: (...values) => extreme("lesser", applied("min", values), values),
  max: (...values) => extreme("greater", applied("max", values), values),
  floorDiv: (value, divisor) => arithmetic("/", value, divisor),
  ceilDiv(value, divisor) {
    const raised = extreme("greater", [], [arithmetic("-", arithmetic("+", value, divisor), constant(1n)), ZERO]);
    return { ...arithmetic("/", raised, divisor), name: applied("ceilDiv", [value, divisor]), isCompound: false };
  },
  bitCount: counting("bitCount", "std::popcount"),
  bitWidth: counting("bitWidth", "std::bit_width"),
  isNull: (array) => claim(`(${expectKind(array, "array").cpp}.data() == nullptr)`, array.name, ["be NULL"]),
};

function availability(vk: VulkanObject, name: string): string {
  const version = vk.versions[name];
  if (version) return `(c.apiVersion() >= ${version.nameApi})`;
  if (vk.extensions[name]) return `c.has(Extension::${extensionId(name)})`;
  // An extension that the registry lacks silences all rules anyway.
  return "false";
}

function formatFacts(values: VulkanValues, format: Value): Group {
  const facts = `c.format(VkFormat(${numeric(format).cpp}))`;
  return group(format.name, (member): Value | undefined => {
    const [cpp, name] = [`${facts}.${member}`, [`the ${member} of `, ...shown(format)]];
    if (FORMAT_NUMBERS.test(member)) return { kind: "int", cpp, name, ...unsigned(8), isCompound: true };
    if (member.startsWith("is")) return claim(cpp, shown(format), [`be a ${member.slice(2).toLowerCase()} format`]);
    const element = (each: string, eachName: Text): Value =>
      values.fromElement(values.elementOf("VkFormat"), each, eachName);
    return member === "planes"
      ? { kind: "array", cpp: `items(${cpp}, 3)`, name: [...format.name, ".planes"], element }
      : undefined;
  });
}

function deviceFacts(values: VulkanValues): Record<string, Value> {
  const { vk } = values;
  const [features, homes] = [new Set(featureNames(vk)), propertyHomes(vk)];
  const struct = (type: string, pointer: string, name: string, separator = "."): Struct => ({
    kind: "struct",
    type,
    pointer,
    nullable: true,
    separator,
    context: null,
    name: [name],
  });
  return {
    features: group(["features"], (name) => {
      if (!features.has(name)) throw new AbsentName(`there is no feature ${name}`);
      return claim(`c.has(Feature::${name})`, [`the feature ${name}`], ["be enabled"]);
    }),
    limits: { ...struct("VkPhysicalDeviceLimits", "&c.at(c.properties()).limits", "", ""), nullable: false },
    properties: group(["properties"], (name) => {
      const home = homes.get(name);
      if (!home) throw new AbsentName(`there is no property ${name}`);
      const sources = [home.version ?? [], home.extensions].flat().map((source) => availability(vk, source));
      return values.member(struct(home.name, `c.properties<${home.name}>(${sources.join(" || ")})`, "", ""), name);
    }),
    memoryProperties: struct("VkPhysicalDeviceMemoryProperties", "c.memoryProperties()", "", ""),
    queueFamily: struct("VkQueueFamilyProperties", "c.queueFamily()", "the queue family's", " "),
    queueFamilies: {
      kind: "array",
      cpp: "c.queueFamilies()",
      name: ["queueFamilies"],
      element: (cpp, name) => values.fromElement(values.elementOf("VkQueueFamilyProperties"), cpp, name),
    },
  };
}

export function vocabulary(values: VulkanValues): Map<string, Value> {
  const functions: Record<string, Definition> = {
    ...FUNCTIONS,
    chained: (host, name) => values.chained(expectKind(host, "struct"), fixedText(name)),
    infoOf: (object, name) => values.info(expectKind(object, "handle"), fixedText(name)),
    enabled: (name) => claim(availability(values.vk, fixedText(name)), name.name, ["be enabled"]),
    formatFacts: (format) => formatFacts(values, format),
    formatFeatures: (format) =>
      group(format.name, (member) => {
        const cpp = `c.formatFeatures(VkFormat(${numeric(format).cpp})).${member}`;
        return values.fromElement(values.elementOf("VkFormatFeatureFlags2KHR"), cpp, [
          `the ${member} of `,
          ...shown(format),
        ]);
      }),
  };
  return new Map([
    ...Object.entries(functions).map(([name, define]): [string, Value] => [
      name,
      callable(name, (args) => define(...args)),
    ]),
    ...Object.entries(deviceFacts(values)),
  ]);
}

/** The few globals of JavaScript that rules may use. Numbers are exact, so the conversions change nothing. */
export const GLOBALS = new Map<string, Value>([
  ["undefined", NOTHING],
  ["BigInt", callable("BigInt", ([value]) => expectKind(value, "int"))],
  [
    "Number",
    callable("Number", ([value]) =>
      value?.kind === "bool"
        ? { kind: "int", cpp: `int(${value.cpp})`, ...unsigned(1), name: value.name }
        : numeric(value),
    ),
  ],
]);
