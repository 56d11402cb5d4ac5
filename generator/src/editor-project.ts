import { dirname, join } from "node:path";
import { writeIfChanged } from "./output-folder";

const IMPORTABLE = ["generator", "model", "protocol", "registry"].map((name) => `@vkstrata/${name}`);

/**
 * Writes the `build/tsconfig.json` that a user's `tsconfig.json` extends. It holds what differs from one machine to the
 * next, namely where the types are, so that the user's own file can be committed.
 */
export function writeEditorProject(directory: string, name: string): void {
  const paths = Object.fromEntries([
    ...IMPORTABLE.map((each) => [each, [require.resolve(each).replace(/\.js$/, ".d.ts")]] as const),
    ["@vkstrata/rules", [require.resolve("@vkstrata/rules/src/index.d.ts")]] as const,
  ]);
  const project = {
    compilerOptions: {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      target: "es2022",
      lib: ["es2023"],
      module: "esnext",
      moduleResolution: "bundler",
      types: ["node"],
      typeRoots: [dirname(dirname(require.resolve("@types/node/package.json")))],
      paths,
    },
    include: ["../*.ts", "../rules", "../emitters", `${name}/generated/rules.d.ts`],
  };
  writeIfChanged(join(directory, "build", "tsconfig.json"), `${JSON.stringify(project, null, 2)}\n`);
}
