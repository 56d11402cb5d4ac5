import { execFileSync, spawn } from "node:child_process";
import { closeSync, openSync, rmSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import { buildPaths } from "@vkstrata/builder";
import { built, WORKER_PROJECT } from "../build";
import { closeAfterFile } from "../cleanup";
import { makeScratchFolder } from "../scratch";
import { Channel, Writer, type Reader } from "./wire";

export type Environment = Readonly<Record<string, string>>;

/** How a process ended. */
export interface Ending {
  /** Null if a signal ended it. */
  status: number | null;
  signal: NodeJS.Signals | null;
}

const FORK = 0;
const WAIT = 1;

/** Variables that only count when a program starts, so that workers that differ in them cannot share a server. */
const READ_AT_START = /^(LD_|MALLOC_|GLIBC_TUNABLES$|\w+SAN_OPTIONS$)/;

const servers = new Map<string, ForkServer>();

/** A process that has the slow libraries loaded, and forks a fresh worker in a millisecond. */
export class ForkServer {
  private readonly channel: Channel;

  static for(libraries: readonly string[], environment: Environment): ForkServer {
    const env = Object.fromEntries(Object.entries(environment).filter(([name]) => READ_AT_START.test(name)));
    const key = JSON.stringify([libraries, env]);
    const server = servers.get(key) ?? new ForkServer(libraries, env);
    servers.set(key, server);
    return server;
  }

  private constructor(libraries: readonly string[], env: Environment) {
    const program = built(buildPaths().program(`vkstrata-${WORKER_PROJECT}`), WORKER_PROJECT);
    // Node's own pipes do not block, so they cannot carry a synchronous call.
    const folder = makeScratchFolder("pipes");
    execFileSync("mkfifo", ["requests", "replies"], { cwd: folder });
    const requests = openPipe(join(folder, "requests"));
    const replies = openPipe(join(folder, "replies"));
    rmSync(folder, { recursive: true });
    spawn(program, libraries, { env, stdio: ["ignore", "inherit", "inherit", requests.read, replies.write] }).unref();
    closeSync(requests.read);
    closeSync(replies.write);
    this.channel = new Channel(requests.write, replies.read);
  }

  /** Returns the worker's process ID. */
  fork(controlDirectory: string, workingDirectory: string, environment: Environment): number {
    const variables = Object.entries(environment);
    const request = new Writer().word(FORK).bytes(controlDirectory).bytes(workingDirectory).word(variables.length);
    for (const [name, value] of variables) request.bytes(`${name}=${value}`);
    return this.ask(request).number();
  }

  wait(pid: number): Ending {
    const reply = this.ask(new Writer().word(WAIT).word(pid));
    const number = reply.number();
    const signal = Object.entries(constants.signals).find(([, value]) => value === number)?.[0] as
      NodeJS.Signals | undefined;
    return number === 0 ? { status: reply.number(), signal: null } : { status: null, signal: signal ?? null };
  }

  /** The server ends when its pipe closes, and takes its workers with it. */
  close(): void {
    this.channel.close();
  }

  private ask(request: Writer): Reader {
    const reply = this.channel.ask(request);
    if (!reply) throw new Error("The server that starts test workers has ended. It said why on stderr.");
    return reply;
  }
}

// Registered before any world, so it runs after they have closed.
closeAfterFile(() => {
  for (const server of servers.values()) server.close();
  servers.clear();
});

function openPipe(path: string): { read: number; write: number } {
  // Opening one end waits for the other, unless something has both open.
  const both = openSync(path, "r+");
  const ends = { read: openSync(path, "r"), write: openSync(path, "w") };
  closeSync(both);
  return ends;
}
