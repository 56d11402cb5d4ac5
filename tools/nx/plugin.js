// Gives nx its projects, so that a new layer or package needs no project.json.
const { dirname, relative } = require("node:path");
const {
  buildPaths,
  componentsOf,
  findProjects,
  isPortable,
  packageClosure,
  productGlobs,
  targetBuildDirectory,
  TARGETS,
} = require("@vkstrata/builder");

/** @typedef {import("nx/src/devkit-exports").ProjectConfiguration} ProjectConfiguration */
/** @typedef {import("nx/src/devkit-exports").TargetConfiguration} Target */

const WORKSPACE = "vkstrata-workspace";
const RUNTIME = "native-layers/runtime";
const VKSTRATA = "node packages/cli/bin/vkstrata.js";
const COMPILE = { projects: [WORKSPACE], target: "compile" };
const FLAGS = [{ env: "CXXFLAGS" }, { env: "LDFLAGS" }];
const TOOLCHAIN = [{ runtime: "${CXX:-c++} --version || true" }, ...FLAGS];

/** @type {import("nx/src/devkit-exports").CreateNodes} */
exports.createNodes = [
  "{package.json,{registry,generator,packages/*}/package.json,{native-layers,tools}/*/{layer,project}.config.ts}",
  (files, _options, { workspaceRoot }) => {
    return Promise.all(
      files.map(async (file) => {
        const root = dirname(file);
        const native = findProjects().find((project) => relative(workspaceRoot, project.directory) === root);
        const components = native ? (await componentsOf(native)).map(({ name }) => name) : [];
        const project =
          root === "." ? workspace() : native ? nativeProject(native, workspaceRoot, components) : tsPackage(root);
        return /** @type {const} */ ([file, { projects: { [root]: project } }]);
      }),
    );
  },
];

/** @returns {Omit<ProjectConfiguration, "root">} */
function workspace() {
  const packages = packageClosure("packages/cli");
  /** @type {(target: string, tag?: string) => Target} */
  const ofAllProjects = (target, tag = "native") => ({
    executor: "nx:noop",
    dependsOn: [{ projects: [`tag:${tag}`], target }],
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
      ...Object.fromEntries(TARGETS.map((system) => [`build-${system}`, ofAllProjects(`build-${system}`, "portable")])),
      test: { command: "npm test" },
      bench: { command: "node tools/bench/run.js", dependsOn: [COMPILE], cache: false },
    },
  };
}

/**
 * @param {import("@vkstrata/builder").ProjectFolder} folder
 * @param {string} workspaceRoot
 * @param {string[]} components The layers that a meta-layer turns on.
 * @returns {Omit<ProjectConfiguration, "root">}
 */
function nativeProject(folder, workspaceRoot, components) {
  const { name } = folder;
  const root = relative(workspaceRoot, folder.directory);
  const inputs = [
    { runtime: "node tools/nx/registry-digest.js" },
    ...packageInputs(packageClosure("packages/builder")),
    ...[...new Set([RUNTIME, root])].flatMap((folder) => [
      `{workspaceRoot}/${folder}/**/*`,
      `!{workspaceRoot}/${folder}/test/**/*`,
      `!{workspaceRoot}/${folder}/**/*.md`,
    ]),
  ];
  /** @type {(inputs: Target["inputs"], outputs: string[], directory?: string) => Target} */
  const cached = (inputs, outputs, directory = buildPaths().root) => {
    const build = relative(workspaceRoot, directory);
    // nx can only restore what lies inside the checkout.
    return build.startsWith("..")
      ? { cache: false }
      : { cache: true, inputs, outputs: outputs.map((path) => `{workspaceRoot}/${build}/${path}`) };
  };
  /** @type {(target: string) => NonNullable<Target["dependsOn"]>} */
  const ofDependencies = (target) => (root === RUNTIME ? [] : [{ projects: ["runtime", ...components], target }]);
  const generated = [`${name}/generated`, `${name}/generated.json`];
  const products = [`${name}/built.json`, ...productGlobs(name)];
  /** @type {(system: import("@vkstrata/builder").Target) => [string, Target]} */
  const crossBuild = (system) => [
    `build-${system}`,
    {
      command: `${VKSTRATA} build --target ${system} ${name}`,
      dependsOn: [COMPILE, ...ofDependencies(`build-${system}`)],
      ...cached(
        [...inputs, { runtime: `node tools/nx/target-toolchain.js ${system}` }, ...FLAGS],
        [...generated, ...products],
        targetBuildDirectory(system),
      ),
    },
  ];

  return {
    name,
    tags: isPortable(folder) ? ["native", "portable"] : ["native"],
    implicitDependencies: root === RUNTIME ? ["@vkstrata/builder"] : ["runtime", ...components],
    targets: {
      gen: {
        command: `${VKSTRATA} gen ${name}`,
        dependsOn: [COMPILE],
        ...cached(inputs, generated),
      },
      build: {
        command: `${VKSTRATA} build ${name}`,
        dependsOn: ["gen", ...ofDependencies("build")],
        ...cached([...inputs, ...TOOLCHAIN], products),
      },
      ...Object.fromEntries(isPortable(folder) ? TARGETS.map(crossBuild) : []),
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
