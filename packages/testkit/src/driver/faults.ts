/** Chooses calls, or executions of recorded commands. Counting starts when the fault is armed. */
export interface Trigger {
  /** It covers the command's aliases too. */
  command: string;
  /** Only those whose numeric or handle parameters have these values count: `{ firstVertex: 17 }`. */
  where?: Readonly<Record<string, number | bigint | string>>;
  /** The first match to affect, from 1. */
  nth?: number;
  /** How many matches in a row to affect. 1 by default; `Infinity` for all. */
  times?: number;
}

export interface FailCall extends Trigger {
  /** The name of a VkResult, or its value. An error keeps the call from having any effect. */
  result: string | number;
  /** In a batch of pipelines, the one that fails while the others are made. */
  element?: number;
}

export interface Hang extends Trigger {
  /** Ends the hang by itself after this long. */
  durationMs?: number;
  /** When the hang ends, the device is lost, as after a system's GPU timeout. */
  thenLoseDevice?: boolean;
}

export type Fault =
  | ({ kind: "failCall" } & FailCall)
  | ({ kind: "blockCall" | "blockReturn" } & Trigger)
  | ({ kind: "hang" } & Hang)
  | ({ kind: "loseDevice" } & Trigger)
  | { kind: "repeatHandle"; type: string; times?: number }
  | { kind: "reuseHandles"; type: string };
