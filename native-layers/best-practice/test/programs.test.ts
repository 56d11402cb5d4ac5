import { createWorld, testWith } from "@vkstrata/testkit";

function run(program, args, options = {}) {
  const world = createWorld({ layers: ["best-practice"], ...options });
  const { status, stdout } = world.run(program, args.split(" "));
  expect(status).toBe(0);
  const findings = world.records("finding");
  return { stdout, findings, ids: [...new Set(findings.map(({ id }) => id))].sort() };
}

test("the tidy demo hears only that lavapipe has no lazy memory", () => {
  expect(run("demo", "--frames 8").ids).toEqual(["BP-lazy-transient-image-not-supported"]);
});

test("the sloppy demo draws the same picture, and both layers find its faults", () => {
  const { stdout, ids, findings } = run("demo", "--frames 8 --sloppy", { layers: ["validation", "best-practice"] });
  expect(stdout).toBe(run("demo", "--frames 8").stdout);
  const advice =
    "all-commands-barrier attachment-should-not-be-transient clear-attachments-after-load clear-attachments-no-draw-call idle-wait-every-frame redundant-render-pass-store tile-readback";
  expect(ids).toEqual(
    expect.arrayContaining([
      ...advice.split(" ").map((id) => `BP-${id}`),
      "VUID-vkCmdCopyImageToBuffer-dstBuffer-00191",
      "VUID-VkImageMemoryBarrier-oldLayout-01197",
    ]),
  );
  const loads = findings.filter(({ code }) => code === 31);
  expect(loads.reduce((sum, { cost }) => sum + cost, 0)).toBe(8 * 960 * 540 * 4);
  expect(new Set(loads.map(({ labels }) => labels.join("/")))).toEqual(new Set(["Frame/Scene"]));
});

testWith("vkcube", "display")("vkcube gets advice on its small allocations, and none on its passes", () => {
  const { ids } = run("vkcube", "--c 8", { display: true });
  expect(ids).toContain("BP-small-allocation");
  expect(ids.filter((id) => /readback|store|clear/.test(id))).toEqual([]);
});
