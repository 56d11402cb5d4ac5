import { openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ForkServer, type Ending, type Environment } from "./fork-server";
import type { Script } from "./script";
import { explainTrace } from "./stack-trace";
import { Channel, Writer, type Reader } from "./wire";

/** As in tools/test-worker/src/worker.cpp. */
export const OPERATIONS = { run: 0, start: 1, poll: 2, join: 3, exit: 4, finishExit: 5 } as const;

const SHOWN_CHARACTERS = 16_000;

export interface WorkerSetup {
  controlDirectory: string;
  workingDirectory: string;
  environment: Environment;
  /** Libraries that may be loaded before the environment is set. */
  preload: readonly string[];
  timeoutMs: number;
}

/** The process that ran Vulkan died or hung. */
export class WorkerEndedError extends Error {
  override name = "WorkerEndedError";

  constructor(
    message: string,
    readonly ending: Ending,
  ) {
    super(message);
  }
}

/** One process of tools/test-worker. */
export class Worker {
  readonly pid: number;
  readonly dlsym: bigint;
  /** Set once it is known to have ended. */
  ending: Ending | undefined;
  private readonly server: ForkServer;
  private readonly channel: Channel;

  constructor(private readonly setup: WorkerSetup) {
    const { controlDirectory, workingDirectory, environment, preload } = setup;
    this.server = ForkServer.for(preload, environment);
    this.pid = this.server.fork(controlDirectory, workingDirectory, environment);
    this.channel = new Channel(openSync(this.file("requests"), "w"), openSync(this.file("replies"), "r"));
    this.dlsym = (this.channel.receive() ?? this.fail("its start", 0)).word();
  }

  get timeoutMs(): number {
    return this.setup.timeoutMs;
  }

  file(name: "requests" | "replies" | "stdout" | "stderr" | "messages" | "trace"): string {
    return join(this.setup.controlDirectory, name);
  }

  run(script: Script, timeoutMs = this.timeoutMs): void {
    script.readReport(this.ask("run", script.description, (request) => script.write(request), timeoutMs));
  }

  /** `activity` is what to blame if the process dies meanwhile. */
  ask(
    operation: keyof typeof OPERATIONS,
    activity: string,
    write: (request: Writer) => void,
    timeoutMs = this.timeoutMs,
  ): Reader {
    return this.send(operation, activity, write, timeoutMs) ?? this.fail(activity, timeoutMs);
  }

  /** Sends a request that is meant to end the process. Throws if it ends otherwise. */
  end(operation: keyof typeof OPERATIONS, activity: string, write: (request: Writer) => void, meant: Ending): void {
    if (this.send(operation, activity, write, this.timeoutMs)) throw new Error(`The worker survived ${activity}.`);
    const ending = this.reap();
    if (ending.status !== meant.status || ending.signal !== meant.signal) this.fail(activity, this.timeoutMs);
  }

  kill(): void {
    if (this.ending) return;
    // The ID is still its own: the server does not reap it until asked.
    process.kill(this.pid, "SIGKILL");
    const { signal } = this.reap();
    if (signal !== "SIGKILL") this.fail("the time between calls", 0);
  }

  private send(
    operation: keyof typeof OPERATIONS,
    activity: string,
    write: (request: Writer) => void,
    timeoutMs: number,
  ): Reader | undefined {
    if (this.ending) throw new Error(`The worker has ended, so it is too late for ${activity}.`);
    const request = new Writer().word(OPERATIONS[operation]).word(timeoutMs);
    write(request);
    return this.channel.ask(request);
  }

  private reap(): Ending {
    if (!this.ending) {
      this.channel.close();
      this.ending = this.server.wait(this.pid);
    }
    return this.ending;
  }

  private fail(activity: string, timeoutMs: number): never {
    const ending = this.reap();
    const { signal, status } = ending;
    const fate =
      signal === "SIGALRM" ? `hung for ${timeoutMs} ms` : signal ? `died of ${signal}` : `exited with status ${status}`;
    const details = (["trace", "messages", "stderr"] as const).flatMap((name) => {
      const content = readFileSync(this.file(name), "utf8");
      const text = (name === "trace" ? explainTrace(content) : content).trimEnd();
      return text ? [`${name}:\n${text.slice(-SHOWN_CHARACTERS)}`] : [];
    });
    throw new WorkerEndedError([`The worker ${fate} in ${activity}.`, ...details].join("\n\n"), ending);
  }
}
