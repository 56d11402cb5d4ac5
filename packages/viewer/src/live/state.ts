/** What the live page and its server say to each other, as JSON. */
import type { ReportModel } from "../model";

export interface LiveState {
  /** Give it back as `since`, to get the model only if it has changed. */
  version: number;
  model?: ReportModel;
  /** The capture files of the programs that are connected now. */
  connected: string[];
  /** For the setting `remote`. */
  address: string;
}

export type LiveRequest = { file: string } & (
  { action: "profile"; frames: number } | { action: "dump" } | { action: "mute"; pattern: string }
);
