import type { Dependency } from "./types";

/** Parentheses in a real registry nest four deep. */
const MAX_NESTING = 32;

/** Parses the syntax of `depends`: `+` is and, `,` is or, and they bind equally, from left to right. */
export function parseDependency(expression: string): Dependency {
  const tokens = expression.match(/[\w:]+|\S/g) ?? [];
  let position = 0;

  function fail(expected: string): never {
    const found = position < tokens.length ? `"${tokens[position]}"` : "the end";
    throw new SyntaxError(`expected ${expected} but found ${found} in the dependency expression`);
  }

  function operand(depth: number): Dependency {
    const token = tokens[position] ?? "";
    if (token !== "(" && !/^\w/.test(token)) fail("a name");
    position++;
    if (token !== "(") return token;
    const inner = sequence(depth + 1);
    if (tokens[position] !== ")") fail('")"');
    position++;
    return inner;
  }

  function sequence(depth: number): Dependency {
    let result = operand(limited(depth));
    for (let last = tokens[position]; tokens[position] === "+" || tokens[position] === ",";) {
      const operator = tokens[position++];
      // Each change of operator wraps all that came before it.
      if (operator !== last) depth = limited(depth + 1);
      last = operator;
      result = (operator === "+" ? allOf : anyOf)([result, operand(depth)]);
    }
    return result;
  }

  const result = sequence(0);
  if (position < tokens.length) fail('"+" or ","');
  return result;
}

function limited(depth: number): number {
  if (depth > MAX_NESTING) throw new SyntaxError(`the dependency expression nests more than ${MAX_NESTING} deep`);
  return depth;
}

export function evaluateDependency(dependency: Dependency, isEnabled: (name: string) => boolean): boolean {
  if (typeof dependency === "string") return isEnabled(dependency);
  const holds = (term: Dependency): boolean => evaluateDependency(term, isEnabled);
  return "all" in dependency ? dependency.all.every(holds) : dependency.any.some(holds);
}

/** Writes a dependency in the syntax of `depends`. One without terms gives the empty string. */
export function formatDependency(dependency: Dependency): string {
  if (typeof dependency === "string") return dependency;
  const operand = (term: Dependency): string => (typeof term === "string" ? term : `(${formatDependency(term)})`);
  return "all" in dependency ? dependency.all.map(operand).join("+") : dependency.any.map(operand).join(",");
}

/** The versions, extensions and features that a dependency mentions, each once. */
export function dependencyNames(dependency: Dependency): string[] {
  if (typeof dependency === "string") return [dependency];
  return [...new Set(("all" in dependency ? dependency.all : dependency.any).flatMap(dependencyNames))];
}

export function allOf(terms: readonly Dependency[]): Dependency {
  const all = distinct(terms.flatMap((term) => (typeof term !== "string" && "all" in term ? term.all : [term])));
  return all.length === 1 && all[0] !== undefined ? all[0] : { all };
}

export function anyOf(terms: readonly Dependency[]): Dependency {
  const any = distinct(terms.flatMap((term) => (typeof term !== "string" && "any" in term ? term.any : [term])));
  return any.length === 1 && any[0] !== undefined ? any[0] : { any };
}

function distinct(terms: Dependency[]): Dependency[] {
  if (terms.length < 2) return terms;
  return [...new Map(terms.map((term) => [typeof term === "string" ? term : JSON.stringify(term), term])).values()];
}
