import { BlockList, isIP } from "node:net";
import { UserError } from "@vkstrata/registry";

export type Address = { path: string } | { host: string; port: number };

const MAX_PORT = 65_535;
/** What every system's `sockaddr_un` holds. */
const MAX_PATH_BYTES = 103;

const loopback = new BlockList();
loopback.addSubnet("127.0.0.0", 8);
loopback.addAddress("::1", "ipv6");

/** Reads `unix:PATH`, `HOST:PORT`, `[IPV6]:PORT`, `HOST` or `PORT`. The host is loopback unless it is given. */
export function parseAddress(given: string, defaultPort: number): Address {
  const text = given.trim();
  if (/^unix:./i.test(text)) {
    const path = text.slice("unix:".length);
    if (Buffer.byteLength(path) <= MAX_PATH_BYTES) return { path };
    throw new UserError(`A socket's path holds at most ${MAX_PATH_BYTES} bytes. Choose a shorter one than ${path}`);
  }
  const found = /^(?:tcp:\/\/)?(?:\[([\da-f:.]+)\]|([\w.-]*))(?::(\d+))?$/i.exec(text.replace(/^\d+$/, ":$&"));
  const port = Number(found?.[3] ?? defaultPort);
  if (!found || text === "" || port > MAX_PORT) {
    throw new UserError(`${JSON.stringify(given)} is no address. Give HOST:PORT, [IPV6]:PORT, PORT or unix:PATH.`);
  }
  return { host: found[1] ?? (found[2] ? found[2] : "127.0.0.1"), port };
}

export function formatAddress(address: Address): string {
  if ("path" in address) return `unix:${address.path}`;
  return `${isIP(address.host) === 6 ? `[${address.host}]` : address.host}:${address.port}`;
}

/** Whether only this machine can reach it. */
export function isLocal(address: Address): boolean {
  if ("path" in address || address.host.toLowerCase() === "localhost") return true;
  const version = isIP(address.host);
  return version !== 0 && loopback.check(address.host, version === 6 ? "ipv6" : "ipv4");
}
