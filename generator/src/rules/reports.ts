// The C++ of `must` and `should`.
import { cString } from "../c-string";
import { numeric } from "./arithmetic";
import { truthy } from "./logic";
import { expectKind, RuleError, type Bool, type Text, type Value } from "./value";

/** The arguments that describe a message to `Context`. */
function described(text: Text): string {
  const pattern = text.map((piece) => (typeof piece === "string" ? piece.replace(/[{}]/g, "$&$&") : "{}")).join("");
  const operands = text.flatMap((piece) => (typeof piece === "string" ? [] : piece.operand));
  return `${cString(pattern)}, {${operands.join(", ")}}`;
}

/** Without a message, the text speaks of the first term of an `&&` that is false. */
function reportLines(condition: Bool, message: Text | undefined, report: (text: Text) => string): string[] {
  const terms = message ? [] : (condition.terms ?? [condition]);
  const last = report(message ?? terms.at(-1)?.demand(true) ?? []);
  const earlier = terms.slice(0, -1).map((term) => `  if (!(${term.cpp})) { ${report(term.demand(true))} } else`);
  return [`if (!(${condition.cpp})) [[unlikely]] {`, ...earlier, `  ${last}`, "}"];
}

export function mustLines(id: string, condition: Bool, message: Text | undefined): string[] {
  return reportLines(condition, message, (text) => `c.fail(${cString(id)}, ${described(text)});`);
}

export function shouldLines([advice, condition, details]: Value[]): string[] {
  const declared = advice?.kind === "group" ? advice.advice : undefined;
  if (!declared) throw new RuleError("should takes a constant that advice({ … }) made, at the top of a rule file");
  const test = truthy(expectKind(condition, "bool"));
  const [message, cost, about] = ["message", "cost", "about"].map((member) => {
    const value = details && expectKind(details, "group").get(member);
    return value?.kind === "null" ? undefined : value;
  });
  if (cost && !declared.unit) throw new RuleError(`${declared.id} needs a unit to have a cost`);
  if (test.known) return [];

  // An object's operand prints nothing, and puts it first in the message's list.
  const subject = about ? expectKind(about, "handle").name.slice(-1) : [];
  const softened = (text: Text): Text =>
    message ? text : text.map((piece) => (typeof piece === "string" ? piece.replace(/\bmust\b/, "should") : piece));
  const amount = `Wide(${cost ? numeric(cost).cpp : "0"})`;
  return reportLines(
    test,
    message && expectKind(message, "string").name,
    (text) => `c.advise(advice::${declared.name}, ${amount}, ${described([...subject, ...softened(text)])});`,
  );
}
