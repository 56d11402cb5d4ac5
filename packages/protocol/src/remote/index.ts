export { formatAddress, isLocal, parseAddress, type Address } from "./address";
export { listenForPrograms, type HostOptions, type ProgramHandler, type RemoteHost } from "./host";
export { isToken, listenAt } from "./listening";
export { DEFAULT_REMOTE_PORT, MAX_REMOTE_MESSAGE_BYTES, REMOTE_MAGIC, TO_HOST, TO_PROGRAM } from "./messages";
export type { RemoteProgram, Reply, ReplyCallback } from "./remote-program";
