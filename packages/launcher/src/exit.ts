import { constants } from "node:os";
import type { Exit } from "./run";

/** Any other signal would make Node dump core over the program's, or means something else to Node. */
const REPEATABLE_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"];

/** Makes this process end as the program did, once its output is written. A shell sees 128 + N for signal N. */
export function exitLike({ code, signal }: Exit): void {
  process.exitCode = signal ? 128 + constants.signals[signal] : (code ?? 1);
  // A shell leaves a loop on Ctrl-C only if its child really died of the signal.
  if (signal && REPEATABLE_SIGNALS.includes(signal)) process.once("exit", () => process.kill(process.pid, signal));
}
