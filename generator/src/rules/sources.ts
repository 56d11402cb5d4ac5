import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { readText, UserError } from "@vkstrata/registry";
import { Project, ts, type StatementStructures } from "ts-morph";

const MAX_FILE_BYTES = 1024 * 1024;
const MAX_SHOWN_ERRORS = 20;
const VOCABULARY = "/vocabulary/rules.d.ts";

export interface RuleSources {
  /** By path, in a stable order. */
  files: Map<string, ts.SourceFile>;
  /** Adds the globals that they may use, and gives their text. */
  declare(statements: (string | StatementStructures)[]): string;
  /** Throws if they do not parse or, with `checksTypes`, do not type-check. */
  check(checksTypes: boolean): void;
}

export function rejectAll(errors: string[]): void {
  if (errors.length === 0) return;
  const more = errors.length > MAX_SHOWN_ERRORS ? [`… and ${errors.length - MAX_SHOWN_ERRORS} more`] : [];
  throw new UserError([...errors.slice(0, MAX_SHOWN_ERRORS), ...more].join("\n"));
}

function describe({ file, start, messageText }: ts.Diagnostic): string {
  const place = file ? `${file.fileName}:${file.getLineAndCharacterOfPosition(start ?? 0).line + 1}: ` : "";
  return place + ts.flattenDiagnosticMessageText(messageText, "\n").slice(0, 500);
}

/** Every TypeScript file under a folder. */
export function readRuleSources(folder: string): RuleSources {
  const project = new Project({
    useInMemoryFileSystem: true,
    compilerOptions: {
      strict: true,
      target: ts.ScriptTarget.ES2020,
      lib: ["lib.es2020.d.ts"],
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      paths: { "@vkstrata/rules": [VOCABULARY] },
      skipLibCheck: true,
    },
  });
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => /(?<!\.d)\.ts$/.test(name));
  const files = new Map(
    names.sort().map((name) => {
      const path = join(folder, name);
      if (statSync(path).size > MAX_FILE_BYTES) throw new UserError(`${path} is larger than 1 MiB. Split it.`);
      return [path, project.createSourceFile(path, readText(path)).compilerNode];
    }),
  );
  return {
    files,
    declare: (statements) => project.createSourceFile("/vocabulary/vulkan.d.ts", { statements }).getFullText(),
    check(checksTypes) {
      project.createSourceFile(VOCABULARY, readText(require.resolve("@vkstrata/rules/src/index.d.ts")));
      const program = project.getProgram().compilerObject;
      const own = [...files.keys()].map((path) => program.getSourceFile(path));
      rejectAll(own.flatMap((file) => program.getSyntacticDiagnostics(file)).map(describe));
      if (checksTypes) rejectAll(own.flatMap((file) => program.getSemanticDiagnostics(file)).map(describe));
    },
  };
}
