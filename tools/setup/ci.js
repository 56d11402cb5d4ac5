// `.ci/run`: all tests, the linters, the installed packages, and the conformance suite on further builds of the layers.
const { mkdtempSync, rmSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { totalJestReports } = require("./jest-totals");
const { Phases } = require("./phases");
const { reference } = require("./reference");
const { loadBuilder } = require("./set-up");
const { CHECKOUT, main, run, startWhenIdle } = require("./shell");

const CONFORMANCE = "native-layers/runtime/test/conformance";
const SANITIZER_TESTS = "packages/testkit/test/sanitizers.test.ts";
const NEWEST_RELEASE = "1.4.359";
/**
 * Without optimization, Clang makes these builds faster than gcc does, and is a second compiler's verdict.
 * A null or wild pointer is still caught, by ASan.
 */
const QUICK_BUILD = {
  CXX: "clang++",
  CXXFLAGS: "-O0 -g0 -fno-sanitize=alignment,null,object-size,pointer-overflow,vptr,function",
};

/** The files in which more than one thread is in a layer. The others could show TSan nothing, and are slow under it. */
const THREADED = `${CONFORMANCE}/(threads|loading|capture|messages|remote)`;

/** A build takes minutes, so one of them serves both for a sanitizer and for the newest release. */
const FURTHER_BUILDS = [
  { name: "asan", sanitize: "address", runtimes: "-lasan -lubsan", selfTests: "AddressSanitizer", suite: CONFORMANCE },
  {
    name: "tsan",
    sanitize: "thread",
    runtimes: "-ltsan",
    selfTests: "ThreadSanitizer",
    suite: THREADED,
    isNewest: true,
  },
];

main(async () => {
  const newest = reference(`registries/${NEWEST_RELEASE}`);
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
  await phases.run("npm run demo", () => {
    run(["npm", "run", "demo"]);
  });
  await phases.run("set-up for lint", () => {
    // Clang comes with the linters, and the next phases need it.
    run(["npm", "run", "lint", "--", "--set-up-only"]);
  });
  const finishLint = startWhenIdle(["npm", "run", "lint"], join(scratch, "lint.log"));
  await phases.run("npm run test:install", () => {
    run(["npm", "run", "test:install", "--", ...reportFlags()], { CXX: QUICK_BUILD.CXX });
  });

  for (const { name, sanitize, runtimes, selfTests, suite, isNewest } of FURTHER_BUILDS) {
    const directory = join(CHECKOUT, "build", name);
    // The testkit preloads gcc's runtimes, which serve either compiler's code.
    const toolchain = { ...QUICK_BUILD, LDFLAGS: `-fno-sanitize-link-runtime ${runtimes}` };
    const built = await phases.run(`${name} build`, () => {
      const layers = loadBuilder()
        .findProjects()
        .flatMap((project) => (project.kind === "layer" ? project.name : []));
      const flags = ["--sanitize", sanitize, ...(isNewest && !newest.lack ? ["--registry", newest.path] : [])];
      run(["vkstrata", "build", "--build-dir", directory, ...flags, ...layers], toolchain);
    });
    if (!built) continue;
    await phases.run(`${name} conformance`, () => {
      // These show that faults are caught with this toolchain.
      run(["jest", SANITIZER_TESTS, "--testNamePattern", selfTests], toolchain);
      run(["jest", suite, ...reportFlags()], {
        ...toolchain,
        VKSTRATA_LAYER_BUILD_DIR: directory,
        VKSTRATA_SANITIZE: sanitize,
      });
    });
  }

  await phases.run("npm run lint", finishLint);
  if (newest.lack) phases.skip(NEWEST_RELEASE, newest.lack);

  phases.finish();
  console.log(totalJestReports(reports));
  rmSync(scratch, { recursive: true });
});
