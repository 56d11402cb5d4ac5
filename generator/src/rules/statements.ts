import { ts } from "ts-morph";
import { arithmetic, constant, isConstant, numeric, typeFor, union, WIDE } from "./arithmetic";
import { at, Expressions, outsideSubset, type FunctionNode } from "./expressions";
import { flag, truthy } from "./logic";
import { counter, elementAt } from "./members";
import { Scope } from "./scope";
import { callable, expectKind, joinTexts, NOTHING, RuleError, type Text, type Value } from "./value";

/** A lambda that is called where it stands. Its messages make it look too large to inline, though they are cold. */
const ONCE = "[&]() __attribute__((always_inline))";

const MAX_CALL_DEPTH = 32;

const indent = (lines: string[]): string[] => lines.map((line) => `  ${line.replaceAll("\n", "\n  ")}`);
const braced = (head: string, body: string[], tail = ""): string[] => [`${head}{`, ...indent(body), `}${tail}`];

/** Turns statements into lines of C++. */
export class Statements extends Expressions {
  /** For each function being compiled, innermost last, what it returns. */
  private readonly returns: Value[][] = [];
  /** Whether the innermost loop is unrolled, and so cannot be left early. */
  private unrolling = false;

  closure(node: FunctionNode, scope: Scope): Value {
    const name =
      (node.name ?? (ts.isVariableDeclaration(node.parent) ? node.parent.name : undefined))?.getText() ??
      "the function";
    return callable(name, (args) => {
      if (this.returns.length >= MAX_CALL_DEPTH)
        throw new RuleError(`calls nest more than ${MAX_CALL_DEPTH} deep; a rule cannot recurse`);
      this.returns.push([]);
      try {
        return this.invoke(node, new Scope(scope), args, [
          `${name}(`,
          ...joinTexts(
            args.map((each) => each.name),
            ", ",
          ),
          ")",
        ]);
      } finally {
        this.returns.pop();
      }
    });
  }

  private invoke(node: FunctionNode, scope: Scope, args: Value[], name: Text): Value {
    if (!node.body || node.asteriskToken || node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword))
      throw outsideSubset(node);
    // A function that is one expression becomes that expression, and its message is as good as if it were written out.
    const [first] = ts.isBlock(node.body) ? node.body.statements : [];
    const only = ts.isBlock(node.body) ? first && ts.isReturnStatement(first) && first.expression : node.body;
    const lines = node.parameters.flatMap((parameter, index) => {
      if (parameter.dotDotDotToken) throw outsideSubset(parameter);
      const value = args[index] ?? (parameter.initializer ? this.expression(parameter.initializer, scope) : NOTHING);
      return this.bind(parameter.name, value, scope, !only);
    });
    if (only) return this.expression(only, scope);

    lines.push(...this.statement(node.body as ts.Block, scope, true));
    const results = this.returns.at(-1) ?? [];
    if (results.length === 0) return { kind: "effect", name, lines: braced(`${ONCE} `, lines, "();") };
    const run = (type: string): string =>
      [`${ONCE} -> ${type} {`, ...indent([...lines, "return {};"]), "}()"].join("\n");
    if (results.every(({ kind }) => kind === "bool")) return flag(run("bool"), name);
    const numbers = results.map((result) => {
      if (result.kind === "int" || result.kind === "float") return numeric(result);
      throw new RuleError("a function of several statements can return only a number or a boolean");
    });
    const integers = numbers.filter((each) => each.kind === "int");
    if (integers.length < numbers.length) return { kind: "float", cpp: run("double"), name };
    return {
      kind: "int",
      cpp: run(typeFor(...integers)),
      ...union([...integers, constant(0n)]),
      name,
      names: integers.find((each) => each.names)?.names,
    };
  }

  /** With `keep`, a value that takes work is computed once, by the lines that this returns. */
  bind(pattern: ts.BindingName, value: Value, scope: Scope, keep: boolean): string[] {
    if (ts.isIdentifier(pattern)) {
      const [kept, lines] = keep ? this.keep(pattern.text, value) : [value, []];
      scope.set(pattern.text, kept);
      return lines;
    }
    const [whole, lines] = keep ? this.keep("whole", value) : [value, []];
    const parts = pattern.elements.flatMap((element, index) => {
      if (ts.isOmittedExpression(element)) return [];
      if (element.dotDotDotToken || element.initializer) throw outsideSubset(element);
      const key = (element.propertyName ?? element.name).getText();
      const part = at(element, () =>
        ts.isObjectBindingPattern(pattern) ? this.member(whole, key) : expectKind(whole, "list").items[index],
      );
      return this.bind(element.name, part ?? NOTHING, scope, keep);
    });
    return [...lines, ...parts];
  }

  private keep(hint: string, value: Value): [Value, string[]] {
    if (
      value.present ||
      (value.kind === "int" && isConstant(value)) ||
      (value.kind === "bool" && value.known !== undefined)
    )
      return [value, []];
    const variable = this.newName(hint);
    const declare = (cpp: string): string[] => [`const auto ${variable} = ${cpp};`];
    if (value.kind === "struct") return [{ ...value, pointer: variable }, declare(value.pointer)];
    if (value.kind === "handle" && !value.slot) {
      return [
        { ...value, cpp: variable, slot: `${variable}_object` },
        [...declare(value.cpp), `const void* ${variable}_object = nullptr;`],
      ];
    }
    if (value.kind === "effect") throw new RuleError("this gives no value");
    return "cpp" in value && value.kind !== "handle" ? [{ ...value, cpp: variable }, declare(value.cpp)] : [value, []];
  }

  /** With `sharesScope`, a block's names go in `scope` itself. */
  private statement(node: ts.Statement, scope: Scope, sharesScope = false): string[] {
    return at(node, () => {
      if (ts.isBlock(node)) return this.block(node, sharesScope ? scope : new Scope(scope));
      if (ts.isVariableStatement(node)) return this.declare(node.declarationList, scope);
      if (ts.isExpressionStatement(node)) return this.effect(node.expression, scope);
      if (ts.isIfStatement(node)) return this.branch(node, scope);
      if (ts.isForOfStatement(node)) return this.forEach(node, scope);
      if (ts.isForStatement(node)) return this.count(node, scope);
      if (ts.isReturnStatement(node)) return this.leave(node.expression && this.expression(node.expression, scope));
      if (ts.isContinueStatement(node) && !node.label) return ["continue;"];
      if (ts.isBreakStatement(node) && !node.label && !this.unrolling) return ["break;"];
      throw outsideSubset(node);
    });
  }

  private block(node: ts.Block, scope: Scope): string[] {
    const lines: string[] = [];
    for (const statement of node.statements) {
      lines.push(...this.statement(statement, scope));
      // What follows may make no sense for this target.
      if (/^(return\b|continue;)/.test(lines.at(-1) ?? "")) break;
    }
    return lines;
  }

  private leave(value: Value | undefined): string[] {
    if (!value) return ["return;"];
    if (value.kind === "effect") return [...value.lines, "return;"];
    const result = value.kind === "bool" ? truthy(value) : value;
    this.returns.at(-1)?.push(result);
    return [`return ${"cpp" in result ? result.cpp : ""};`];
  }

  private declare(list: ts.VariableDeclarationList, scope: Scope): string[] {
    return list.declarations.flatMap(({ name, initializer }) => {
      if (!initializer || !(list.flags & ts.NodeFlags.BlockScoped)) throw outsideSubset(list);
      const value = this.expression(initializer, scope);
      if (list.flags & ts.NodeFlags.Const) return this.bind(name, value, scope, true);
      if (!ts.isIdentifier(name)) throw outsideSubset(list);
      const variable = this.newName(name.text);
      const first = value.kind === "bool" ? truthy(value) : numeric(value);
      const named = { cpp: variable, name: [name.text] };
      const held: Value =
        first.kind === "int"
          ? { kind: "int", ...named, ...WIDE, names: first.names }
          : first.kind === "bool"
            ? flag(variable, named.name)
            : { kind: "float", ...named };
      scope.bind(name.text, { get: () => held, variable });
      return [`${{ int: "Wide", float: "double", bool: "bool" }[first.kind]} ${variable} = ${first.cpp};`];
    });
  }

  private effect(node: ts.Expression, scope: Scope): string[] {
    if (ts.isCallExpression(node)) return expectKind(this.expression(node, scope), "effect").lines;
    const isStep = ts.isPostfixUnaryExpression(node);
    if (!isStep && !ts.isBinaryExpression(node)) throw outsideSubset(node);
    const operator = isStep ? `${node.getText().slice(-1)}=` : node.operatorToken.getText();
    const binding = scope.find((isStep ? node.operand : node.left).getText());
    if (!/^[-+*&|]?=$/.test(operator)) throw outsideSubset(node);
    if (!binding?.variable)
      throw new RuleError("only a variable declared with let, in the rule's own body, can change");
    const given = isStep ? constant(1n) : this.expression(node.right, scope);
    const result = operator === "=" ? given : arithmetic(operator.charAt(0), binding.get(), given);
    if (result.kind === "float" && binding.get().kind === "int")
      throw new RuleError("this variable began as a whole number");
    return [`${binding.variable} = ${(result.kind === "bool" ? truthy(result) : numeric(result)).cpp};`];
  }

  private branch(node: ts.IfStatement, scope: Scope): string[] {
    const condition = truthy(this.expression(node.expression, scope));
    const side = (statement?: ts.Statement): string[] => (statement ? this.statement(statement, scope) : []);
    if (condition.known !== undefined) return side(condition.known ? node.thenStatement : node.elseStatement);
    const [yes, no] = [side(node.thenStatement), side(node.elseStatement)];
    return [`if (${condition.cpp}) {`, ...indent(yes), ...(no.length > 0 ? ["} else {", ...indent(no)] : []), "}"];
  }

  private loopBody(body: ts.Statement, scope: Scope, unrolling: boolean): string[] {
    const outer = this.unrolling;
    this.unrolling = unrolling;
    const lines = this.statement(body, scope);
    this.unrolling = outer;
    return lines;
  }

  /** `for (const x of array)` and `for (const [i, x] of array.entries())`. A list in the rule file is unrolled. */
  private forEach(node: ts.ForOfStatement, scope: Scope): string[] {
    const pattern = ts.isVariableDeclarationList(node.initializer) ? node.initializer.declarations[0]?.name : undefined;
    if (!pattern || node.awaitModifier) throw outsideSubset(node);
    const callee = ts.isCallExpression(node.expression) ? node.expression.expression : undefined;
    const indexed =
      callee && ts.isPropertyAccessExpression(callee) && callee.name.text === "entries" ? callee.expression : undefined;
    const source = this.expression(indexed ?? node.expression, scope);
    const round = (element: Value, index: Value, unrolling: boolean): string[] => {
      const inner = new Scope(scope);
      const item: Value = indexed ? { kind: "list", items: [index, element], name: [] } : element;
      return [...this.bind(pattern, item, inner, true), ...this.loopBody(node.statement, inner, unrolling)];
    };
    if (source.kind === "list") {
      return source.items.flatMap((item, index) =>
        braced("do ", round(item, constant(BigInt(index)), true), " while (false);"),
      );
    }
    const array = expectKind(source, "array");
    const [span, index] = [this.newName("array"), counter(this.newName("index"), ["index"])];
    const head = `for (size_t ${index.cpp} = 0; ${index.cpp} < ${span}.size(); ++${index.cpp}) `;
    const lines = [
      `const auto ${span} = ${array.cpp};`,
      ...braced(head, round(elementAt(array, span, index), index, false)),
    ];
    return array.present ? braced(`if (${array.present}) `, lines) : lines;
  }

  /** Only `for (let i = first; i < end; i++)`, which cannot fail to end. */
  private count(node: ts.ForStatement, scope: Scope): string[] {
    const { initializer, condition, incrementor } = node;
    const declaration =
      initializer && ts.isVariableDeclarationList(initializer) ? initializer.declarations[0] : undefined;
    const name = declaration?.name.getText();
    const isBounded =
      condition &&
      ts.isBinaryExpression(condition) &&
      condition.left.getText() === name &&
      condition.operatorToken.getText() === "<";
    if (!name || !declaration?.initializer || !isBounded || incrementor?.getText() !== `${name}++`) {
      throw new RuleError("a counting loop must have the form for (let i = first; i < end; i++)");
    }
    const [first, end] = [declaration.initializer, condition.right].map((bound) =>
      expectKind(numeric(this.expression(bound, scope)), "int"),
    );
    if (!first || !end) throw outsideSubset(node);
    const [inner, variable, type] = [new Scope(scope), this.newName(name), typeFor(first, end)];
    inner.set(name, { kind: "int", cpp: variable, name: [name], ...union([first, end]) });
    const head = `for (${type} ${variable} = ${first.cpp}, ${variable}_end = ${end.cpp}; ${variable} < ${variable}_end; ++${variable}) `;
    return braced(head, this.loopBody(node.statement, inner, false));
  }
}
