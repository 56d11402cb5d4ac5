const { spawnSync } = require("node:child_process");
const { UserError } = require("@vkstrata/registry");
const { hasProgram } = require("../setup/shell");

const GLMARK2 = "glmark2";
const ZINK = { LIBGL_ALWAYS_SOFTWARE: "1", MESA_LOADER_DRIVER_OVERRIDE: "zink", GALLIUM_DRIVER: "zink" };
/** The scene with the most calls, held still so that every setup draws the same. */
const SCENE = "ideas:speed=0.0001:duration=1000";
/** Each run of the scene compiles its shaders anew, so there are few runs, and more batches make them longer. */
const MAX_RUNS = 3;
const FRAMES_PER_BATCH = 20;

const hasGlmark2 = () => hasProgram(GLMARK2) && hasProgram("xvfb-run");

/**
 * @param {import("./measure").Setup} setup
 * @param {number} batches
 * @returns {number} The nanoseconds of a frame of OpenGL through Zink, in the best run.
 */
function measureGlmark2({ name, env }, batches) {
  const scene = `${SCENE}:nframes=${batches * FRAMES_PER_BATCH}`;
  const scenes = Array.from({ length: Math.min(batches, MAX_RUNS) }, () => ["-b", scene]).flat();
  const { stdout, stderr } = spawnSync("xvfb-run", ["-a", GLMARK2, "--off-screen", "-s", "16x16", ...scenes], {
    // Zink misuses the API now and then, and printing that is not what is measured.
    env: { ...env, ...ZINK, VK_LAYER_DUPLICATE_MESSAGE_LIMIT: "1" },
    encoding: "utf8",
  });
  const times = [...stdout.matchAll(/FrameTime: ([\d.]+) ms/g)].map(([, ms]) => Number(ms) * 1e6);
  if (times.length === 0 || !/GL_RENDERER:\s+zink/.test(stdout)) {
    throw new UserError(`glmark2 did not run on Zink under "${name}": ${stderr.trim()}`);
  }
  return Math.min(...times);
}

module.exports = { GLMARK2, hasGlmark2, measureGlmark2 };
