import { readFileSync } from "node:fs";
import { join } from "node:path";

const read = (path) => readFileSync(join(__dirname, path), "utf8").replaceAll("\r\n", "\n");

test("the pass that the manual shows is one that is compiled", () => {
  const [, shown] = /```cpp\n(.+?)```/s.exec(read("../../../docs/shader-check.md"));
  expect(read("../src/passes/outputs.cpp")).toContain(shown);
});
