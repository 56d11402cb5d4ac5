import { join } from "node:path";
import { scratchFolder } from "../../../packages/builder/test/support/scratch";
import { hasProgram } from "../../setup/shell";
import { clangTidy } from "../clang-tidy";

const check = hasProgram("clang-tidy") ? test : test.skip;
const MISTAKE = "inline double half(int n) { return 1.0 * (n / 2); }";

async function tidy(files: Record<string, string>) {
  const folder = scratchFolder({ ...files, "generated/table.h": MISTAKE });
  const paths = Object.keys(files).map((name) => join(folder, name));
  const log = jest.spyOn(console, "log").mockImplementation();
  const group = { command: "c++ -std=c++20", files: paths.filter((path) => path.endsWith(".cpp")) };
  const passed = await clangTidy(paths, [group]).then(
    () => true,
    () => false,
  );
  const said = log.mock.calls.join("\n");
  log.mockRestore();
  return { passed, said };
}

describe("clang-tidy in batches (skipped without clang-tidy)", () => {
  check("passes sources whose private names clash, and ignores generated headers", async () => {
    const clash = "static int one() { return 1; }";
    expect(await tidy({ "a.cpp": clash, "b.cpp": `#include "generated/table.h"\n${clash}` })).toMatchObject({
      passed: true,
    });
  });

  check.each([
    [{ "a.cpp": "", "b.cpp": MISTAKE }, /b\.cpp:1:.*bugprone-integer-division/],
    [{ "a.cpp": '#include "a.h"', "a.h": MISTAKE }, /a\.h:1:.*bugprone-integer-division/],
    [{ "a.cpp": "", "b.cpp": "int broken(" }, /clang-diagnostic-error/],
  ])("finds the mistake in %j", async (files, message) => {
    expect(await tidy(files)).toEqual({ passed: false, said: expect.stringMatching(message) });
  });
});
