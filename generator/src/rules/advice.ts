// `advice({ … })`: a check's ID, severity and wording, declared once for rules, for C++ and for the reference page.
import { RECORD_KINDS } from "@vkstrata/protocol";
import { cString } from "../c-string";
import type { OutputFile } from "../emitter";
import { camelCase, commentText, identifier, pascalCase } from "../layer/naming";
import { renderTemplate } from "../template";
import { isConstant } from "./arithmetic";
import { settingCpp, type Settings } from "./settings";
import { expectKind, fixedText, RuleError, type Group, type Value } from "./value";

export interface Advice {
  /** Of its C++ constant. */
  name: string;
  id: string;
  severity: string;
  code: number | undefined;
  unit: string | undefined;
  summary: string;
  fix: string;
  /** By key, the choices under which it applies. */
  only: [string, string[]][];
}

const SEVERITIES = ["warning", "performance", "info"];
const UNITS: readonly string[] = RECORD_KINDS.finding.type.fields.costUnit.type.values;

function oneOf(choices: readonly string[], value: Value): string {
  const text = fixedText(value);
  if (!choices.includes(text)) throw new RuleError(`${text} is not one of ${choices.join(", ")}`);
  return text;
}

function codeOf(value: Value): number {
  const code = expectKind(value, "int");
  if (!isConstant(code) || code.min < 0n || code.min >= 1n << 31n)
    throw new RuleError("a code is a constant from 0 to 2147483647");
  return Number(code.min);
}

function conditionsOf(only: Group, settings: Settings): Advice["only"] {
  return Object.entries(settings).flatMap(([key, setting]): Advice["only"] => {
    const listed = only.get(camelCase(key));
    if (!listed) return [];
    if (setting.type !== "choice") throw new RuleError(`only takes settings of type choice, and ${key} is not one`);
    return [[key, expectKind(listed, "list").items.map((item) => oneOf(setting.choices, item))]];
  });
}

export function readAdvice(constName: string, definition: Value | undefined, settings: Settings): Advice {
  const { get } = expectKind(definition, "group");
  const [severity, code, unit, only] = ["severity", "code", "unit", "only"].map(get);
  return {
    name: `k${pascalCase(constName.replace(/\W/g, ""))}`,
    id: fixedText(get("id")),
    severity: severity ? oneOf(SEVERITIES, severity) : "performance",
    code: code && codeOf(code),
    unit: unit && oneOf(UNITS, unit),
    summary: fixedText(get("summary")),
    fix: fixedText(get("fix")),
    only: only ? conditionsOf(expectKind(only, "group"), settings) : [],
  };
}

function appliesCpp({ only }: Advice): string {
  const tests = only.map(([key, choices]) => {
    const each = choices.map(
      (choice) => `${settingCpp(key, "call")} == Settings::${pascalCase(key)}Choice::${identifier(choice)}`,
    );
    return `(${each.join(" || ") || "false"})`;
  });
  return tests.length > 0 ? `[](const CallContext& call) { return ${tests.join(" && ")}; }` : "nullptr";
}

const cell = (text: string): string => text.replace(/\s+/g, " ").replace(/[|<\\]/g, "\\$&");

/** The C++ constants, and the reference `checks.md`: those with a code first, in its order. */
export function adviceFiles(all: Advice[]): OutputFile[] {
  if (all.length === 0) return [];
  const sorted = all.toSorted((a, b) => (a.code ?? 2 ** 31) - (b.code ?? 2 ** 31));
  const advice = sorted.map((each) => ({
    ...each,
    doc: commentText(each.summary),
    members: [
      cString(each.id),
      `messages::Severity::${each.severity}`,
      each.code === undefined ? "{}" : `${each.code}U`,
      each.unit ? `messages::CostUnit::${each.unit}` : "{}",
      cString(each.summary),
      cString(each.fix),
      appliesCpp(each),
    ].join(", "),
    heading: cell(each.id),
    facts: [
      `Severity \`${each.severity}\`.`,
      ...(each.code === undefined ? [] : [`PerfDoc code ${each.code}.`]),
      ...(each.unit ? [`Cost in \`${each.unit}\`.`] : []),
      ...each.only.map(([key, choices]) => `With \`${key}\` ${choices.map((word) => `\`${word}\``).join(" or ")}.`),
    ].join(" "),
    summary: cell(each.summary),
    fix: cell(each.fix),
  }));
  return ["advice.h", "advice.cpp", "checks.md"].map((path) => ({
    path,
    text: renderTemplate(`rules/${path}.hbs`, { advice }),
  }));
}
