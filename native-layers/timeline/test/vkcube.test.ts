import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { testWith } from "@vkstrata/testkit";

const CHECKOUT = resolve(__dirname, "../../..");

testWith("vkcube", "xvfb-run")(
  "vkcube has 30 frames of one render pass with one draw",
  () => {
    const out = mkdtempSync(join(tmpdir(), "vkstrata-vkcube-"));
    const run = (program, ...args) => spawnSync(program, args, { cwd: CHECKOUT, encoding: "utf8" });
    try {
      const cube = run(
        "xvfb-run",
        "-a",
        ..."npx vkstrata run --layers timeline --out".split(" "),
        out,
        "--",
        "vkcube",
        "--c",
        "30",
      );
      // xvfb-run joins the two streams.
      expect(cube.stdout + cube.stderr).toMatch(/30 frames[^]*\n +30 × 1 render pass, 1 draw\n/);
      expect(cube.status).toBe(0);

      const lines = run("npx", "vkstrata", "export", "--format", "jsonl", out).stdout.trim().split("\n");
      const records = lines
        .map((line) => JSON.parse(line))
        .filter(({ kind }) => kind === "frame" || kind === "workload");
      const frames = Array.from({ length: 30 }, (_, frame) => [
        { kind: "workload", frame, type: "renderpass", draws: 1, labels: [] },
        { kind: "frame", frame },
      ]);
      expect(records).toMatchObject(frames.flat());
    } finally {
      rmSync(out, { recursive: true });
    }
  },
  120_000,
);
