import { spawnSync } from "node:child_process";
import { buildPaths } from "@vkstrata/builder";

test("the runtime's C++ unit tests pass", () => {
  const { status, stdout, error } = spawnSync(buildPaths().program("runtime-test"), ["--gtest_brief=1"], {
    encoding: "utf8",
  });
  expect(error).toBeUndefined();
  expect(stdout).toMatch(/PASSED +\] [1-9]/);
  expect({ status, stdout }).toMatchObject({ status: 0 });
});
