import { must, on } from "@vkstrata/rules";

declare function isRecording(): boolean;

on("vkEndCommandBuffer", () => must("commandBuffer-00059", isRecording(), "commandBuffer is not recording"));
