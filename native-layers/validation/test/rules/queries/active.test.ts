import { area } from "../area";
import { unchecked } from "../barriers/support";
import { beginPass, FEATURES, pool, STREAMS, TIMESTAMPS } from "./support";

const { breaks, allows } = area(["queries/active"], FEATURES);

allows("queries of different types and streams at once, around a pass and within it", (gpu) => {
  const [samples, streams] = [pool(gpu), pool(gpu, STREAMS)];
  samples.begin();
  samples.reset(1);
  samples.copy(1);
  beginPass(gpu, 0);
  for (const command of [streams.beginIndexed, streams.endIndexed])
    for (const index of [0, 1]) command(index, { index });
  gpu.vk.vkCmdEndRenderPass();
  samples.end();
  samples.begin(1);
});

breaks(["vkCmdBeginQuery-queryPool-01922", "vkCmdBeginQueryIndexedEXT-queryPool-04753"], (gpu) => {
  pool(gpu).begin();
  pool(gpu).begin();
  pool(gpu).beginIndexed();
});

breaks(["vkCmdEndQuery-None-01923", "vkCmdEndQueryIndexedEXT-None-02342"], (gpu) => {
  const queries = pool(gpu);
  queries.begin(0);
  queries.end(1);
  pool(gpu).endIndexed(0);
});

breaks(["vkCmdResetQueryPool-None-02841", "vkCmdCopyQueryPoolResults-None-07429"], unchecked, (gpu) => {
  const queries = pool(gpu);
  queries.begin(3);
  queries.reset();
  queries.copy();
});

const bothEnds = (number: string) => [`vkCmdEndQuery-None-${number}`, `vkCmdEndQueryIndexedEXT-None-${number}`];
breaks(bothEnds("07007"), unchecked, (gpu) => {
  const queries = pool(gpu);
  beginPass(gpu, 0, 0);
  queries.begin();
  gpu.vk.vkCmdNextSubpass();
  queries.end();
  queries.endIndexed();
});

const LEFT_OPEN = ["vkCmdEndRenderPass-None-07004", "vkCmdEndRenderPass2-None-07005"];
breaks(LEFT_OPEN, unchecked, (gpu) => {
  beginPass(gpu, 0);
  pool(gpu).begin();
  gpu.vk.vkCmdEndRenderPass();
  gpu.vk.vkCmdEndRenderPass2();
});

// The pass can end only if its error does not stop it.
const UNSTOPPED = { driver: { test: { preset: "everything" } }, messenger: { skip: [] } };
breaks(["vkCmdEndRendering-None-06999", ...bothEnds("07008")], { ...UNSTOPPED, ...unchecked }, (gpu) => {
  const [samples, streams] = [pool(gpu), pool(gpu, STREAMS)];
  gpu.beginRendering();
  samples.begin();
  streams.beginIndexed();
  gpu.vk.vkCmdEndRendering();
  samples.end();
  streams.endIndexed();
});

// The query is no fault of the second pass.
breaks("vkCmdEndRendering-None-06999", { ...UNSTOPPED, ...unchecked }, (gpu) => {
  gpu.beginRendering();
  pool(gpu).begin();
  gpu.vk.vkCmdEndRendering();
  beginPass(gpu, 0);
  gpu.vk.vkCmdEndRenderPass();
});

const withTwoViews = (query: number) => (gpu) => {
  beginPass(gpu, 0b101);
  const [samples, streams] = [pool(gpu), pool(gpu, STREAMS)];
  samples.begin(query);
  samples.end(query);
  streams.beginIndexed(query);
  streams.endIndexed(query);
  pool(gpu, TIMESTAMPS).stamp(query);
  pool(gpu, TIMESTAMPS).stamp2(query);
};
allows("the last two queries for two views", withTwoViews(2));
breaks(
  [
    "vkCmdBeginQuery-query-00808",
    "vkCmdBeginQueryIndexedEXT-query-00808",
    "vkCmdEndQuery-query-00812",
    "vkCmdEndQueryIndexedEXT-query-02345",
    "vkCmdWriteTimestamp-query-00831",
    "vkCmdWriteTimestamp2-query-03865",
  ],
  UNSTOPPED,
  withTwoViews(3),
);
