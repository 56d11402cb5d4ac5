import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { VK } from "@vkstrata/testkit";
import { crash, filesIn, open } from "./support";

const VKSTRATA = join(__dirname, "../../../packages/cli/bin/vkstrata.js");

test("vkstrata summary leads with the verdict, the suspect and the dump", () => {
  const gpu = open({ driver: "test" });
  const pipeline = gpu.name(gpu.computePipeline(), "cull");
  gpu.vk.vkCmdBindPipeline({ pipelineBindPoint: VK.PIPELINE_BIND_POINT_COMPUTE, pipeline });
  gpu.vk.vkCmdBeginDebugUtilsLabelEXT({ pLabelInfo: { pLabelName: "Simulate" } });
  crash(gpu);
  gpu.app.kill();
  const folder = gpu.world.captureDirectory;
  const { stdout } = spawnSync(process.execPath, [VKSTRATA, "summary", folder], { encoding: "utf8" });
  const lead = stdout.split("\n").slice(0, 12).join(" ").replace(/ +/g, " ");
  expect(lead).toContain('The device was lost in vkCmdDispatch with pipeline "cull" inside "Simulate".');
  expect(lead).toMatch(/groupCountX\W+99/);
  expect(lead).toContain(filesIn(folder, ".yaml")[0]);
});
