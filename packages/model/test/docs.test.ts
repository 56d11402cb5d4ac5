import { readFileSync } from "node:fs";
import { join } from "node:path";
import { format } from "node:util";
import { transformSync } from "@swc/core";
import { folderWith } from "./support/small-registry";

test("the example in docs/model.md prints what the page says", () => {
  process.env["VKSTRATA_CACHE_DIR"] = folderWith();
  const page = readFileSync(join(__dirname, "../../../docs/model.md"), "utf8");
  const [, example = "", output] = /```ts\n([^]*?)```\s+```text\n([^]*?)```/.exec(page) ?? [];
  const { code } = transformSync(example, {
    jsc: { target: "es2022", parser: { syntax: "typescript" } },
    module: { type: "commonjs" },
  });
  let printed = "";
  const log = (...values: unknown[]) => (printed += `${format(...values)}\n`);
  new Function("require", "exports", "console", code)(require, {}, { log });
  expect(printed).toBe(output);
});
