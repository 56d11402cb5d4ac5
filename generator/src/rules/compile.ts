import { dirname, join, relative } from "node:path";
import type { VulkanObject } from "@vkstrata/model";
import { ts } from "ts-morph";
import { cString } from "../c-string";
import { ruleDeclarations } from "./declarations";
import { at, outsideSubset, placeOf } from "./expressions";
import { Ids } from "./ids";
import { truthy } from "./logic";
import { nativeFunction } from "./natives";
import { Scope } from "./scope";
import { readRuleSources, rejectAll } from "./sources";
import { Statements } from "./statements";
import { AbsentName, callable, expectKind, fixedText, phrase, RuleError } from "./value";
import type { Bool, Text, Value } from "./value";
import { vocabulary } from "./vocabulary";
import { VulkanValues } from "./vulkan-values";

export interface RuleOptions {
  /** The release whose names and IDs the rules use. In any other, a rule that names what is absent is left out. */
  writtenFor?: string | undefined;
}

/** One `on`, for one of its targets. */
export interface CompiledRule {
  /** Canonical. */
  target: string;
  /** `file:line`, relative to the folder of rules. */
  place: string;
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
  declarations: string;
  /** What this release lacks, with the place of the rule that names it. */
  leftOut: string[];
}

function failure(id: string, text: Text): string {
  const pattern = text.map((piece) => (typeof piece === "string" ? piece.replace(/[{}]/g, "$&$&") : "{}")).join("");
  const operands = text.flatMap((piece) => (typeof piece === "string" ? [] : piece.operand));
  return `c.fail(${cString(id)}, ${cString(pattern)}, {${operands.join(", ")}});`;
}

/** The message speaks of the first term of an `&&` that is false. */
function reportLines(id: string, condition: Bool, message: Text | undefined): string[] {
  const terms = message ? [] : (condition.terms ?? [condition]);
  const last = failure(id, message ?? terms.at(-1)?.demand(true) ?? []);
  const earlier = terms.slice(0, -1).map((term) => `  if (!(${term.cpp})) { ${failure(id, term.demand(true))} } else`);
  return [`if (!(${condition.cpp})) [[unlikely]] {`, ...earlier, `  ${last}`, "}"];
}

class Compiler {
  readonly errors = new Set<string>();
  readonly leftOut = new Set<string>();
  private readonly values: VulkanValues;
  private readonly ids: Ids;
  private readonly words: Map<string, Value>;
  private readonly scopes = new Map<string, Scope>();
  private readonly natives = new Map<string, Set<string>>();
  /** New for each file, so that the names of its C++ variables do not depend on other files. */
  private statements: Statements;
  private rule: CompiledRule = { target: "", place: "", lines: [], ids: [] };
  private calledFiles = new Set<string>();

  constructor(
    vk: VulkanObject,
    private readonly folder: string,
    private readonly sources: Map<string, ts.SourceFile>,
    private readonly isBaseline: boolean,
  ) {
    this.values = new VulkanValues(vk);
    this.statements = new Statements(this.values);
    this.ids = new Ids(vk);
    this.words = vocabulary(this.values).set(
      "must",
      callable("must", (args) => this.must(args)),
    );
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
      if (isConst || declares.some((is) => is(node))) return [];
      const call = ts.isExpressionStatement(node) && ts.isCallExpression(node.expression) ? node.expression : undefined;
      const [targets, body] = call?.expression.getText() === "on" ? call.arguments : [];
      if (!targets || !body) throw outsideSubset(node);
      const named = this.statements.expression(targets, scope);
      const place = relative(this.folder, placeOf(node));
      return (named.kind === "list" ? named.items : [named]).flatMap(
        (target) => this.attempt(() => at(node, () => this.compileRule(fixedText(target), place, body, scope))) ?? [],
      );
    });
  }

  private compileRule(written: string, place: string, body: ts.Expression, scope: Scope): CompiledRule {
    const { name: target, kind } = this.values.describe(written);
    this.rule = { target, place, lines: [], ids: [] };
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
    return { kind: "effect", name: [], lines: reportLines(id, test, message && expectKind(message, "string").name) };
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
        if (initializer) scope.bind(name.getText(), { get: () => this.statements.expression(initializer, scope) });
      }
    }
    return scope;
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
export function compileRules(vk: VulkanObject, folder: string, { writtenFor }: RuleOptions): CompiledRules {
  const isBaseline = writtenFor === undefined || writtenFor === vk.headerVersionComplete;
  const sources = readRuleSources(folder);
  const declarations = ruleDeclarations(vk);
  sources.check(isBaseline ? declarations : null);
  const compiler = new Compiler(vk, folder, sources.files, isBaseline);
  const files = compiler.compile();
  rejectAll([...compiler.errors]);
  return { files, declarations, leftOut: [...compiler.leftOut] };
}
