import type { Command } from "@vkstrata/model";
import { NO_SITE, type Sites } from "./sites";

/** What a command needs of its command buffer or queue. */
export interface CommandCheck {
  /** Names of `Recording::Fact` in src/parameters/recording.h. */
  facts: string[];
  /** Any one is enough. None where any queue will do. */
  queues: string[];
  recordingSite: number;
  levelSite: number;
  passSite: number;
  videoSite: number;
  queueSite: number;
}

/** See src/lifecycle/watched.h. Passes have hooks of their own, and labels count as actions only in old releases. */
function isWatched({ name, tasks }: Command): boolean {
  const acts = tasks.includes("action") || tasks.includes("synchronization");
  return acts && !/Render(Pass|ing)|NextSubpass|ExecuteCommands|Label|DebugMarker/.test(name);
}

export function commandCheck(sites: Sites, command: Command): CommandCheck | undefined {
  const { name, queues, primary, secondary, renderPass, videoCoding } = command;
  const isRecorded = name.startsWith("vkCmd");
  const site = (byConvention: boolean, ...parts: string[]): number =>
    sites.implicitIf(isRecorded && byConvention, name, ...parts);
  const found = {
    recordingSite: site(true, "commandBuffer", "recording"),
    levelSite: site(primary && !secondary, "bufferlevel"),
    passSite: site(renderPass === "INSIDE" || renderPass === "OUTSIDE", "renderpass"),
    videoSite: site(videoCoding !== "BOTH", "videocoding"),
    queueSite: isRecorded
      ? site(queues.length > 0, "commandBuffer", "cmdpool")
      : sites.implicitIf(queues.length > 0, name, "queuetype"),
  };
  if (Object.values(found).every((each) => each === NO_SITE)) return undefined;
  const facts = [
    found.recordingSite && "Recording",
    found.levelSite && "Primary",
    found.passSite && (renderPass === "INSIDE" ? "InsidePass" : "OutsidePass"),
    found.videoSite && (videoCoding === "INSIDE" ? "InsideVideo" : "OutsideVideo"),
    found.recordingSite && isWatched(command) && "Unwatched",
  ];
  return { ...found, facts: facts.filter((fact) => typeof fact === "string"), queues: found.queueSite ? queues : [] };
}
