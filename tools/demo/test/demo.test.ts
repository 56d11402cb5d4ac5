import { readFileSync } from "node:fs";
import { formatSummary, summarize } from "@vkstrata/analysis";
import { ensureBuilt, resolveProject } from "@vkstrata/builder";
import { createWorld, testWith, type WorldOptions } from "@vkstrata/testkit";

const [WIDTH, HEIGHT] = [480, 270];

beforeAll(() => ensureBuilt([resolveProject("demo"), resolveProject("timeline")]), 600_000);

function render(frames: number, options?: WorldOptions) {
  const world = createWorld(options);
  const { status, stdout, stderr } = world.run("demo", ["--frames", `${frames}`, "--image=out.ppm"]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  const image = readFileSync(world.path("out.ppm"));
  const header = `P6\n${WIDTH} ${HEIGHT}\n255\n`;
  expect(image.toString("latin1", 0, header.length)).toBe(header);
  return { world, stdout, pixels: image.subarray(header.length) };
}

test("the checksum is that of the image, the same in every run, and different for another frame", () => {
  const { stdout, pixels } = render(2);
  const hash = pixels.reduce(
    (hash, byte) => BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n),
    0xcbf29ce484222325n,
  );
  expect(pixels).toHaveLength(WIDTH * HEIGHT * 3);
  expect(stdout).toBe(`checksum ${hash.toString(16).padStart(16, "0")}\n`);
  expect(render(2).stdout).toBe(stdout);
  expect(render(3).stdout).not.toBe(stdout);
});

testWith("swiftshader")("two drivers draw nearly the same picture, and it is not blank", () => {
  const [ours, theirs] = [render(5).pixels, render(5, { driver: "swiftshader" }).pixels];
  const difference = ours.reduce((sum, byte, index) => sum + Math.abs(byte - theirs[index]!), 0);
  expect(difference / ours.length).toBeLessThan(1);
  expect(new Set(ours).size).toBeGreaterThan(200);
});

test("under the timeline layer it has frames and labelled work, and the same pixels", async () => {
  const { world, stdout } = render(4, { layers: ["timeline"] });
  expect(stdout).toBe(render(4).stdout);
  expect(world.records("frame").map(({ frameId }) => frameId)).toEqual([0, 1, 2, 3]);
  const lastFrame = world.records("workload").filter(({ frame }) => frame === 3);
  expect(lastFrame.map(({ type, labels, draws }) => [type, labels.join("/"), draws])).toEqual([
    ["buffer_transfer", "Frame/Upload", 0],
    ["compute", "Frame/Simulate", 0],
    ["renderpass", "Frame/Shadows", 1],
    ["renderpass", "Frame/Scene", 3],
    ["image_transfer", "Frame/Post/Downsample", 0],
    [expect.stringMatching(/_transfer$/), "Frame/Post/Read back", 0],
  ]);
  expect(formatSummary(await summarize(world.captureFiles()))).toContain(
    "3 × 2 render passes, 4 draws, 1 compute dispatch",
  );
});

describe("Khronos' validation layer", () => {
  /** The IDs that it reports over enough frames to reuse every resource. */
  function reportedIds(layer: string, settings: string[]): string[] {
    const lines = ["report_flags = error,warn,perf,info", "debug_action = VK_DBG_LAYER_ACTION_LOG_MSG", ...settings];
    const files = { "vk_layer_settings.txt": lines.map((line) => `khronos_validation.${line}\n`).join("") };
    const { stdout } = render(7, { layers: [layer], files });
    // Its first message lists what is on, which proves that the settings were read.
    expect(stdout).toMatch(/Current (Validation )?Enable[^]*Synchronization/i);
    return [...new Set(stdout.match(/(?<=Validation (Error|Warning|Performance Warning): \[ )\S+/g))];
  }

  testWith("khronos")("finds no error, hazard or slow use for Arm's GPUs", () => {
    const enables = [
      "VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT",
      "VALIDATION_CHECK_ENABLE_SYNCHRONIZATION_VALIDATION_QUEUE_SUBMIT",
      "VK_VALIDATION_FEATURE_ENABLE_BEST_PRACTICES_EXT",
      "VALIDATION_CHECK_ENABLE_VENDOR_SPECIFIC_ARM",
    ];
    // Labels need the debugging extension, and the compute shader that is said to misuse images has none.
    const excused = /specialuse-extension|compute-spatial-locality/;
    expect(reportedIds("khronos", [`enables = ${enables.join()}`]).filter((id) => !excused.test(id))).toEqual([]);
  });

  testWith("khronos-current")("finds no error or hazard in its current version", () => {
    expect(
      reportedIds("khronos-current", ["validate_sync = true", "syncval_shader_accesses_heuristic = true"]),
    ).toEqual([]);
  });
});

describe("arguments", () => {
  test.each([
    [["--frames", "0"], 2, "--frames takes a whole number"],
    [["--frames=3x"], 2, "--frames takes a whole number"],
    [["--frames", "4294967296"], 2, "--frames takes a whole number"],
    [["--image"], 2, "--image needs a value"],
    [["--fast"], 2, 'no option "--fast"'],
    [["--frames", "1", "--image", "no/out.ppm"], 1, "cannot write no/out.ppm: No such file"],
  ])("%j fails clearly", (args, status, message) => {
    expect(createWorld().run("demo", args)).toMatchObject({
      status,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });

  test("--help needs no driver, and a run without one names the package", () => {
    const world = createWorld();
    const env = { VK_DRIVER_FILES: "none.json", VK_ICD_FILENAMES: "none.json" };
    expect(world.run("demo", ["--help"], env)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("--frames N"),
    });
    expect(world.run("demo", [], env)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("mesa-vulkan-drivers"),
    });
  });
});
