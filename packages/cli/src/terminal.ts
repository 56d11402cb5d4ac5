import { UserError } from "@vkstrata/registry";

export function say(message: string): void {
  process.stderr.write(`vkstrata: ${printable(message)}\n`);
}

export function warn(message: string): void {
  say(`warning: ${message}`);
}

export function reportFailure(error: unknown): void {
  if (errorCode(error) === "EPIPE") return;
  process.exitCode = error instanceof UserError && "exitCode" in error ? Number(error.exitCode) : 1;
  say(describe(error));
}

export function wantsColor(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY ? stream.hasColors() : !["", "0", "false"].includes(process.env.FORCE_COLOR ?? "");
}

/** A stack is for our own bugs only. What the system refuses, such as a full disk, is the user's to mend. */
function describe(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  // A layer's config file may bring its own copy of the class.
  const mendable = error instanceof UserError || error.name === "UserError" || "syscall" in error;
  return mendable ? error.message : (error.stack ?? error.message);
}

function errorCode(error: unknown): unknown {
  return error instanceof Error && "code" in error ? error.code : undefined;
}

/** Messages quote file names and the like, which must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
}
