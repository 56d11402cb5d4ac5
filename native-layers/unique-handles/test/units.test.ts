import { execFileSync } from "node:child_process";
import { buildPaths } from "@vkstrata/builder";

test("the table of handles passes its C++ unit tests", () => {
  expect(execFileSync(buildPaths().program("unique-handles-test"), { encoding: "utf8" })).toMatch(/PASSED +\] [1-9]/);
});
