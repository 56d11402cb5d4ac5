// The environments that are compared: the bare driver, Khronos' layer, and ours.
const { existsSync } = require("node:fs");
const { machine } = require("node:os");
const { createProgress, ensureBuilt, resolveProject } = require("@vkstrata/builder");
const { layerEnvironment } = require("@vkstrata/launcher");
const { UserError } = require("@vkstrata/registry");
const { ADVICE_PEER, BARE, PEER, SHADER_PEER, peerOf } = require("./table");

const LAVAPIPE = [`lvp_icd.${machine()}.json`, "lvp_icd.json"].map((name) => `/usr/share/vulkan/icd.d/${name}`);
const DRIVERS = new Map([
  ["lavapipe", { from: "mesa-vulkan-drivers", manifests: LAVAPIPE }],
  ["swiftshader", { from: "chromium-common", manifests: ["/usr/lib/chromium/vk_swiftshader_icd.json"] }],
]);

/** @type {(feature: string) => NodeJS.ProcessEnv} Khronos' layer with that on, and all else off. */
const khronosWithOnly = (feature) => ({
  VK_INSTANCE_LAYERS: "VK_LAYER_KHRONOS_validation",
  VK_LAYER_ENABLES: `VK_VALIDATION_FEATURE_ENABLE_${feature}_EXT`,
  VK_LAYER_DISABLES: ["CORE_CHECKS", "THREAD_SAFETY", "API_PARAMETERS", "OBJECT_LIFETIMES", "UNIQUE_HANDLES"]
    .map((check) => `VK_VALIDATION_FEATURE_DISABLE_${check}_EXT`)
    .join(":"),
});
const PEER_FEATURES = { [ADVICE_PEER]: "BEST_PRACTICES", [SHADER_PEER]: "GPU_ASSISTED" };

/**
 * @param {string} name
 * @returns {string}
 */
function manifestOf(name) {
  const driver = DRIVERS.get(name);
  if (!driver) throw new UserError("--driver takes lavapipe or swiftshader. For another, set VK_DRIVER_FILES.");
  const manifest = driver.manifests.find((path) => existsSync(path));
  if (!manifest) throw new UserError(`There is no ${name}. Install ${driver.from}, or set VK_DRIVER_FILES.`);
  return manifest;
}

/**
 * @param {string | undefined} name
 * @returns {NodeJS.ProcessEnv} With the driver chosen, and no layer on.
 */
function bareEnvironment(name) {
  const { VK_DRIVER_FILES, VK_ICD_FILENAMES } = process.env;
  const driver = name ? manifestOf(name) : VK_DRIVER_FILES || VK_ICD_FILENAMES || manifestOf("lavapipe");
  const chosen = { VK_DRIVER_FILES: driver, VK_ICD_FILENAMES: driver };
  // Otherwise a layer's allocations decide whether the driver's go back to the system after each batch.
  const GLIBC_TUNABLES = "glibc.malloc.trim_threshold=1073741824:glibc.malloc.mmap_threshold=33554432";
  return { ...process.env, ...chosen, GLIBC_TUNABLES, VK_INSTANCE_LAYERS: undefined, NODEVICE_SELECT: "1" };
}

/**
 * Builds what they need.
 * @param {{ layers: string, driver?: string }} options
 * @param {string} captures A folder for what the layers write.
 * @returns {Promise<import("./measure").Setup[]>}
 */
async function prepareSetups({ layers, driver }, captures) {
  const env = bareEnvironment(driver);
  const progress = createProgress();
  const setups = [
    { name: BARE, env },
    { name: PEER, env: { ...env, VK_INSTANCE_LAYERS: "VK_LAYER_KHRONOS_validation" } },
  ];
  for (const [peer, feature] of Object.entries(PEER_FEATURES)) {
    const isWanted = layers.split(",").some((name) => peerOf(name) === peer);
    if (isWanted) setups.push({ name: peer, env: { ...env, ...khronosWithOnly(feature) } });
  }
  for (const name of new Set(layers.split(","))) {
    const { variables } = await layerEnvironment({ layers: name.split("+"), out: captures, env, progress });
    setups.push({ name, env: { ...env, ...variables } });
  }
  await ensureBuilt([resolveProject("bench")], { progress });
  return setups;
}

module.exports = { prepareSetups };
