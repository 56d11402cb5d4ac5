import { spawn } from "node:child_process";
import { once } from "node:events";
import { createWorld, describeWith, testWith, waitFor, type World } from "@vkstrata/testkit";
import { vkstrata } from "../../../packages/builder/test/support/scratch";

const BLUR = "format=yuv420p,hwupload,gblur_vulkan,hwdownload,format=yuv420p";
const FFMPEG = `-v error -init_hw_device vulkan -f lavfi -i testsrc=size=64x64 -frames:v 3 -vf ${BLUR} -f null -`;

function expectNoFault(world: World, real?: string) {
  expect(world.records("finding").filter(({ severity, id }) => severity !== "info" && id !== real)).toEqual([]);
  expect(world.records("device")).toContainEqual(expect.objectContaining({ layer: "validation" }));
}

for (const driver of ["lavapipe", "swiftshader"] as const) {
  describeWith(driver, "display")(`on ${driver}, no error comes from`, () => {
    const open = () => createWorld({ driver, layers: ["validation"], display: true });
    const runs = (program: string, args: string, real?: string) => () => {
      const world = open();
      const result = world.run(program, args.split(" "));
      expectNoFault(world, real);
      expect(result).toMatchObject({ status: 0 });
    };

    test("the demo", runs("demo", "--frames 3"));
    testWith("vkcube")("vkcube", runs("vkcube", "--c 5"));
    testWith("vkcubepp")("vkcubepp", runs("vkcubepp", "--c 5"));
    testWith("vulkaninfo")("vulkaninfo", runs("vulkaninfo", "--text"));
    // It makes its timeline semaphores exportable without asking, and SwiftShader can export only binary ones.
    const real = driver === "swiftshader" ? "VUID-VkExportSemaphoreCreateInfo-handleTypes-01124" : undefined;
    testWith("ffmpeg")("ffmpeg's gblur_vulkan", runs("ffmpeg", FFMPEG, real));

    // It needs VK_KHR_shader_draw_parameters, which SwiftShader lacks.
    if (driver === "swiftshader") return;
    testWith("glmark2")("glmark2 through Zink, but for IDs that Khronos' layer reports too", () => {
      const zink = { LIBGL_ALWAYS_SOFTWARE: "1", MESA_LOADER_DRIVER_OVERRIDE: "zink", GALLIUM_DRIVER: "zink" };
      const scenes = ["texture", "ideas", "desktop", "buffer", "shadow"].flatMap((scene) => [
        "-b",
        `${scene}:nframes=3`,
      ]);
      const world = createWorld({ layers: ["validation", "khronos"], display: true, timeoutMs: 60_000, env: zink });
      const { status, stdout } = world.run("glmark2", ["-s", "64x64", ...scenes]);
      expect({ status, stdout }).toMatchObject({ status: 0, stdout: expect.stringMatching(/GL_RENDERER: +zink/) });
      const errors = world.records("finding").filter(({ severity }) => severity === "error");
      expect(errors.filter(({ id }) => !stdout.includes(id.slice(-5)))).toEqual([]);
      expect(world.records("frame").length).toBeGreaterThan(10);
    });
    testWith("vkd3d-gears")("vkd3d-gears", async () => {
      const world = open();
      const gears = spawn("vkd3d-gears", { cwd: world.directory, env: world.programEnvironment(), stdio: "ignore" });
      const ended = once(gears, "exit");
      try {
        waitFor("ten frames", () => world.records("frame").length >= 10, world.timeoutMs);
      } finally {
        gears.kill();
        await ended;
      }
      expectNoFault(world);
    });
  });
}

testWith("vkcube", "display")("vkstrata run --fail-on error fails a program that errs, and no other", async () => {
  const { DISPLAY, VK_DRIVER_FILES, VK_ICD_FILENAMES } = createWorld({ display: true }).programEnvironment();
  const run = (...args: string[]) =>
    vkstrata(["run", "--layers", "validation", "--fail-on", "error", "--", "vkcube", "--c", "2", ...args], {
      env: { DISPLAY, VK_DRIVER_FILES, VK_ICD_FILENAMES },
    });
  expect(await run()).toMatchObject({ code: 0 });
  expect(await run("--force_errors")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("error VUID-VkFenceCreateInfo-sType-sType"),
  });
});
