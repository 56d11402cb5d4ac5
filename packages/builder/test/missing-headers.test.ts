import { join } from "node:path";
import { explainMissingPackages } from "../src/missing-headers";
import { scratchFolder } from "./support/scratch";

const FAILURE = "a.cpp:1:10: fatal error: fmt/core.h: No such file or directory\ncompilation terminated.";

function explainWith(env: NodeJS.ProcessEnv, failure = FAILURE) {
  jest.replaceProperty(process, "env", { ...process.env, ...env });
  return explainMissingPackages(failure);
}
afterEach(() => jest.restoreAllMocks());

test("one missing header brings up every package that the compiler lacks, and no other", () => {
  const headers = scratchFolder({ "xxhash.h": "", "spirv-tools/libspirv.h": "" });
  expect(explainWith({ CXXFLAGS: `-nostdinc -I'${headers}'` })).toMatch(
    /apt-get install libfmt-dev libprotozero-dev nlohmann-json3-dev spirv-headers$/,
  );
});

test("another kind of failure is not blamed on packages", () => {
  expect(explainWith({ CXXFLAGS: "-nostdinc" }, "a.cpp:1:1: error: expected ';'")).toBeUndefined();
});

test("a compiler that cannot be asked leaves what the failure shows", () => {
  expect(explainWith({ CXX: join(scratchFolder(), "none") })).toMatch(/apt-get install libfmt-dev$/);
});
