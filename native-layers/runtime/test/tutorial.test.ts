import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { describeWith } from "@vkstrata/testkit";

const CHECKOUT = resolve(__dirname, "../../..");
const OWN_FILES = ["layer.config.ts", "src/hooks.cpp", "tsconfig.json", ".gitignore"].map((file) => `my-layer/${file}`);
const blocks = [...readFileSync(join(CHECKOUT, "docs/writing-a-layer.md"), "utf8").matchAll(/```sh\n(.*?)```/gs)].map(
  ([, commands]) => commands,
);
const LONG = 300_000;

// Each test goes on from the last, as a reader does.
describeWith("vkcube", "xvfb-run")("the tutorial, in an empty folder outside the checkout", () => {
  let folder, scaffolded;
  const env = { ...process.env, PATH: join(CHECKOUT, "node_modules/.bin") + delimiter + process.env.PATH };
  const read = (file) => readFileSync(join(folder, file), "utf8");
  const shell = (commands) => {
    const { status, stdout, stderr } = spawnSync("xvfb-run", ["-a", "sh", "-ec", commands], {
      cwd: folder,
      env,
      encoding: "utf8",
    });
    return { status, output: stdout + stderr };
  };
  const succeeds = (commands) => {
    const { status, output } = shell(commands);
    expect({ status, output }).toMatchObject({ status: 0 });
    return output;
  };
  const fails = (commands) => {
    const { status, output } = shell(commands);
    expect({ status, output }).toMatchObject({ status: 1 });
    return output;
  };

  beforeAll(() => void (folder = mkdtempSync(join(tmpdir(), "vkstrata tutorial "))));
  afterAll(() => rmSync(folder, { recursive: true }));

  test(
    "new, build and run give a working layer of at most 40 lines",
    () => {
      expect(blocks).toHaveLength(4);
      expect(succeeds(blocks[0])).toMatch(/5 frames[^]*\b5 .*submissions/);
      scaffolded = OWN_FILES.map(read);
      expect(scaffolded.join("").split("\n").length - 1).toBeLessThanOrEqual(40);
      expect(readdirSync(join(folder, "my-layer")).sort()).toEqual([
        ".gitignore",
        "build",
        "layer.config.ts",
        "src",
        "tsconfig.json",
      ]);
    },
    LONG,
  );

  test(
    "its setting changes its records",
    () => {
      const records = succeeds(blocks[1])
        .match(/^\{.*\}$/gm)
        .map((line) => JSON.parse(line));
      expect(records).toHaveLength(5);
      expect(records[4]).toMatchObject({
        kind: "custom",
        layer: "my-layer",
        frame: 4,
        values: { batches: 1, busy: true },
      });
    },
    LONG,
  );

  test(
    "regenerating, and starting again by mistake, leave the user's files alone",
    () => {
      succeeds("vkstrata gen my-layer");
      expect(fails("vkstrata new my-layer")).toContain("exists and is not an empty folder");
      expect(OWN_FILES.map(read)).toEqual(scaffolded);
    },
    LONG,
  );

  test(
    "a hook without its function fails with the signature to write",
    () => {
      succeeds(blocks[2]);
      expect(fails("vkstrata build my-layer")).toMatch(
        /no file in src\/ defines it.*\n {2}VkResult hooks::vkCreateBuffer\(Call<PFN_vkCreateBuffer>& call, VkDevice device, /,
      );
    },
    LONG,
  );

  test(
    "with the function, run rebuilds it and shares a capture with the timeline",
    () => {
      expect(succeeds(blocks[3])).toMatch(/5 × 1 render pass, 1 draw[^]*\bbuffer\b/);
    },
    LONG,
  );

  test(
    "a wrong signature, and a hook that is not listed, each get their fix",
    () => {
      const file = join(folder, "my-layer/src/buffers.cpp");
      writeFileSync(file, readFileSync(file, "utf8").replace("VkBuffer* pBuffer", "VkImage* pBuffer"));
      appendFileSync(file, "void hooks::vkCmdEndRenderPass(Call<PFN_vkCmdEndRenderPass>&, VkCommandBuffer) {}\n");
      const output = fails("vkstrata build my-layer");
      expect(output).toMatch(/The hook vkCreateBuffer has the wrong signature. Write it as:\n.*VkBuffer\* pBuffer\)/);
      expect(output).toContain('Add "vkCmdEndRenderPass" to hooks in layer.config.ts.');
    },
    LONG,
  );

  test(
    "a misspelt command gets the right spelling",
    () => {
      succeeds("sed -i s/vkCreateBuffer/vkCreateBufer/ my-layer/layer.config.ts");
      expect(fails("vkstrata build my-layer")).toMatch(
        /layer.config.ts: .*"vkCreateBufer". Did you mean "vkCreateBuffer"\?/,
      );
    },
    LONG,
  );
});
