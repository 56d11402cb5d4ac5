import { readFileSync } from "node:fs";
import { createWorld, openGpu, VK } from "@vkstrata/testkit";
import { costs, endFrame, IMAGE_BYTES, LOAD, open, pass, repeat, resubmit, said, target } from "./support";

const layers = ["best-practice"];
const allocate = (gpu, allocationSize) => gpu.vk.vkAllocateMemory({ pAllocateInfo: { allocationSize } });
const smallSizes = (gpu, sizes) =>
  sizes.filter((size) => {
    allocate(gpu, size);
    return said(gpu, "small-allocation").length > 0;
  });

describe("for PerfDoc's users", () => {
  const CONFIG = '# A comment\n\nminDeviceAllocationSize 5\nminDeviceAllocationSize "1000"\nloggingFilename ""\n';

  test.each([
    ["in the working folder", { files: { "mali-perfdoc.cfg": CONFIG } }],
    ["that MALI_PERFDOC_CONFIG names", { files: { "other.cfg": CONFIG }, env: { MALI_PERFDOC_CONFIG: "other.cfg" } }],
    [
      "as Windows saves it",
      { files: { "mali-perfdoc.cfg": `\ufeff${CONFIG.replaceAll("\n", "\r\n").replaceAll("Size ", "Size\t")}` } },
    ],
  ])("the config file %s is read", (_, options) => {
    const gpu = openGpu({ layers, ...options });
    expect(smallSizes(gpu, [999, 1000])).toEqual([999]);
    expect(gpu.app.stderr).toContain("performance BP-small-allocation");
    expect(gpu.app.stderr).not.toContain("line");
  });

  test("a bad line draws a warning with its number, and the others still count", () => {
    const config = "maxEfficientSamples many\nminDeviceAlocationSize 1\nthreadGroupSize\nminDeviceAllocationSize 64\n";
    const gpu = openGpu({ layers, files: { "mali-perfdoc.cfg": config } });
    expect(smallSizes(gpu, [63, 64])).toEqual([63]);
    expect(gpu.app.stderr).toMatch(/line 1: .*"many" is not a whole number/);
    expect(gpu.app.stderr).toMatch(/line 2: .*did you mean minDeviceAllocationSize/);
    expect(gpu.app.stderr).toMatch(/line 3: ignoring "threadGroupSize"/);
  });

  test.each([
    [{ env: { MALI_PERFDOC_LOG: "my log.txt" }, files: { "mali-perfdoc.cfg": CONFIG } }],
    [{ files: { "mali-perfdoc.cfg": 'loggingFilename "my log.txt"\n' } }],
  ])("%j chooses the log", (options) => {
    const gpu = openGpu({ layers, ...options });
    expect(readFileSync(gpu.world.path("my log.txt"), "utf8")).toContain("PerfDoc       code 1");
    expect(gpu.app.stderr).toBe("");
  });

  test("MALI_PERFDOC_CONFIG_DUMP gets the defaults, which read back without a warning", () => {
    const world = createWorld({ layers, env: { MALI_PERFDOC_CONFIG_DUMP: "mali-perfdoc.cfg" } });
    const [, second] = repeat(2, () => openGpu({ app: world.start() }));
    const lines = readFileSync(world.path("mali-perfdoc.cfg"), "utf8").trim().split("\n").slice(1);
    expect(lines).toHaveLength(19);
    expect(lines).toEqual(expect.arrayContaining(["minDedicatedAllocationSize 2097152", "unclampedMaxLod 32"]));
    expect(second.app.stderr).not.toContain("mali-perfdoc.cfg");
  });

  test("a debug-report callback gets the code, the flag and the object", () => {
    const gpu = openGpu({ layers, extensions: ["VK_EXT_debug_report"], messenger: false });
    gpu.vk.vkCreateDebugReportCallbackEXT({ pCreateInfo: gpu.app.reportCallbackInfo() });
    const handle = allocate(gpu, 64);
    const objects = [{ type: VK.DEBUG_REPORT_OBJECT_TYPE_DEVICE_MEMORY_EXT, handle }];
    expect(gpu.takeMessages()).toMatchObject([
      { code: 3, flags: VK.DEBUG_REPORT_PERFORMANCE_WARNING_BIT_EXT, objects },
    ]);
  });
});

test.each([
  ["all", [true, true, true]],
  ["mobile", [true, true, false]],
  ["desktop", [true, false, true]],
])("the profile %s picks its advice", (profile, expected) => {
  const gpu = open({ layers, settings: { "best-practice.profile": profile } });
  pass(gpu, "render pass", [{ ...target(gpu), loadOp: LOAD }]);
  const ids = gpu.takeMessages().map(({ id }) => id);
  expect(["small-allocation", "tile-readback", "general-layout"].map((id) => ids.includes(`BP-${id}`))).toEqual(
    expected,
  );
});

test("the cost of a recorded command comes again with each submission, in that frame and under its label", () => {
  const gpu = open({ layers });
  gpu.label("Post", () => pass(gpu, "render pass", [{ ...target(gpu), loadOp: LOAD }]));
  gpu.vk.vkEndCommandBuffer();
  for (const submissions of [1, 1, 2]) {
    repeat(submissions, () => resubmit(gpu));
    endFrame(gpu);
  }
  expect(said(gpu, "tile-readback")).toHaveLength(1);
  expect(gpu.world.records("finding").filter(({ code }) => code === 31)).toMatchObject(
    [1, 1, 2].map((count, frame) => ({
      frame,
      count,
      cost: count * IMAGE_BYTES,
      labels: ["Post"],
      command: "vkCmdBeginRenderPass",
    })),
  );
});

test("a muted label hides what is found at submission too", () => {
  const gpu = open({ layers, settings: { muted_labels: "Dear *" } });
  const color = target(gpu);
  for (const label of ["first", "Dear UI", "mine"]) gpu.label(label, () => pass(gpu, "render pass", [color]));
  gpu.submitAndWait();
  expect(said(gpu, "redundant-render-pass-store")).toMatchObject([{ queueLabels: ["mine"] }]);
  expect(costs(gpu, "redundant-render-pass-store")).toEqual([IMAGE_BYTES]);
});
