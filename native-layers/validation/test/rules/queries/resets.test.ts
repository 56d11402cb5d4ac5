import { openGpu, VK } from "@vkstrata/testkit";
import { area } from "../area";
import { recorded } from "../layouts/support";
import { beginPass, FEATURES, pool, TIMESTAMPS } from "./support";

const { breaks, allows } = area(["src/queries/resets"], FEATURES);

const DIFFERS = { khronosDiffers: "It looks only at submit, only at the first view, and has no ID for this." };
const BEGIN = "vkCmdBeginQuery-None-00807";
const FIRST = ["vkCmdWriteTimestamp-queryPool-00828", "vkCmdWriteTimestamp2-queryPool-03862"];

function use(queries, query = 0, params = {}) {
  queries.begin(query, params);
  queries.end(query, params);
}

allows("a reset in the same command buffer, in an earlier one, and on the host after recording", (gpu) => {
  const queries = pool(gpu);
  queries.reset(0, 2);
  use(queries, 0);
  gpu.submitAndWait();
  use(queries, 1);
  use(queries, 0);
  queries.hostReset(0, 1);
  gpu.submitAndWait();
});

breaks([BEGIN, "vkCmdBeginQueryIndexedEXT-None-00807"], DIFFERS, (gpu) => {
  for (const command of ["begin", "beginIndexed"]) {
    const queries = pool(gpu);
    queries.reset();
    use(queries);
    queries[command]();
  }
});

breaks(BEGIN, DIFFERS, (gpu) => {
  const queries = pool(gpu);
  queries.hostReset(0, 3);
  use(queries, 3);
  gpu.submit();
});

breaks(BEGIN, DIFFERS, (gpu) => {
  const queries = pool(gpu);
  queries.hostReset();
  const secondary = recorded(gpu, (commandBuffer) => use(queries, 0, { commandBuffer }), { secondary: true });
  use(queries);
  gpu.vk.vkCmdExecuteCommands({ pCommandBuffers: [secondary] });
});

breaks(FIRST, DIFFERS, (gpu) => {
  const queries = pool(gpu, TIMESTAMPS);
  queries.reset();
  for (let round = 0; round < 2; round++) {
    queries.stamp(0);
    queries.stamp2(1);
    gpu.submitAndWait();
  }
});

// The query of the second view.
const stampTwoViews = (resetCount: number) => (gpu) => {
  const pools = [pool(gpu, TIMESTAMPS), pool(gpu, TIMESTAMPS)];
  for (const queries of pools) queries.reset(0, resetCount);
  beginPass(gpu, 0b11);
  pools[0].stamp();
  pools[1].stamp2();
  gpu.vk.vkCmdEndRenderPass();
  gpu.submitAndWait();
};
allows("timestamps for two views after a reset of two", stampTwoViews(2));
breaks(["vkCmdWriteTimestamp-None-00830", "vkCmdWriteTimestamp2-None-03864"], DIFFERS, stampTwoViews(1));

test("a copy that waits for a query which was never issued is reported, and one that does not wait is not", () => {
  const gpu = openGpu({ layers: ["validation"], ...FEATURES });
  const queries = pool(gpu);
  queries.hostReset();
  use(queries);
  queries.copy(0, 4);
  queries.copy(0, 1, { flags: VK.QUERY_RESULT_WAIT_BIT });
  gpu.submitAndWait();
  expect(gpu).toHaveReportedNothing();
  queries.copy(0, 2, { flags: VK.QUERY_RESULT_WAIT_BIT });
  gpu.submit();
  expect(gpu.takeMessages()).toMatchObject([
    { id: "STRATA-queries-endless-wait", text: expect.stringContaining("query 1, which has not been issued") },
  ]);
});
