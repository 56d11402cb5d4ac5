import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { createWorld, testWith } from "@vkstrata/testkit";
import { LAYER, validateDumps } from "./support";

jest.setTimeout(300_000);

/** Runs it above Khronos' layer, without ours and with it, and gives what `run` makes of the first. */
function compare(run, options = {}) {
  const settings = { [`${LAYER}.dump_dir`]: "dump", [`${LAYER}.coverage`]: true };
  const [bare, checked] = [[], [LAYER]].map((layers) => {
    const world = createWorld({
      layers: [...layers, "khronos"],
      enableBy: "VK_INSTANCE_LAYERS",
      timeoutMs: 60_000,
      ...(layers.length > 0 && { settings }),
      ...options,
    });
    const { status, stdout, stderr } = run(world);
    const faults = [...new Set((stdout + stderr).match(/\[ (VUID|UNASSIGNED)\S+/g))].sort();
    return { world, seen: { status, faults, pictures: stdout.match(/(checksum|MD5=|picture ).*/g) } };
  });
  expect(bare.seen).toMatchObject({ status: 0, pictures: expect.any(Array) });
  expect(checked.seen).toEqual(bare.seen);
  // Zink's own modules need the flag.
  expect(validateDumps(checked.world, ["--scalar-block-layout"])).toBeGreaterThan(0);
  expect(checked.world.records("finding").map(({ message }) => message)).toEqual([]);
  return bare.seen.pictures;
}

function compareWindow(count, program, args, env = {}) {
  const pictures = compare(
    (world) => {
      const library = join(world.directory, "pictures.so");
      execFileSync("gcc", ["-shared", "-fPIC", "-O1", join(__dirname, "pictures.c"), "-o", library]);
      const LD_PRELOAD = [world.programEnvironment().LD_PRELOAD, library].filter(Boolean).join(":");
      // Even without a layer, a presented picture can hold stray bytes of the heap, so new memory is zeroed.
      return world.run(program, args, { ...env, LD_PRELOAD, MALLOC_PERTURB_: "255", PICTURES: String(count) });
    },
    { display: true },
  );
  // None of them is blank.
  expect(pictures).toEqual(Array(count).fill(expect.stringMatching(/with \d{3,} changes/)));
}

const testProgram = (...needs) => testWith("khronos", "spirv-val", ...needs);

testProgram()("the demo draws the same picture", () => {
  expect(compare((world) => world.run("demo", ["--frames", "2"]))).toHaveLength(1);
});

testProgram("ffmpeg")("ffmpeg blurs to the same pixels", () => {
  const input = "-v error -init_hw_device vulkan -f lavfi -i testsrc=size=64x64 -frames:v 2";
  const args = `${input} -vf format=rgba,hwupload,gblur_vulkan,hwdownload,format=rgba -f md5 -`.split(" ");
  expect(compare((world) => world.run("ffmpeg", args))).toHaveLength(1);
});

testProgram(
  "vkcube",
  "display",
  "gcc",
)("vkcube draws the same pictures", () => {
  compareWindow(3, "vkcube", ["--c", "20"]);
});

testProgram(
  "vkd3d-gears",
  "display",
  "gcc",
)("Direct3D 12 gears draws the same pictures", () => {
  compareWindow(3, "vkd3d-gears", []);
});

testProgram(
  "glmark2",
  "display",
  "gcc",
)("OpenGL through Zink draws the same pictures", () => {
  const scenes = ["shading:shading=phong", "texture", "bump:bump-render=normals", "effect2d", "loop"];
  const args = ["--size", "128x128", ...scenes.flatMap((scene) => ["-b", `${scene}:nframes=1`])];
  const zink = { LIBGL_ALWAYS_SOFTWARE: "1", MESA_LOADER_DRIVER_OVERRIDE: "zink", GALLIUM_DRIVER: "zink" };
  compareWindow(scenes.length, "glmark2", args, zink);
});
