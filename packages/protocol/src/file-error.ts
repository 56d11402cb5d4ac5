import { getSystemErrorMap } from "node:util";
import { UserError } from "@vkstrata/registry";

/** Turns an error of the operating system into one for the user, and leaves any other as it is. */
export function fileError(error: unknown, action: "read" | "write", path: string): unknown {
  const errno = (error as NodeJS.ErrnoException | undefined)?.errno;
  const [code, description] = (errno !== undefined && getSystemErrorMap().get(errno)) || [];
  if (code === undefined) return error;
  const fix = code === "ENOSPC" ? "Free some space, or choose another place." : "Check the path and its permissions.";
  return new UserError(`Cannot ${action} ${path}: ${description}. ${fix}`, { cause: error });
}
