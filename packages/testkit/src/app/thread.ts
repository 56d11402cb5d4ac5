import { readFileSync } from "node:fs";
import { waitFor } from "../wait";
import type { Script } from "../worker/script";
import type { Worker } from "../worker/worker";

/** A thread that sleeps for a moment may only be passing a lock. */
const ASLEEP_POLLS = 5;

/** Recorded calls that run on another thread of the worker. */
export class Thread {
  private readonly index: number;
  /** @internal */
  joined = false;

  /** It waits for `companions` more threads, so that they start together. */
  constructor(
    private readonly worker: Worker,
    private readonly script: Script,
    companions = 0,
  ) {
    this.index = worker
      .ask("start", script.description, (request) => script.write(request.word(companions + 1)))
      .number();
  }

  get finished(): boolean {
    return this.joined || this.poll().finished;
  }

  /** Waits until the thread sleeps inside a call, and returns its ID in the kernel. */
  waitUntilBlocked(): number {
    const { id, finished } = this.waitUntilStill();
    if (finished) throw new Error(`${this.script.description} returned without blocking.`);
    return id;
  }

  /** Waits until it is blocked or has finished. */
  waitUntilStill(): { id: number; finished: boolean } {
    let asleep = 0;
    let state = this.poll();
    const isStill = (): boolean => {
      state = this.poll();
      asleep = !state.finished && state.id !== 0 && isAsleep(this.worker.pid, state.id) ? asleep + 1 : 0;
      return state.finished || asleep >= ASLEEP_POLLS;
    };
    waitFor(`${this.script.description} to block`, isStill, this.worker.timeoutMs);
    return state;
  }

  /** Waits for its end, and throws if a call failed. Returns the last results of its calls, and how often it made them. */
  join(): { results: number[]; rounds: number } {
    return this.end(false);
  }

  /** As `join`, but it starts no further round. */
  stop(): { results: number[]; rounds: number } {
    return this.end(true);
  }

  private end(stop: boolean): { results: number[]; rounds: number } {
    const { script } = this;
    if (!this.joined) {
      this.joined = true;
      script.readReport(
        this.worker.ask("join", `${script.description}, on another thread`, (request) =>
          request.word(this.index).word(stop),
        ),
      );
    }
    return { results: script.calls.map(({ result }) => Number(BigInt.asIntN(32, result))), rounds: script.rounds };
  }

  private poll(): { id: number; finished: boolean } {
    if (this.joined) return { id: 0, finished: true };
    const reply = this.worker.ask("poll", this.script.description, (request) => request.word(this.index));
    return { id: reply.number(), finished: reply.number() !== 0 };
  }
}

function isAsleep(pid: number, id: number): boolean {
  try {
    return /\) S [^)]*$/.test(readFileSync(`/proc/${pid}/task/${id}/stat`, "utf8"));
  } catch {
    // It has just finished, which the next poll shows.
    return false;
  }
}
