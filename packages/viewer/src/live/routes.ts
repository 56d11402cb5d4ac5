import type { IncomingMessage, ServerResponse } from "node:http";
import { json } from "node:stream/consumers";
import type { RemoteProgram, Reply } from "@vkstrata/protocol";
import { bundle, renderPage } from "../render-page";
import { checkAccess, Refusal } from "./guard";
import type { LiveModel } from "./live-model";
import type { LiveRequest, LiveState } from "./state";

const MAX_REQUEST_BYTES = 16 * 1024;
const HEADERS = {
  "cache-control": "no-store",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "x-frame-options": "DENY",
};

export interface Site {
  model: LiveModel;
  /** By capture file. */
  programs: Map<string, RemoteProgram>;
  address: string;
  token: string | undefined;
}

export async function respond(site: Site, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const send = (status: number, type: string, body: string): void => {
    response.writeHead(status, { ...HEADERS, "content-type": `${type}; charset=utf-8` }).end(body);
  };
  try {
    const url = URL.parse(`http://${request.headers.host}${request.url}`);
    if (!url) throw new Refusal(400, "That is no address.");
    checkAccess(request, url, site.token);
    const route = `${request.method} ${url.pathname}`;
    if (route === "GET /") {
      send(200, "text/html", renderPage(site.model.latest().model, { hostScript: bundle("live.tsx") }));
    } else if (route === "GET /state") {
      send(200, "application/json", JSON.stringify(stateOf(site, Number(url.searchParams.get("since")))));
    } else if (route === "POST /request") {
      send(200, "application/json", JSON.stringify(await ask(site, await readRequest(request))));
    } else {
      throw new Refusal(404, "This server has GET /, GET /state and POST /request.");
    }
  } catch (error) {
    send(error instanceof Refusal ? error.status : 500, "text/plain", (error as Error).message);
  }
}

function stateOf({ model: live, programs, address }: Site, since: number): LiveState {
  const { version, model } = live.latest();
  const connected = [...programs].flatMap(([file, program]) => (program.connected ? file : []));
  return { version, ...(version !== since && { model }), connected, address };
}

async function readRequest(request: IncomingMessage): Promise<Partial<LiveRequest>> {
  const { "content-type": type = "", "content-length": length } = request.headers;
  if (!/^application\/json\b/i.test(type)) throw new Refusal(415, "Send application/json.");
  if (!(Number(length) <= MAX_REQUEST_BYTES)) {
    throw new Refusal(413, `Give a Content-Length of at most ${MAX_REQUEST_BYTES}.`);
  }
  const body = await json(request).catch(() => undefined);
  if (typeof body !== "object" || body === null) throw new Refusal(400, "Send a JSON object.");
  return body;
}

function ask({ programs }: Site, request: Partial<LiveRequest>): Promise<Reply> {
  const program = programs.get(request.file ?? "");
  if (!program) throw new Refusal(404, "No program has that file. GET /state lists them.");
  return new Promise((resolve) => {
    if (request.action === "profile") program.profileFrames(Number(request.frames), resolve);
    else if (request.action === "dump") program.dumpNow(resolve);
    else if (request.action === "mute" && typeof request.pattern === "string") program.mute(request.pattern, resolve);
    else throw new Refusal(400, "The action is profile with frames, dump, or mute with a pattern.");
  });
}
