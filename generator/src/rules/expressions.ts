import { ts } from "ts-morph";
import { arithmetic, constant, invert, isArithmetic, negate } from "./arithmetic";
import { choose, combine, compare, equal, exists, known, not, truthy } from "./logic";
import { indexInto, memberOf, type NewName } from "./members";
import type { Scope } from "./scope";
import { asChoiceOf } from "./settings";
import { expectKind, NOTHING, phrase, RuleError, shown, type Value } from "./value";
import { GLOBALS } from "./vocabulary";
import type { VulkanValues } from "./vulkan-values";

export type FunctionNode = ts.ArrowFunction | ts.FunctionDeclaration;

/** Runs `work`, and gives a mistake that has no place yet that of `node`. */
export function at<Result>(node: ts.Node, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof RuleError) error.place ??= placeOf(node);
    throw error;
  }
}

export function placeOf(node: ts.Node): string {
  const file = node.getSourceFile();
  return `${file.fileName}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
}

export function outsideSubset(node: ts.Node): RuleError {
  const [excerpt = ""] = node.getText().split("\n");
  return new RuleError(`\`${excerpt.slice(0, 60)}\` is not part of the rule language`);
}

/** Turns expressions into values. A helper function is compiled anew at each call, with its arguments in place. */
export abstract class Expressions {
  private namesMade = 0;

  constructor(protected readonly values: VulkanValues) {}

  protected readonly newName: NewName = (hint) => `${hint.replace(/\W/g, "")}_${this.namesMade++}`;

  abstract closure(node: FunctionNode, scope: Scope): Value;

  expression(node: ts.Expression, scope: Scope): Value {
    return at(node, () => this.lower(node, scope));
  }

  protected member(owner: Value, name: string): Value {
    return memberOf(this.values, owner, name, this.newName);
  }

  private lower(node: ts.Expression, scope: Scope): Value {
    const value = (child: ts.Expression): Value => this.expression(child, scope);
    if (ts.isParenthesizedExpression(node) || ts.isAsExpression(node) || ts.isSatisfiesExpression(node))
      return value(node.expression);
    if (ts.isIdentifier(node)) return scope.find(node.text)?.get() ?? this.global(node);
    if (ts.isArrowFunction(node)) return this.closure(node, scope);
    if (ts.isBinaryExpression(node)) return this.binary(node, value);
    if (ts.isPrefixUnaryExpression(node)) {
      if (node.operator === ts.SyntaxKind.ExclamationToken) return not(truthy(value(node.operand)));
      if (node.operator === ts.SyntaxKind.MinusToken) return negate(value(node.operand));
      if (node.operator === ts.SyntaxKind.TildeToken) return invert(value(node.operand));
    }
    if (ts.isConditionalExpression(node)) {
      const condition = truthy(value(node.condition));
      if (condition.known !== undefined) return value(condition.known ? node.whenTrue : node.whenFalse);
      return choose(condition, value(node.whenTrue), value(node.whenFalse));
    }
    if (
      ts.isOptionalChain(node) ||
      ts.isPropertyAccessExpression(node) ||
      ts.isElementAccessExpression(node) ||
      ts.isCallExpression(node)
    ) {
      return this.chain(node, scope, (last) => last);
    }
    return this.literal(node, value);
  }

  /** `a?.b.c(d)`: all that follows a `?.` is undefined together, so it is lowered as the continuation `rest`. */
  private chain(node: ts.Expression, scope: Scope, rest: (value: Value) => Value): Value {
    if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node) && !ts.isCallExpression(node)) {
      return rest(this.expression(node, scope));
    }
    const step = (owner: Value): Value => {
      if (ts.isPropertyAccessExpression(node)) return this.member(owner, node.name.text);
      if (ts.isCallExpression(node)) return expectKind(owner, "function").call(this.list(node.arguments, scope));
      return indexInto(this.values, owner, this.expression(node.argumentExpression, scope), this.newName);
    };
    const onward = (owner: Value): Value => rest(at(node, () => step(owner)));
    return this.chain(node.expression, scope, (owner) =>
      node.questionDotToken ? this.values.optional(owner, onward) : onward(owner),
    );
  }

  private list(nodes: readonly ts.Expression[], scope: Scope): Value[] {
    return nodes.flatMap((node) =>
      ts.isSpreadElement(node)
        ? expectKind(this.expression(node.expression, scope), "list").items
        : this.expression(node, scope),
    );
  }

  private global(node: ts.Identifier): Value {
    if (node.text.startsWith("VK_")) return this.values.constant(node.text);
    const global = GLOBALS.get(node.text);
    if (!global) throw outsideSubset(node);
    return global;
  }

  private binary(node: ts.BinaryExpression, value: (child: ts.Expression) => Value): Value {
    const operator = node.operatorToken.getText();
    const left = value(node.left);
    if (operator === "&&" || operator === "||") {
      const first = truthy(left);
      // The right side may make no sense for this target.
      return first.known === (operator === "||") ? first : combine(operator, [first, truthy(value(node.right))]);
    }
    if (operator === "??") {
      const isThere = exists(left);
      return isThere.known ? left : choose(isThere, { ...left, present: undefined }, value(node.right));
    }
    const right = value(node.right);
    if (operator === "===" || operator === "!==") {
      const same = equal(asChoiceOf(right, left), asChoiceOf(left, right));
      return operator === "===" ? same : not(same);
    }
    if (operator === "/" && left.kind === "int" && right.kind === "int")
      throw new RuleError("divide whole numbers with floorDiv or ceilDiv");
    if (isArithmetic(operator)) return arithmetic(operator, left, right);
    if (!/^[<>]=?$/.test(operator)) throw outsideSubset(node);
    return compare(operator, left, right);
  }

  private literal(node: ts.Expression, value: (child: ts.Expression) => Value): Value {
    if (node.kind === ts.SyntaxKind.NullKeyword) return NOTHING;
    if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword)
      return known(node.kind === ts.SyntaxKind.TrueKeyword);
    if (ts.isBigIntLiteral(node)) return constant(BigInt(node.text.slice(0, -1)));
    if (ts.isNumericLiteral(node)) {
      if (Number.isSafeInteger(Number(node.text))) return constant(BigInt(node.text));
      return { kind: "float", cpp: Number(node.text).toExponential(), name: [node.text], isLiteral: true };
    }
    if (ts.isStringLiteralLike(node)) return phrase(node.text);
    if (ts.isTemplateExpression(node)) {
      const spans = node.templateSpans.flatMap((span) => [...shown(value(span.expression)), span.literal.text]);
      return { kind: "string", name: [node.head.text, ...spans] };
    }
    if (ts.isArrayLiteralExpression(node)) {
      const items = node.elements.flatMap((each) =>
        ts.isSpreadElement(each) ? expectKind(value(each.expression), "list").items : value(each),
      );
      return { kind: "list", items, name: ["the list"] };
    }
    if (!ts.isObjectLiteralExpression(node)) throw outsideSubset(node);
    const members = new Map(
      node.properties.map((property): [string, Value] => {
        if (ts.isShorthandPropertyAssignment(property)) return [property.name.text, value(property.name)];
        if (!ts.isPropertyAssignment(property) || ts.isComputedPropertyName(property.name))
          throw outsideSubset(property);
        return [property.name.text, value(property.initializer)];
      }),
    );
    return { kind: "group", name: ["the object"], get: (name) => members.get(name) };
  }
}
