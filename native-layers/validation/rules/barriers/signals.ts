// The stages at which events, timestamps and semaphores act.
import { bitCount, features, must, on, target } from "@vkstrata/rules";
import { checkOnQueue, checkStageFeatures, checkStageMask, checkStageMask2, hasHost } from "./stages";

function checkNotHost(id: string, stages: number | bigint): void {
  must(id, !hasHost(stages), `${stages} must not have the host stage`);
}

on(["vkCmdSetEvent", "vkCmdResetEvent"], ({ stageMask }) => {
  checkStageMask(stageMask, "stageMask");
  checkOnQueue(target === "vkCmdSetEvent" ? "stageMask-06457" : "stageMask-06458", stageMask);
  checkNotHost(target === "vkCmdSetEvent" ? "stageMask-01149" : "stageMask-01153", stageMask);
});

on("vkCmdResetEvent2", ({ stageMask }) => {
  must("synchronization2-03829", features.synchronization2);
  checkStageMask2(stageMask, "stageMask");
  checkNotHost("stageMask-03830", stageMask);
});

on("vkCmdWriteTimestamp", ({ pipelineStage }) => {
  checkStageFeatures(pipelineStage, "pipelineStage", "04075", "04076");
  checkOnQueue("pipelineStage-04074", pipelineStage);
  must("synchronization2-06489", pipelineStage !== VK_PIPELINE_STAGE_NONE || features.synchronization2);
});

on("vkCmdWriteTimestamp2", ({ stage }) => {
  must("synchronization2-03858", features.synchronization2);
  checkStageMask2(stage, "stage");
  must("stage-03859", bitCount(stage) <= 1, `${stage} must be a single stage`);
  checkOnQueue("stage-03860", stage);
});

on("VkSubmitInfo", ({ pWaitDstStageMask }) => {
  for (const stages of pWaitDstStageMask) {
    checkStageMask(stages, "pWaitDstStageMask");
    checkNotHost("pWaitDstStageMask-00078", stages);
  }
});

on("vkQueueSubmit", ({ pSubmits }) => {
  for (const { pWaitDstStageMask } of pSubmits) {
    for (const stages of pWaitDstStageMask) checkOnQueue("pWaitDstStageMask-00066", stages);
  }
});

on("VkSemaphoreSubmitInfo", ({ stageMask }) => {
  checkStageMask2(stageMask, "stageMask");
});

on("vkQueueSubmit2", ({ pSubmits }) => {
  must("synchronization2-03866", features.synchronization2);
  for (const { pWaitSemaphoreInfos, pSignalSemaphoreInfos } of pSubmits) {
    for (const { stageMask } of pSignalSemaphoreInfos) checkOnQueue("stageMask-03869", stageMask);
    for (const { stageMask } of pWaitSemaphoreInfos) checkOnQueue("stageMask-03870", stageMask);
  }
});
