/** A C++ expression of type bool, or its value where that is known while generating. */
export type Test = string | boolean;

export function allOf(terms: Test[]): Test {
  return combine(terms, "&&", false);
}

export function anyOf(terms: Test[]): Test {
  return combine(terms, "||", true);
}

export function negate(term: Test): Test {
  return typeof term === "boolean" ? !term : `!${enclose(term, /\s/)}`;
}

function combine(terms: Test[], operator: string, decisive: boolean): Test {
  if (terms.includes(decisive)) return decisive;
  const open = terms.filter((term) => typeof term === "string");
  if (open.length < 2) return open[0] ?? !decisive;
  return open.map((term) => enclose(term, decisive ? /&&/ : /\|\|/)).join(` ${operator} `);
}

/** Adds parentheses if `looser` matches outside those that the expression has. */
function enclose(expression: string, looser: RegExp): string {
  let depth = 0;
  const outside = [...expression].filter((character) => {
    if (character === "(") depth++;
    return (character === ")" ? depth-- : depth) === 0;
  });
  return looser.test(outside.join("")) ? `(${expression})` : expression;
}
