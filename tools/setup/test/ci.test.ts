import { cpSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT, scratchFolder, start } from "../../../packages/builder/test/support/scratch";

/** Logs its command line, fails if that holds $FAIL, and writes a jest report where it is asked for one. */
const STAND_IN = `#!/bin/sh
line="\${0##*/} $* $VKSTRATA_SANITIZE $VKSTRATA_LAYER_BUILD_DIR"
echo $line >> log
case "$line" in *"$FAIL"*) failed=1 ;; *) failed=0 ;; esac
report='{"numPassedTests": 10, "numRuntimeErrorTestSuites": 0, "numFailedTests": '$failed'}'
for argument; do case "$argument" in --outputFile=*) echo "$report" > "\${argument#*=}" ;; esac; done
exit $failed`;

/** Its checkout has the newest release beside it, in a folder of the name `beside`. */
async function ci({ fail = "nothing", beside = "elsewhere", variable = "" }) {
  const parent = scratchFolder({
    ...Object.fromEntries(["npm", "jest", "vkstrata"].map((name) => [`main/node_modules/.bin/${name}`, STAND_IN])),
    "main/log": "",
    "main/node_modules/@vkstrata/builder/index.js": `exports.findProjects = () =>
      [{ name: "a", kind: "layer" }, { name: "demo", kind: "native" }, { name: "b", kind: "layer" }];`,
  });
  const root = join(parent, "main");
  for (const path of [".ci", "tools/setup"]) cpSync(join(CHECKOUT, path), join(root, path), { recursive: true });
  mkdirSync(join(parent, beside, "registries/1.4.359"), { recursive: true });
  const env = {
    FAIL: fail,
    VKSTRATA_REFERENCE_DIR: variable,
    VKSTRATA_SANITIZE: undefined,
    VKSTRATA_LAYER_BUILD_DIR: undefined,
  };
  const { code, stdout, stderr } = await start([join(root, ".ci/run")], { cwd: parent, env });
  const log = readFileSync(join(root, "log"), "utf8");
  const calls = log
    .replaceAll(`${root}/`, "")
    .replaceAll(parent, "..")
    .replace(/ --ci --json \S+/g, "");
  // The linters run beside the other phases.
  const inOrder = calls
    .trim()
    .split("\n")
    .filter((call) => call !== "npm run lint");
  return { code, stdout, stderr, lastLine: stdout.trimEnd().split("\n").at(-1), calls: inOrder };
}

test("CI tests, lints, and runs the conformance suite on each further build", async () => {
  const conformance = "jest native-layers/runtime/test/conformance";
  const selfTests = "jest packages/testkit/test/sanitizers.test.ts --testNamePattern";
  expect(await ci({ beside: "shared" })).toMatchObject({
    code: 0,
    lastLine: "40 passed, 0 failed",
    calls: [
      "npm test --",
      "npm run demo",
      "npm run lint -- --set-up-only",
      "npm run test:install --",
      "vkstrata build --build-dir build/asan --sanitize address a b",
      `${selfTests} AddressSanitizer`,
      `${conformance} address build/asan`,
      "vkstrata build --build-dir build/tsan --sanitize thread --registry ../shared/registries/1.4.359 a b",
      `${selfTests} ThreadSanitizer`,
      `${conformance}/(threads|loading|capture|messages|remote) thread build/tsan`,
    ],
  });
});

test("VKSTRATA_REFERENCE_DIR names another reference folder, which must exist", async () => {
  expect((await ci({ variable: "../elsewhere" })).calls).toContainEqual(
    expect.stringContaining("--registry ../elsewhere/registries/1.4.359"),
  );
  expect(await ci({ variable: "../typo" })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^There is no .*typo. Correct VKSTRATA_REFERENCE_DIR, or unset it.\n$/),
  });
});

test.each([
  ["run lint", /npm run lint +\d+ s {2}FAILED/, "40 passed, 0 failed"],
  ["test:install", /npm run test:install +\d+ s {2}FAILED/, "40 passed, 1 failed"],
  ["address /", /asan conformance +\d+ s {2}FAILED/, "40 passed, 1 failed"],
  ["--sanitize thread", /tsan build +\d+ s {2}FAILED/, "30 passed, 0 failed"],
])("a failure of `%s` fails CI, after the other phases", async (fail, row, lastLine) => {
  const result = await ci({ fail });
  expect(result).toMatchObject({ code: 1, lastLine, stdout: expect.stringMatching(row) });
  expect(result.stdout).toMatch(/1\.4\.359 +0 s {2}skipped/);
});
