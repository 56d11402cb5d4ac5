import { setFlagsFromString } from "node:v8";

/** That of Node 20. It reads both flags afresh at each use, so they are safe to change; another V8 may not. */
const TUNED_V8 = "11.3.";

/**
 * Runs code that is over in half a second. V8's optimizing compiler would spend as long again on it, on another core,
 * and finish too late to help. A young generation that grows costs more in fresh pages than it saves in collections.
 */
export function asShortRun<T>(action: () => T): T {
  if (!process.versions.v8.startsWith(TUNED_V8)) return action();
  setFlagsFromString("--turbo-filter=~ --semi-space-growth-factor=1");
  try {
    return action();
  } finally {
    setFlagsFromString("--turbo-filter=* --semi-space-growth-factor=2");
  }
}
