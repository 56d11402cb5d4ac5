// Commands against the queries that are active. Whether a query was reset is for src/queries to say.
import { bitCount, fits, must, on, target, type u32 } from "@vkstrata/rules";
import { isSurelyInsidePass, isSurelyOutsidePass } from "../barriers/recording";
import { currentViewMask } from "../passes/inside";

declare function isQueryActive(queryPool: VkQueryPool, query: u32): boolean;
/** Counts the queries of further views too. */
declare function isAnyQueryActive(queryPool: VkQueryPool, first: u32, count: u32): boolean;
declare function isQueryTypeActive(type: VkQueryType, index: u32): boolean;
declare function queryBeganInsidePass(queryPool: VkQueryPool, query: u32): boolean;
declare function queryBeganBeforeSubpass(queryPool: VkQueryPool, query: u32): boolean;
declare function hasQueryOfPassOpen(): boolean;

function checkTypeIsFree(id: string, { queryType }: VkQueryPoolCreateInfo, index: number): void {
  must(id, !isQueryTypeActive(queryType, index), `another query of ${queryType} is active`);
}

on("vkCmdBeginQuery", ({ queryPool }) => checkTypeIsFree("queryPool-01922", queryPool.info, 0));
on("vkCmdBeginQueryIndexedEXT", ({ queryPool, index }) => checkTypeIsFree("queryPool-04753", queryPool.info, index));

on(["vkCmdEndQuery", "vkCmdEndQueryIndexedEXT"], ({ queryPool, query }) => {
  if (query >= queryPool.info.queryCount) return;
  must(
    target === "vkCmdEndQuery" ? "None-01923" : "None-02342",
    isQueryActive(queryPool, query),
    `${query} of ${queryPool} was not begun in this command buffer`,
  );
  if (isSurelyInsidePass())
    must(
      "None-07007",
      !queryBeganBeforeSubpass(queryPool, query),
      `${query} of ${queryPool} began before this subpass`,
    );
  if (isSurelyOutsidePass())
    must("None-07008", !queryBeganInsidePass(queryPool, query), `${query} of ${queryPool} began inside a render pass`);
});

function checkAllEnded(id: string): void {
  must(id, !hasQueryOfPassOpen(), "a query that began inside this pass has not ended");
}

on("vkCmdEndRenderPass", () => checkAllEnded("None-07004"));
on("vkCmdEndRenderPass2", () => checkAllEnded("None-07005"));
on("vkCmdEndRendering", () => checkAllEnded("None-06999"));

on(["vkCmdResetQueryPool", "vkCmdCopyQueryPoolResults"], ({ queryPool, firstQuery, queryCount }) => {
  must(
    target === "vkCmdResetQueryPool" ? "None-02841" : "None-07429",
    !isAnyQueryActive(queryPool, firstQuery, queryCount),
    `one of the ${queryCount} queries from ${firstQuery} of ${queryPool} is active`,
  );
});

/** Under multiview each view takes a query. */
function checkViews(id: string, { queryPool, query }: { queryPool: VkQueryPool; query: number }): void {
  if (!isSurelyInsidePass()) return;
  const { queryCount } = queryPool.info;
  if (query < queryCount) must(id, fits(query, bitCount(currentViewMask()), queryCount));
}

on(["vkCmdBeginQuery", "vkCmdBeginQueryIndexedEXT"], (call) => checkViews("query-00808", call));
on("vkCmdEndQuery", (call) => checkViews("query-00812", call));
on("vkCmdEndQueryIndexedEXT", (call) => checkViews("query-02345", call));
on("vkCmdWriteTimestamp", (call) => checkViews("query-00831", call));
on("vkCmdWriteTimestamp2", (call) => checkViews("query-03865", call));
