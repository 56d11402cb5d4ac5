import type { Crash } from "../stages/crashes";
import { formatObject } from "./words";

type Command = Crash["suspects"][number];
type Wait = Crash["waits"][number];

const TITLES: Partial<Record<Crash["reason"], string>> = {
  device_lost: "Device lost",
  watchdog: "GPU hang",
  requested: "Dump on request",
};

const OUTLOOKS: Partial<Record<Wait["outlook"], string>> = {
  pending: "submitted work will end the wait",
  never: "nothing that was submitted will end the wait",
  cycle: "the wait is part of a cycle",
  external: "it may be signalled from outside",
};

export function crashTitle({ reason, frame }: Crash): string {
  return `${TITLES[reason] ?? "Crash"} in frame ${frame}`;
}

export function describeWait({ waiter, object, value, current, outlook, signaller }: Wait): string {
  const target = value === undefined ? "" : ` to reach ${value}${current === undefined ? "" : ` (now ${current})`}`;
  const end = `${OUTLOOKS[outlook] ?? outlook}${signaller ? ` (${signaller})` : ""}`;
  return `${waiter} waits for ${formatObject(object)}${target}: ${end}`;
}

/** The entries of a command's parameters, or of a custom record, as text. */
export function plainValues(values: Command["parameters"]): [string, string][] {
  return Object.entries(values).map(([path, { text, integer, real, flag }]) => [
    path,
    `${text ?? integer ?? real ?? flag ?? ""}`,
  ]);
}
