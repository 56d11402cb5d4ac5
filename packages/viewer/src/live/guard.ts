import type { IncomingMessage } from "node:http";
import { isLocal, isToken } from "@vkstrata/protocol";

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Throws unless the request comes from the page itself, or from no page at all, and has the token if there is one. */
export function checkAccess({ headers }: IncomingMessage, url: URL, token: string | undefined): void {
  const site = headers["sec-fetch-site"] ?? "none";
  const isOwnOrigin = headers.origin === undefined || headers.origin === url.origin;
  if (!isOwnOrigin || !["none", "same-origin"].includes(site)) {
    throw new Refusal(403, "Other sites may not use this server. Enter its address in the browser yourself.");
  }
  // A site can make its own name lead to this machine, and is then its own origin.
  if (token === undefined && !isLocal({ host: url.hostname.replace(/^\[|\]$/g, ""), port: 0 })) {
    throw new Refusal(403, "Without a token, this server answers only to localhost and loopback addresses.");
  }
  if (!isToken(token, url.searchParams.get("token") ?? "")) {
    throw new Refusal(401, "The token is missing or wrong. Open the address that vkstrata serve printed.");
  }
}
