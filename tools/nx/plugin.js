// Gives nx its projects, so that a new layer or package needs no project.json.
const { dirname, relative } = require("node:path");
const { buildPaths, componentsOf, findProjects, packageClosure, productGlobs } = require("@vkstrata/builder");

/** @typedef {import("nx/src/devkit-exports").ProjectConfiguration} ProjectConfiguration */
/** @typedef {import("nx/src/devkit-exports").TargetConfiguration} Target */

const WORKSPACE = "vkstrata-workspace";
const RUNTIME = "native-layers/runtime";
const VKSTRATA = "node packages/cli/bin/vkstrata.js";
const COMPILE = { projects: [WORKSPACE], target: "compile" };
const TOOLCHAIN = [{ runtime: "${CXX:-c++} --version || true" }, { env: "CXXFLAGS" }, { env: "LDFLAGS" }];

/** @type {import("nx/src/devkit-exports").CreateNodes} */
exports.createNodes = [
  "{package.json,{registry,generator,packages/*}/package.json,{native-layers,tools}/*/{layer,project}.config.ts}",
  (files, _options, { workspaceRoot }) => {
    const build = relative(workspaceRoot, buildPaths().root);
    return Promise.all(
      files.map(async (file) => {
        const root = dirname(file);
        const native = findProjects().find((project) => relative(workspaceRoot, project.directory) === root);
        const components = native ? (await componentsOf(native)).map(({ name }) => name) : [];
        const project =
          root === "." ? workspace() : native ? nativeProject(native.name, root, build, components) : tsPackage(root);
        return /** @type {const} */ ([file, { projects: { [root]: project } }]);
      }),
    );
  },
];

/** @returns {Omit<ProjectConfiguration, "root">} */
function workspace() {
  const packages = packageClosure("packages/cli");
  /** @type {(target: string) => Target} */
  const ofAllProjects = (target) => ({
    executor: "nx:noop",
    dependsOn: [{ projects: ["tag:native"], target }],
    cache: true,
    inputs: [],
    outputs: [],
  });
  return {
    name: WORKSPACE,
    targets: {
      compile: {
        command: "tsc --build packages/cli",
        cache: true,
        inputs: packageInputs(packages),
        outputs: packages.map((folder) => `{workspaceRoot}/${folder}/dist`),
      },
      gen: ofAllProjects("gen"),
      build: ofAllProjects("build"),
      test: { command: "npm test" },
      bench: { command: "node tools/bench/run.js", dependsOn: [COMPILE], cache: false },
    },
  };
}

/**
 * @param {string} name
 * @param {string} root
 * @param {string} build The build folder, relative to the checkout.
 * @param {string[]} components The layers that a meta-layer turns on.
 * @returns {Omit<ProjectConfiguration, "root">}
 */
function nativeProject(name, root, build, components) {
  const inputs = [
    { runtime: "node tools/nx/registry-digest.js" },
    ...packageInputs(packageClosure("packages/builder")),
    ...[...new Set([RUNTIME, root])].flatMap((folder) => [
      `{workspaceRoot}/${folder}/**/*`,
      `!{workspaceRoot}/${folder}/test/**/*`,
      `!{workspaceRoot}/${folder}/**/*.md`,
    ]),
  ];
  /** @type {(inputs: Target["inputs"], outputs: string[]) => Target} */
  const cached = (inputs, outputs) =>
    // nx can only restore what lies inside the checkout.
    build.startsWith("..")
      ? { cache: false }
      : { cache: true, inputs, outputs: outputs.map((path) => `{workspaceRoot}/${build}/${path}`) };

  return {
    name,
    tags: ["native"],
    implicitDependencies: root === RUNTIME ? ["@vkstrata/builder"] : ["runtime", ...components],
    targets: {
      gen: {
        command: `${VKSTRATA} gen ${name}`,
        dependsOn: [COMPILE],
        ...cached(inputs, [`${name}/generated`, `${name}/generated.json`]),
      },
      build: {
        command: `${VKSTRATA} build ${name}`,
        dependsOn: ["gen", ...(root === RUNTIME ? [] : [{ projects: ["runtime", ...components], target: "build" }])],
        ...cached([...inputs, ...TOOLCHAIN], [`${name}/built.json`, ...productGlobs(name)]),
      },
      ...testTarget(root),
    },
  };
}

/**
 * @param {string} root
 * @returns {Omit<ProjectConfiguration, "root">}
 */
function tsPackage(root) {
  return { targets: testTarget(root) };
}

/**
 * Never cached: tests depend on the machine's loader and drivers, and build what they need.
 * @param {string} root
 * @returns {Record<string, Target>}
 */
function testTarget(root) {
  return { test: { command: `npm test -- --passWithNoTests --roots=${root}` } };
}

/**
 * @param {string[]} folders
 * @returns {string[]}
 */
function packageInputs(folders) {
  const parts = ["src/**/*", "templates/**/*", "package.json", "tsconfig.json"];
  const paths = folders.flatMap((folder) => parts.map((part) => `${folder}/${part}`));
  return [...paths, "tsconfig.base.json"].map((path) => `{workspaceRoot}/${path}`);
}
