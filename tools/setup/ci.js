// `.ci/run`: all tests, the linters, and the conformance suite on further builds of the layers.
const { existsSync, mkdtempSync, rmSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { totalJestReports } = require("./jest-totals");
const { Phases } = require("./phases");
const { loadBuilder } = require("./set-up");
const { CHECKOUT, main, run } = require("./shell");

const CONFORMANCE = "native-layers/runtime/test/conformance";
const NEWEST_REGISTRY = "../shared/registries/1.4.359";
/** These halve the time of a sanitizer build. A null or wild pointer is still caught, by ASan. */
const QUICK_BUILD = { CXXFLAGS: "-O0 -g0 -fno-sanitize=alignment,null,object-size,pointer-overflow,vptr" };

/** A build takes minutes, so one of them serves both for a sanitizer and for the newest release. */
const FURTHER_BUILDS = [
  { name: "asan", sanitize: "address" },
  { name: "tsan", sanitize: "thread", registry: existsSync(join(CHECKOUT, NEWEST_REGISTRY)) && NEWEST_REGISTRY },
];

main(async () => {
  const phases = new Phases();
  const scratch = mkdtempSync(join(tmpdir(), "vkstrata-ci-"));
  /** @type {string[]} */
  const reports = [];
  const reportFlags = () => {
    const report = join(scratch, `${reports.length}.json`);
    reports.push(report);
    return ["--ci", "--json", `--outputFile=${report}`];
  };

  await phases.run("npm test", () => {
    // The cases under Khronos' layer test the cases, and none of our code.
    run(["npm", "test", "--", ...reportFlags()], { VKSTRATA_SKIP_PEER: "1" });
  });
  await phases.run("npm run lint", () => {
    run(["npm", "run", "lint"]);
  });

  for (const { name, sanitize, registry } of FURTHER_BUILDS) {
    const directory = join(CHECKOUT, "build", name);
    const built = await phases.run(`${name} build`, () => {
      const layers = loadBuilder()
        .findProjects()
        .flatMap((project) => (project.kind === "layer" ? project.name : []));
      const flags = ["--sanitize", sanitize, ...(registry ? ["--registry", registry] : [])];
      run(["vkstrata", "build", "--build-dir", directory, ...flags, ...layers], QUICK_BUILD);
    });
    if (!built) continue;
    await phases.run(`${name} conformance`, () => {
      run(["jest", CONFORMANCE, ...reportFlags()], {
        ...QUICK_BUILD,
        VKSTRATA_LAYER_BUILD_DIR: directory,
        VKSTRATA_SANITIZE: sanitize,
      });
    });
  }

  if (!FURTHER_BUILDS.some(({ registry }) => registry)) phases.skip("1.4.359", `there is no ${NEWEST_REGISTRY}`);

  phases.finish();
  console.log(totalJestReports(reports));
  rmSync(scratch, { recursive: true });
});
