import { createServer, type Socket } from "node:net";
import { FORMAT_VERSION, MAX_RECORD_BYTES } from "../schema";
import { formatAddress, parseAddress } from "./address";
import { Channel, ConnectionEnded, type ToHost } from "./channel";
import { isToken, listenAt } from "./listening";
import { DEFAULT_REMOTE_PORT, REMOTE_MAGIC } from "./messages";
import { Program, type RemoteProgram } from "./remote-program";

const HELLO_TIMEOUT_MS = 10_000;
const MAX_CONNECTIONS = 256;
/** A batch ends with the record that fills it. */
const MAX_BATCH_BYTES = MAX_RECORD_BYTES + 2 ** 20;

export interface ProgramHandler {
  /**
   * Whole records that continue the capture, each once. The program keeps them until this has returned or its promise
   * has settled. If it throws, the connection ends and the program sends them again.
   */
  onRecords(bytes: Uint8Array): void | Promise<void>;
  /** After each connection's start and end. */
  onConnection?(connected: boolean): void;
}

export interface HostOptions {
  /** `HOST:PORT`, `PORT` or `unix:PATH`. Loopback by default; port 0 takes a free one. */
  address?: string;
  /** Programs must give it as their setting `remote_token`. An address beyond this machine needs one. */
  token?: string;
  /** Once for each process. */
  onProgram(program: RemoteProgram): ProgramHandler;
  /** Why a connection was turned away or ended. */
  onProblem?(text: string): void;
}

export interface RemoteHost {
  /** For the setting `remote`. */
  address: string;
  close(): Promise<void>;
}

interface Session {
  program: Program;
  handler: ProgramHandler;
  /** Settles when its latest connection has been served to the end. */
  served: Promise<unknown>;
}

/** Accepts the connections of programs whose layers have the setting `remote`. */
export async function listenForPrograms(options: HostOptions): Promise<RemoteHost> {
  const sessions = new Map<string, Session>();
  const open = new Map<Socket, Promise<void>>();

  async function serve(socket: Socket): Promise<void> {
    const channel = new Channel(socket);
    const timer = setTimeout(() => channel.abort(), HELLO_TIMEOUT_MS);
    const hello = await greet(channel, options.token).finally(() => clearTimeout(timer));
    let session = sessions.get(hello.run);
    if (!session) {
      const program = new Program({ ...hello.process, kind: "process" });
      session = { program, handler: options.onProgram(program), served: Promise.resolve() };
      sessions.set(hello.run, session);
    }
    // The program has given its last connection up, though this end may not have noticed.
    session.program.setChannel(undefined);
    const served = session.served.then(takeCapture.bind(null, channel, session));
    session.served = served.catch(() => undefined);
    await served;
  }

  const server = createServer({ noDelay: true, keepAlive: true, keepAliveInitialDelay: 5000 }, (socket) => {
    const peer = socket.remoteAddress ?? "a local socket";
    const report = (error: unknown): void => {
      socket.destroySoon();
      if (error instanceof ConnectionEnded) return;
      options.onProblem?.(`The connection from ${peer} ends: ${(error as Error).message}`);
    };
    open.set(
      socket,
      serve(socket)
        .catch(report)
        .finally(() => open.delete(socket)),
    );
  });
  server.maxConnections = MAX_CONNECTIONS;
  const wanted = parseAddress(options.address ?? String(DEFAULT_REMOTE_PORT), DEFAULT_REMOTE_PORT);
  return {
    address: formatAddress(await listenAt(server, wanted, options.token)),
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      for (const socket of open.keys()) socket.destroy();
      await Promise.all([closed, ...open.values()]);
    },
  };
}

async function greet(channel: Channel, token: string | undefined): Promise<NonNullable<ToHost["hello"]>> {
  const magic = await channel.read(REMOTE_MAGIC.length);
  const { hello } = magic.toString() === REMOTE_MAGIC ? await channel.receive() : {};
  if (!hello) throw new Error("it is not from a vkstrata layer of this version");
  const refusal = !isToken(token, hello.token)
    ? "the token is wrong. Set remote_token to the one that the host was given"
    : hello.process.formatVersion > FORMAT_VERSION
      ? "the layers are newer than the host. Update vkstrata there"
      : undefined;
  if (refusal === undefined) return hello;
  channel.send({ refusal });
  throw new Error(refusal);
}

async function takeCapture(channel: Channel, { program, handler }: Session): Promise<void> {
  program.setChannel(channel);
  try {
    channel.send({ stored: program.stored });
    handler.onConnection?.(true);
    for (;;) {
      const { batch, reply } = await channel.receive();
      if (reply) program.answer(reply);
      if (!batch) continue;
      if (batch.size > MAX_BATCH_BYTES) throw new RangeError(`a batch is past the limit of ${MAX_BATCH_BYTES} bytes`);
      const records = await channel.read(batch.size);
      if (batch.number > program.stored) await handler.onRecords(records);
      program.stored = Math.max(program.stored, batch.number);
      channel.send({ stored: program.stored });
    }
  } finally {
    program.setChannel(undefined);
    handler.onConnection?.(false);
  }
}
