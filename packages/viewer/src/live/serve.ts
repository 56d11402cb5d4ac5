import { createServer } from "node:http";
import { formatAddress, listenAt, listenForPrograms, parseAddress, type RemoteProgram } from "@vkstrata/protocol";
import { UserError } from "@vkstrata/registry";
import { LiveModel } from "./live-model";
import { respond } from "./routes";
import { StoredCapture } from "./stored-capture";

const DEFAULT_PAGE_PORT = 7421;
const MAX_REMEMBERED_PROBLEMS = 100;

export interface ServeOptions {
  /** An existing folder, which gets a capture file for each program. */
  out: string;
  /** Where programs connect: `HOST:PORT`, `PORT` or `unix:PATH`. Loopback by default; port 0 takes a free one. */
  listen?: string;
  /** Where browsers do. */
  page?: string;
  /** Both must give it. An address beyond this machine needs one. */
  token?: string;
  /** Programs that come and go, and connections that are turned away. */
  onNews?: (text: string) => void;
}

export interface Server {
  /** For the setting `remote`. */
  address: string;
  /** With the token. */
  pageUrl: string;
  close(): Promise<void>;
}

/** Stores the captures that programs send, and serves their report while they run. */
export async function serve({ out, listen, page, token, onNews }: ServeOptions): Promise<Server> {
  const wanted = parseAddress(page ?? String(DEFAULT_PAGE_PORT), DEFAULT_PAGE_PORT);
  if ("path" in wanted) throw new UserError("A browser cannot open a Unix socket. Give the page HOST:PORT or PORT.");
  const model = new LiveModel();
  const programs = new Map<string, RemoteProgram>();
  // A program that is turned away tries again every second.
  const problems = new Set<string>();

  const host = await listenForPrograms({
    address: listen,
    token,
    onProblem(text) {
      if (problems.size === MAX_REMEMBERED_PROBLEMS) problems.clear();
      if (!problems.has(text)) onNews?.(text);
      problems.add(text);
    },
    onProgram(program) {
      const capture = new StoredCapture(out, program.process);
      programs.set(capture.file, program);
      model.push(capture.file, [program.process], 0);
      return {
        onConnection: (connected) => onNews?.(`${connected ? "Receiving" : "No longer receiving"} ${capture.file}`),
        onRecords: (bytes) => capture.append(bytes).then((records) => model.push(capture.file, records, bytes.length)),
      };
    },
  });

  const site = { model, programs, address: host.address, token };
  const web = createServer((request, response) => void respond(site, request, response));
  const bound = await listenAt(web, wanted, token).catch(async (error: unknown) => {
    await host.close();
    throw error;
  });
  return {
    address: host.address,
    pageUrl: `http://${formatAddress(bound)}/${token === undefined ? "" : `?token=${encodeURIComponent(token)}`}`,
    async close() {
      const closed = new Promise((resolve) => web.close(resolve));
      web.closeAllConnections();
      await Promise.all([closed, host.close()]);
    },
  };
}
