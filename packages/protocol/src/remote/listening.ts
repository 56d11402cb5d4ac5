import { createHash, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { lstatSync, rmSync } from "node:fs";
import { connect, type Server } from "node:net";
import { UserError } from "@vkstrata/registry";
import { formatAddress, isLocal, type Address } from "./address";

const MIN_TOKEN_LENGTH = 8;

const CAUSES: Record<string, string> = {
  EADDRINUSE: "it is in use. Stop what uses it, or choose another",
  EADDRNOTAVAIL: "it is no address of this machine",
  ENOTFOUND: "no such host is known",
  EACCES: "that is not allowed, or its folder does not exist. Choose another",
};

/** Makes a server listen, beyond this machine only with a token. Gives the address with the port that it got. */
export async function listenAt(server: Server, address: Address, token: string | undefined): Promise<Address> {
  if (token === undefined && !isLocal(address)) {
    throw new UserError(`Other machines can reach ${formatAddress(address)}, so it needs a token. Give --token.`);
  }
  if (token !== undefined && token.length < MIN_TOKEN_LENGTH) {
    throw new UserError(`That token is too easy to guess. Give one of at least ${MIN_TOKEN_LENGTH} characters.`);
  }
  if ("path" in address && (await isAbandonedSocket(address.path))) rmSync(address.path);
  try {
    await once(server.listen(address), "listening");
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new UserError(`Cannot listen at ${formatAddress(address)}: ${CAUSES[code] ?? message}.`);
  }
  const bound = server.address();
  return "path" in address || bound === null || typeof bound === "string" ? address : { ...address, port: bound.port };
}

/** A host that was killed leaves its socket's file behind. */
async function isAbandonedSocket(path: string): Promise<boolean> {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSocket()) return false;
  const probe = connect(path);
  return once(probe, "connect").then(
    () => !probe.destroy(),
    (error: unknown) => (error as NodeJS.ErrnoException).code === "ECONNREFUSED",
  );
}

/** Takes the same time wherever the two differ. */
export function isToken(token: string | undefined, given: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return token === undefined || timingSafeEqual(digest(token), digest(given));
}
