import type { RecordOf } from "../records";
import type { Channel, ToHost, ToProgram } from "./channel";

export interface Reply {
  /** Whether a layer carried the request out. */
  done: boolean;
  /** What was done, or why not. */
  text: string;
}

/** Called exactly once, also when the program has gone. */
export type ReplyCallback = (reply: Reply) => void;

/** A process whose layers send their capture here. It outlasts its connections. */
export interface RemoteProgram {
  readonly process: RecordOf<"process">;
  readonly connected: boolean;
  /** Asks the profile layer to sample the next frames. */
  profileFrames(frames: number, onReply: ReplyCallback): void;
  /** Asks the flight recorder for a dump. */
  dumpNow(onReply: ReplyCallback): void;
  /** Asks every layer to mute an ID, in which `*` and `?` are wildcards. */
  mute(pattern: string, onReply: ReplyCallback): void;
}

export const MAX_PROFILED_FRAMES = 100_000;
export const MAX_PATTERN_LENGTH = 256;

type Request = Omit<NonNullable<ToProgram["request"]>, "id">;

export class Program implements RemoteProgram {
  /** The number of the last batch that was handed on. */
  stored = 0;
  private channel: Channel | undefined;
  private lastId = 0;
  private readonly waiting = new Map<number, ReplyCallback>();

  constructor(readonly process: RecordOf<"process">) {}

  get connected(): boolean {
    return this.channel !== undefined;
  }

  profileFrames(frames: number, onReply: ReplyCallback): void {
    const isValid = Number.isInteger(frames) && frames >= 1 && frames <= MAX_PROFILED_FRAMES;
    const fault = isValid ? undefined : `Give a number of frames from 1 to ${MAX_PROFILED_FRAMES}.`;
    this.ask({ action: "profile", frames, pattern: "" }, onReply, fault);
  }

  dumpNow(onReply: ReplyCallback): void {
    this.ask({ action: "dump", frames: 0, pattern: "" }, onReply);
  }

  mute(given: string, onReply: ReplyCallback): void {
    const pattern = given.trim();
    const isValid = pattern !== "" && pattern.length <= MAX_PATTERN_LENGTH;
    const fault = isValid ? undefined : `Give an ID of 1 to ${MAX_PATTERN_LENGTH} characters.`;
    this.ask({ action: "mute", frames: 0, pattern }, onReply, fault);
  }

  /** Ends the connection that it had, if any. */
  setChannel(channel: Channel | undefined): void {
    this.channel?.abort();
    this.channel = channel;
    for (const id of [...this.waiting.keys()]) {
      this.answer({ id, done: false, text: "The connection ended before the program replied." });
    }
  }

  answer({ id, done, text }: NonNullable<ToHost["reply"]>): void {
    const onReply = this.waiting.get(id);
    this.waiting.delete(id);
    if (onReply) queueMicrotask(() => onReply({ done, text }));
  }

  private ask(request: Request, onReply: ReplyCallback, fault?: string): void {
    const id = ++this.lastId;
    this.waiting.set(id, onReply);
    if (fault === undefined && this.channel) this.channel.send({ request: { id, ...request } });
    else this.answer({ id, done: false, text: fault ?? "The program is not connected." });
  }
}
