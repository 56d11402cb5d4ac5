import { join } from "node:path";
import { findProjects, resolveProject } from "@vkstrata/builder";
import { explainMissingPackage } from "../src/toolchain";
import { CHECKOUT, scratchFolder } from "./support/scratch";

test("the runtime comes first, and a folder without a config file is no project", () => {
  const names = findProjects().map((project) => project.name);
  expect(names[0]).toBe("runtime");
  expect(names).toEqual(expect.arrayContaining(["timeline", "demo"]));
  expect(names).not.toContain("setup");
});

test.each([
  ["VK_LAYER_STRATA_timeline", "timeline"],
  ["Timeline", "timeline"],
  ["test_driver", "test-driver"],
  [join(CHECKOUT, "native-layers/timeline/"), "timeline"],
])("%s is our %s", (given, name) => {
  expect(resolveProject(given)).toMatchObject({ name, builtIn: true });
});

test("a user's layer is found by its folder or its config file", () => {
  const directory = scratchFolder({ "layer.config.ts": "" });
  for (const given of [directory, join(directory, "layer.config.ts")]) {
    expect(resolveProject(given)).toMatchObject({ directory, kind: "layer", builtIn: false });
  }
});

test.each([
  ["timline", /no layer "timline". Did you mean "timeline"\?/],
  ["demo", /no layer "demo"/],
  ["./absent", /no folder "\.\/absent"/],
  [scratchFolder(), /has no layer\.config\.ts/],
])("a name that is no layer is explained (%#)", (given, message) => {
  expect(() => resolveProject(given, "layer")).toThrow(message);
});

test.each([
  ["a.cpp:1:10: fatal error: fmt/format.h: No such file or directory", "libfmt-dev"],
  ["a.cpp:1:10: fatal error: 'nlohmann/json.hpp' file not found", "nlohmann-json3-dev"],
  ["/usr/bin/ld: cannot find -lSPIRV-Tools: No such file or directory", "spirv-tools"],
  ['  Could not find a package configuration file provided by\n  "GTest" with any', "libgtest-dev"],
  ["/home/fmt/a.cpp:1:10: fatal error: mine.h: No such file or directory\n    1 | #include <mine.h>", undefined],
  ["a.cpp:3:1: error: 'fmt' has not been declared", undefined],
])("%j is put down to %s", (output, name) => {
  expect(explainMissingPackage(output)?.split(" ").at(-1)).toBe(name);
});
