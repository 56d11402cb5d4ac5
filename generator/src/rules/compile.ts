import { dirname, join, relative } from "node:path";
import type { VulkanObject } from "@vkstrata/model";
import { ts } from "ts-morph";
import { readAdvice, type Advice } from "./advice";
import { ruleDeclarations } from "./declarations";
import { at, outsideSubset, placeOf } from "./expressions";
import { Ids } from "./ids";
import { truthy } from "./logic";
import { nativeFunction } from "./natives";
import { mustLines, shouldLines } from "./reports";
import { creationsAbove } from "./routes";
import { Scope } from "./scope";
import { settingsGroup, type Settings } from "./settings";
import { readRuleSources, rejectAll } from "./sources";
import { Statements } from "./statements";
import { AbsentName, callable, expectKind, fixedText, phrase, RuleError } from "./value";
import type { Value } from "./value";
import { vocabulary } from "./vocabulary";
import { VulkanValues } from "./vulkan-values";

export interface RuleOptions {
  /** The release whose names and IDs the rules use. In any other, a rule that names what is absent is left out. */
  writtenFor?: string | undefined;
  /** The layer's own. */
  settings?: Settings;
}

/** One `on`, for one of its targets. */
export interface CompiledRule {
  /** Canonical. */
  target: string;
  /** `file:line`, relative to the folder of rules. */
  place: string;
  /** It runs once the call has made its objects. */
  isAfter: boolean;
  lines: string[];
  ids: string[];
}

export interface CompiledFile {
  /** Relative to the folder of rules, without `.ts`. */
  name: string;
  rules: CompiledRule[];
  /** C++ declarations, by the file that has them: those that this file makes, and those that its rules call. */
  natives: string[];
  calledFiles: string[];
}

export interface CompiledRules {
  files: CompiledFile[];
  advice: Advice[];
  declarations: string;
  /** What this release lacks, with the place of the rule that names it. */
  leftOut: string[];
}

/** The call of `name` that a node is, if it is one. */
function callOf(node: ts.Node | undefined, ...names: string[]): ts.CallExpression | undefined {
  return node && ts.isCallExpression(node) && names.includes(node.expression.getText()) ? node : undefined;
}

class Compiler {
  readonly errors = new Set<string>();
  readonly leftOut = new Set<string>();
  readonly advice = new Map<ts.Node, Advice>();
  private readonly values: VulkanValues;
  private readonly ids: Ids;
  private readonly words: Map<string, Value>;
  private readonly scopes = new Map<string, Scope>();
  private readonly natives = new Map<string, Set<string>>();
  /** New for each file, so that the names of its C++ variables do not depend on other files. */
  private statements: Statements;
  private rule: CompiledRule = { target: "", place: "", isAfter: false, lines: [], ids: [] };
  private calledFiles = new Set<string>();

  constructor(
    vk: VulkanObject,
    private readonly folder: string,
    private readonly sources: Map<string, ts.SourceFile>,
    private readonly isBaseline: boolean,
    private readonly settings: Settings,
  ) {
    this.values = new VulkanValues(vk);
    this.statements = new Statements(this.values);
    this.ids = new Ids(vk);
    this.words = new Map([
      ...vocabulary(this.values),
      ["must", callable("must", (args) => this.must(args))],
      ["should", callable("should", (args) => ({ kind: "effect", name: [], lines: shouldLines(args) }))],
      ["settings", settingsGroup(settings)],
    ]);
  }

  compile(): CompiledFile[] {
    const files = [...this.sources].map(([path, source]) => {
      this.statements = new Statements(this.values);
      this.calledFiles = new Set();
      const rules = source.statements.flatMap(
        (statement) => this.attempt(() => this.topLevel(statement, this.scopeOf(path))) ?? [],
      );
      return {
        path,
        name: this.nameOf(path),
        rules,
        calledFiles: [...this.calledFiles].sort(),
      };
    });
    return files.map(({ path, ...file }) => ({ ...file, natives: [...(this.natives.get(path) ?? [])].sort() }));
  }

  private nameOf(path: string): string {
    return relative(this.folder, path).replace(/\.ts$/, "");
  }

  private attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof RuleError)) throw error;
      const place = error.place ?? join(this.folder, this.rule.place);
      if (error instanceof AbsentName && !this.isBaseline)
        this.leftOut.add(`${relative(this.folder, place)}: ${error.message}`);
      else this.errors.add(`${place}: ${error.message}`);
      return undefined;
    }
  }

  private topLevel(node: ts.Statement, scope: Scope): CompiledRule[] {
    return at(node, () => {
      const isConst = ts.isVariableStatement(node) && (node.declarationList.flags & ts.NodeFlags.Const) !== 0;
      const declares = [
        ts.isImportDeclaration,
        ts.isFunctionDeclaration,
        ts.isInterfaceDeclaration,
        ts.isTypeAliasDeclaration,
      ];
      // C++ may give advice that no rule uses.
      for (const { name, initializer } of isConst ? node.declarationList.declarations : []) {
        if (callOf(initializer, "advice")) scope.find(name.getText())?.get();
      }
      if (isConst || declares.some((is) => is(node))) return [];
      const call = ts.isExpressionStatement(node) ? callOf(node.expression, "on", "onCreated") : undefined;
      const [targets, body] = call?.arguments ?? [];
      if (!targets || !body) throw outsideSubset(node);
      const named = this.statements.expression(targets, scope);
      const where = { place: relative(this.folder, placeOf(node)), isAfter: call?.expression.getText() !== "on" };
      return (named.kind === "list" ? named.items : [named]).flatMap(
        (target) => this.attempt(() => at(node, () => this.compileRule(fixedText(target), where, body, scope))) ?? [],
      );
    });
  }

  private compileRule(
    written: string,
    where: Pick<CompiledRule, "place" | "isAfter">,
    body: ts.Expression,
    scope: Scope,
  ): CompiledRule {
    const { name: target, kind } = this.values.describe(written);
    this.rule = { target, ...where, lines: [], ids: [] };
    if (where.isAfter && creationsAbove(this.values.vk, [target]).length === 0)
      throw new RuleError(`${written} is no part of a command that creates an object; use on`);
    this.words.set("target", phrase(written));
    const name = kind === "command" ? [] : [{ operand: "Operand::path()" }];
    const subject: Value = {
      kind: "struct",
      type: target,
      pointer: "&s",
      nullable: false,
      separator: "",
      context: "(*c.place().outer)",
      name,
    };
    const result = expectKind(this.statements.expression(body, scope), "function").call([subject]);
    return { ...this.rule, lines: expectKind(result, "effect").lines };
  }

  private must([written, condition, message]: Value[]): Value {
    const resolve = (): string => this.ids.resolve(fixedText(written), this.rule.target);
    // An ID that another release has dropped takes only its own check with it.
    const id = this.isBaseline ? resolve() : this.attempt(resolve);
    const test = truthy(expectKind(condition, "bool"));
    if (id === undefined || test.known) return { kind: "effect", name: [], lines: [] };
    this.rule.ids.push(id);
    return { kind: "effect", name: [], lines: mustLines(id, test, message && expectKind(message, "string").name) };
  }

  private scopeOf(path: string): Scope {
    const known = this.scopes.get(path);
    if (known) return known;
    const scope = new Scope();
    this.scopes.set(path, scope);
    for (const node of this.sources.get(path)?.statements ?? []) {
      if (ts.isImportDeclaration(node)) this.attempt(() => at(node, () => this.bindImport(node, path, scope)));
      if (ts.isFunctionDeclaration(node) && node.name) {
        scope.bind(node.name.text, {
          get: () => (node.body ? this.statements.closure(node, scope) : this.native(node, path)),
        });
      }
      for (const { name, initializer } of ts.isVariableStatement(node) ? node.declarationList.declarations : []) {
        if (initializer) scope.bind(name.getText(), { get: () => this.constant(name.getText(), initializer, scope) });
      }
    }
    return scope;
  }

  private constant(name: string, initializer: ts.Expression, scope: Scope): Value {
    const [definition] = callOf(initializer, "advice")?.arguments ?? [];
    if (!definition) return this.statements.expression(initializer, scope);
    const declare = (): Advice => {
      const made = readAdvice(name, this.statements.expression(definition, scope), this.settings);
      if ([...this.advice.values()].some((other) => other.name === made.name || other.id === made.id))
        throw new RuleError(`other advice has the name ${name} or the ID ${made.id}`);
      this.advice.set(definition, made);
      return made;
    };
    const advice = this.advice.get(definition) ?? at(definition, declare);
    return { kind: "group", name: [name], get: () => undefined, advice };
  }

  private native(node: ts.FunctionDeclaration, path: string): Value {
    const { declaration, value } = at(node, () => nativeFunction(this.values, node));
    this.natives.set(path, (this.natives.get(path) ?? new Set<string>()).add(declaration));
    this.calledFiles.add(this.nameOf(path));
    return value;
  }

  private bindImport(node: ts.ImportDeclaration, path: string, scope: Scope): void {
    const from = (node.moduleSpecifier as ts.StringLiteral).text;
    const other = `${join(dirname(path), from)}.ts`;
    const names = node.importClause?.namedBindings;
    if (from !== "@vkstrata/rules" && !this.sources.has(other))
      throw new RuleError("a rule file can import only @vkstrata/rules and other rule files");
    if (!names || !ts.isNamedImports(names)) throw outsideSubset(node);
    for (const { name, propertyName = name } of names.elements) {
      const get = (): Value => {
        const value = this.sources.has(other)
          ? this.scopeOf(other).find(propertyName.text)?.get()
          : this.words.get(propertyName.text);
        if (!value) throw new RuleError(`${propertyName.text} cannot be used here`);
        return value;
      };
      scope.bind(name.text, { get });
    }
  }
}

/** Type-checks the rule files under a folder and lowers them to C++ statements. */
export function compileRules(
  vk: VulkanObject,
  folder: string,
  { writtenFor, settings = {} }: RuleOptions,
): CompiledRules {
  const isBaseline = writtenFor === undefined || writtenFor === vk.headerVersionComplete;
  const sources = readRuleSources(folder);
  const declarations = sources.declare(ruleDeclarations(vk, settings));
  sources.check(isBaseline);
  const compiler = new Compiler(vk, folder, sources.files, isBaseline, settings);
  const files = compiler.compile();
  rejectAll([...compiler.errors]);
  return { files, advice: [...compiler.advice.values()], declarations, leftOut: [...compiler.leftOut] };
}
